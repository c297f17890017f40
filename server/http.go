package server

import (
	"crypto/tls"
	"log/slog"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
)

func (s *Server) newHTTPServer() *http.Server {
	guard := func(next http.Handler) http.Handler {
		return s.gate.guard(http.MaxBytesHandler(next, s.config.Limits.GetMaxMessageBytes()))
	}
	api, guardedPage := guard(s.newGateway()), guard(s.config.Page)
	metrics := guard(promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{}))
	route := func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		switch path := r.URL.Path; {
		case path == "/healthz":
			s.probe(w, r)
		case !s.expectsHost(r):
			writeError(w, http.StatusForbidden, status.Errorf(codes.PermissionDenied, "the server does not answer to the host %.100q", r.Host))
		case !sameOrigin(r):
			writeError(w, http.StatusForbidden, status.Error(codes.PermissionDenied, "pages from other origins may not call this server"))
		case strings.HasPrefix(path, apiPrefix):
			api.ServeHTTP(w, r)
		case path == "/metrics":
			metrics.ServeHTTP(w, r)
		case r.Method == http.MethodGet || r.Method == http.MethodHead:
			s.config.Page.ServeHTTP(w, r)
		default:
			guardedPage.ServeHTTP(w, r)
		}
	}
	return &http.Server{
		Handler:           http.HandlerFunc(route),
		ReadHeaderTimeout: greetingTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.config.Logger.Handler(), slog.LevelWarn),
	}
}

// probe is the health service for callers without credentials.
func (s *Server) probe(w http.ResponseWriter, r *http.Request) {
	response, _ := s.health.Check(r.Context(), &healthpb.HealthCheckRequest{}) // The whole server always has a status.
	w.Header().Set("Content-Type", "text/plain")
	if response.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_, _ = w.Write([]byte(response.GetStatus().String() + "\n"))
}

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

// writeError answers with a status error in the form that the gateway gives it.
func writeError(w http.ResponseWriter, code int, err error) {
	body, _ := protojson.Marshal(status.Convert(err).Proto()) // Our own statuses are valid.
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	_, _ = w.Write(append(body, '\n'))
}
