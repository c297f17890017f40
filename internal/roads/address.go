package roads

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// address is the URL of a service. Credentials may be in its user, path or query,
// so it prints as its scheme and host alone.
type address struct{ url url.URL }

func parseAddress(text string) (address, error) {
	parsed, err := url.Parse(text)
	// An @ beyond the host means that a / ? or # in a password has ended the host early.
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" ||
		parsed.Fragment != "" || strings.Contains(parsed.EscapedPath()+parsed.RawQuery, "@") {
		return address{}, errors.New("the URL must be like http://HOST:PORT, with any special character in a password percent-encoded")
	}
	return address{*parsed}, nil
}

func (a address) String() string { return a.url.Scheme + "://" + a.url.Host }

func (a address) isLoopback() bool {
	ip, err := netip.ParseAddr(a.url.Hostname())
	return err == nil && ip.IsLoopback() || a.url.Hostname() == "localhost"
}

// resolve adds a path and a query, which need no escaping, to those of the URL.
func (a address) resolve(path, query string) string {
	full := a.url.JoinPath(path)
	full.RawQuery = strings.Trim(query+"&"+full.RawQuery, "&")
	return full.String()
}

// conceal makes a service's text fit for a message: short, printable, and without
// any part of the URL that may be a credential.
func (a address) conceal(text string) string {
	const maxCharacters = 300
	for _, secret := range a.secrets() {
		text = strings.ReplaceAll(text, secret, "***")
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%.*s", maxCharacters, strings.ToValidUTF8(text, "?"))), " ")
}

// secrets returns the longest first, as one may hold another.
func (a address) secrets() []string {
	// A shorter part, such as "v1", is no credential and occurs in ordinary words.
	const shortestKey = 4
	parts := strings.FieldsFunc(a.url.EscapedPath()+"/"+a.url.RawQuery, func(r rune) bool { return strings.ContainsRune("/&=", r) })
	parts = slices.DeleteFunc(parts, func(part string) bool { return len(part) < shortestKey })
	for _, part := range parts {
		if plain, err := url.PathUnescape(part); err == nil {
			parts = append(parts, plain)
		}
	}
	if user := a.url.User; user.String() != "" {
		password, _ := user.Password()
		parts = append(parts, user.String(), cmp.Or(password, user.Username()), base64.StdEncoding.EncodeToString([]byte(user.Username()+":"+password)))
	}
	slices.SortFunc(parts, func(a, b string) int { return len(b) - len(a) })
	return slices.DeleteFunc(parts, func(part string) bool { return part == "" })
}
