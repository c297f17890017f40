package server

import (
	"cmp"
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"unicode/utf8"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// gate finds out who is calling, and refuses strangers.
type gate struct {
	needsCertificate bool
	tokens           []token
	logger           *slog.Logger
	refused          prometheus.Counter
}

// token is kept as a digest, so that comparing takes the same time at any length.
type token struct {
	digest [sha256.Size]byte
	caller string
}

func newGate(config *Config, registry prometheus.Registerer) (*gate, error) {
	g := &gate{
		needsCertificate: config.TLS != nil && config.TLS.ClientAuth >= tls.VerifyClientCertIfGiven,
		logger:           config.Logger,
		refused: promauto.With(registry).NewCounter(prometheus.CounterOpts{
			Name: "splitroute_unauthenticated_calls_total",
			Help: "Calls refused for missing or wrong credentials.",
		}),
	}
	for secret, name := range config.Tokens {
		if secret == "" || name == "" {
			return nil, errors.New("a token or the name of its caller is empty")
		}
		if !utf8.ValidString(name) { // It is stored with each job, as text.
			return nil, fmt.Errorf("the name of a caller, %q, is not UTF-8", name)
		}
		g.tokens = append(g.tokens, token{sha256.Sum256([]byte(secret)), "token:" + name})
	}
	return g, nil
}

func (g *gate) guards() bool { return g.needsCertificate || len(g.tokens) > 0 }

// admit returns the name of the caller, or the refusal of a stranger.
func (g *gate) admit(ctx context.Context, state *tls.ConnectionState, authorization, path, address string) (string, error) {
	name, err := g.identify(state, authorization)
	if err != nil {
		g.refused.Inc()
		const longestPath = 200
		g.logger.WarnContext(ctx, "refused a call", "path", path[:min(len(path), longestPath)], "peer", address, "reason", err)
		return "", status.Error(codes.Unauthenticated, err.Error())
	}
	return name, nil
}

func (g *gate) identify(state *tls.ConnectionState, authorization string) (name string, err error) {
	if g.needsCertificate {
		if state == nil || len(state.VerifiedChains) == 0 {
			return "", errors.New("this server needs a client certificate")
		}
		if name = certificateName(state.VerifiedChains[0][0]); name == "" {
			return "", errors.New("the client certificate names nobody")
		}
		name = "cert:" + name
	}
	if len(g.tokens) == 0 {
		return name, nil
	}
	scheme, secret, _ := strings.Cut(authorization, " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return "", errors.New("this server needs a bearer token")
	}
	digest, name := sha256.Sum256([]byte(strings.TrimSpace(secret))), ""
	for _, known := range g.tokens {
		if subtle.ConstantTimeCompare(digest[:], known.digest[:]) == 1 {
			name = known.caller
		}
	}
	if name == "" {
		return "", errors.New("the bearer token is not valid")
	}
	return name, nil
}

// certificateName prefers a URI, since a service mesh gives all of its
// certificates the same subject.
func certificateName(certificate *x509.Certificate) string {
	if len(certificate.URIs) > 0 {
		return certificate.URIs[0].String()
	}
	return cmp.Or(certificate.Subject.String(), cmp.Or(certificate.DNSNames...), cmp.Or(certificate.EmailAddresses...))
}
