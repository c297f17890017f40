package server

import (
	"fmt"
	"io"
	"log/slog"
	"math"
	"net/http"
	"strings"
	"time"

	"github.com/grpc-ecosystem/grpc-gateway/v2/runtime"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
)

func (s *Server) newHTTPServer() *http.Server {
	api, guardedPage := s.guard(s.newGateway()), s.guard(s.config.Page)
	metrics := s.guard(promhttp.HandlerFor(s.registry, promhttp.HandlerOpts{}))
	route := func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("X-Content-Type-Options", "nosniff")
		switch path := r.URL.Path; {
		case path == "/healthz":
			s.probe(w, r)
		case !s.expectsHost(r):
			writeStatus(w, status.Errorf(codes.PermissionDenied, "the server does not answer to the host %.100q", r.Host))
		case !sameOrigin(r):
			writeStatus(w, status.Error(codes.PermissionDenied, "pages from other origins may not call this server"))
		case strings.HasPrefix(path, apiPrefix):
			api.ServeHTTP(w, r)
		case path == "/openapi.json":
			serveOpenAPI(w, r)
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

// guard refuses strangers before their bodies are read, and bounds those of others.
func (s *Server) guard(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		name, err := s.gate.admit(r.Context(), r.TLS, r.Header.Get("Authorization"), r.URL.Path, r.RemoteAddr)
		if err != nil {
			w.Header().Set("WWW-Authenticate", "Bearer")
			writeStatus(w, err)
			return
		}
		c := &call{caller: name, share: s.budget.newShare()}
		defer c.share.release()
		r = r.WithContext(withCall(r.Context(), c))
		if r.Body, err = s.admitBody(w, r); err != nil {
			writeStatus(w, err)
			return
		}
		next.ServeHTTP(w, r)
	})
}

// admitBody returns the body of a request, which from then on counts towards the budget.
func (s *Server) admitBody(w http.ResponseWriter, r *http.Request) (io.ReadCloser, error) {
	ctx, limit := r.Context(), s.config.Limits.GetMaxMessageBytes()
	body := paced(r.Body, func(deadline time.Time) {
		_ = http.NewResponseController(w).SetReadDeadline(deadline) // A closed connection needs none.
	})
	if r.ContentLength < 0 || r.ContentLength > limit {
		body = callOf(ctx).share.metered(ctx, body)
	} else if err := callOf(ctx).share.add(ctx, r.ContentLength); err != nil {
		return nil, err
	}
	return http.MaxBytesReader(w, io.NopCloser(body), limit), nil
}

// writeStatus answers with a status error, under the HTTP code that belongs to it.
func writeStatus(w http.ResponseWriter, err error) {
	writeError(w, runtime.HTTPStatusFromCode(status.Code(err)), err)
}

func writeError(w http.ResponseWriter, code int, err error) {
	refusal := status.Convert(err)
	for _, detail := range refusal.Details() {
		if retry, ok := detail.(*errdetails.RetryInfo); ok {
			w.Header().Set("Retry-After", fmt.Sprint(math.Ceil(retry.GetRetryDelay().AsDuration().Seconds())))
		}
	}
	body, _ := protojson.Marshal(refusal.Proto()) // Our own statuses are valid.
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(code)
	_, _ = w.Write(append(body, '\n'))
}
