package main

import (
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"strings"
)

// loadCertificate returns none if neither file is given.
func loadCertificate(certFlag, certFile, keyFlag, keyFile string) ([]tls.Certificate, error) {
	if certFile == "" && keyFile == "" {
		return nil, nil
	}
	if certFile == "" || keyFile == "" {
		return nil, badInputf("%s and %s go together", certFlag, keyFlag)
	}
	certificate, err := tls.LoadX509KeyPair(certFile, keyFile)
	if err != nil {
		return nil, badInputf("%s and %s: %w", certFlag, keyFlag, err)
	}
	return []tls.Certificate{certificate}, nil
}

// loadAuthorities returns nil if no file is given.
func loadAuthorities(flag, file string) (*x509.CertPool, error) {
	if file == "" {
		return nil, nil
	}
	pem, err := os.ReadFile(file)
	if err != nil {
		return nil, badInputf("%s: %w", flag, err)
	}
	pool := x509.NewCertPool()
	if !pool.AppendCertsFromPEM(pem) {
		return nil, badInputf("%s: %s holds no PEM certificate", flag, file)
	}
	return pool, nil
}

// loadTokens reads lines of a caller's name and a token, and maps each token to its
// name. A token alone on its line is a caller of its own. No error quotes the file.
func loadTokens(file string) (map[string]string, error) {
	text, err := readSecrets(file)
	if err != nil {
		return nil, err
	}
	tokens := map[string]string{}
	for i, line := range strings.Split(text, "\n") {
		words := strings.Fields(line)
		if len(words) == 0 || strings.HasPrefix(words[0], "#") {
			continue
		}
		name, token := words[0], words[len(words)-1]
		switch {
		case len(words) > 2:
			return nil, fmt.Errorf("%s:%d: expected a name and a token, but there are %d words", file, i+1, len(words))
		case !isToken(token):
			return nil, fmt.Errorf("%s:%d: a token is made of visible ASCII characters", file, i+1)
		case tokens[token] != "":
			return nil, fmt.Errorf("%s:%d: an earlier line has the same token", file, i+1)
		case len(words) == 1:
			// The name is logged and stored, and must not change when lines move.
			name = fmt.Sprintf("%.8x", sha256.Sum256([]byte(token)))
		}
		tokens[token] = name
	}
	if len(tokens) == 0 {
		return nil, fmt.Errorf("%s holds no token", file)
	}
	return tokens, nil
}

func readSecrets(file string) (string, error) {
	data, err := os.ReadFile(file)
	return strings.TrimPrefix(string(data), "\ufeff"), err
}

// isToken reports whether text can travel in a header as it is.
func isToken(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' })
}
