package monitor

import (
	"errors"
	"net/url"
	"regexp"
	"strings"
)

// Tiles is a server of street maps, from which browsers fetch what lies under the page's map.
type Tiles struct {
	// URL has {z}, {x} and {y} where a tile's level, column and row go.
	URL string `json:"url"`
	// Attribution is the credit that the tiles' licence asks for. It is shown as text.
	Attribution string `json:"attribution"`
	origin      string
}

var (
	placeholders = []string{"{z}", "{x}", "{y}"}
	// policyHost matches what a content security policy can name, which an IPv6 address is not.
	policyHost = regexp.MustCompile(`^[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:\d+)?$`)
)

// NewTiles checks the address of a tile server. Its errors do not repeat the address,
// which may hold a key.
func NewTiles(address, attribution string) (*Tiles, error) {
	sample := address
	for _, placeholder := range placeholders {
		if !strings.Contains(address, placeholder) {
			return nil, errors.New("the URL needs {z}, {x} and {y}, as in https://tiles.example.com/{z}/{x}/{y}.png")
		}
		sample = strings.ReplaceAll(sample, placeholder, "_")
	}
	if strings.ContainsAny(sample, "{}") {
		return nil, errors.New("only {z}, {x} and {y} are filled in; write the rest of the URL out")
	}
	parsed, err := url.Parse(sample)
	switch {
	case err != nil || parsed.Scheme != "https" && parsed.Scheme != "http" || !policyHost.MatchString(parsed.Host):
		return nil, errors.New("the URL must start with https:// or http://, and a host name or IPv4 address")
	case parsed.User != nil:
		return nil, errors.New("the URL must not hold a user or password: browsers do not send those for images")
	case strings.TrimSpace(attribution) == "":
		return nil, errors.New("tiles need an attribution, such as \"© OpenStreetMap contributors\"")
	}
	return &Tiles{URL: address, Attribution: attribution, origin: parsed.Scheme + "://" + parsed.Host}, nil
}
