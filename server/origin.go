package server

import (
	"crypto/tls"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// expectsHost keeps out a page whose own name was made to point at this server,
// which a browser would take for the same origin.
func (s *Server) expectsHost(r *http.Request) bool {
	host := (&url.URL{Host: r.Host}).Hostname()
	isHost := func(name string) bool { return strings.EqualFold(name, host) }
	if isHost("localhost") || slices.ContainsFunc(s.config.Hosts, isHost) {
		return true
	}
	if ip, err := netip.ParseAddr(host); err == nil {
		local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
		if ip.IsLoopback() || ip.IsUnspecified() || ip == local.AddrPort().Addr().Unmap() {
			return true
		}
	}
	return r.TLS != nil && slices.ContainsFunc(s.config.TLS.Certificates, func(c tls.Certificate) bool {
		return c.Leaf != nil && c.Leaf.VerifyHostname(host) == nil
	})
}

// sameOrigin also holds for callers other than browsers, which send no origin.
func sameOrigin(r *http.Request) bool {
	header := r.Header.Get("Origin")
	if header == "" || r.Header.Get("Sec-Fetch-Site") == "same-origin" {
		return true
	}
	origin, err := url.Parse(header)
	return err == nil && strings.EqualFold(origin.Host, r.Host)
}
