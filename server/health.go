package server

import (
	"context"
	"net/http"
	"time"

	healthpb "google.golang.org/grpc/health/grpc_health_v1"
)

// reportHealth keeps the health of the server and its services that of the store.
func (s *Server) reportHealth(services []string) {
	const interval, timeout = time.Second, 3 * time.Second
	for healthy := true; ; {
		select {
		case <-s.closing.Done():
			return
		case <-time.After(interval):
		}
		ctx, cancel := context.WithTimeout(s.closing, timeout)
		err := s.queue.Health(ctx)
		if full := s.queue.IsFull(ctx); s.storeIsFull.Swap(full) != full && full {
			s.config.Logger.Warn("the job store is full: new jobs are refused until some are deleted or expire")
		}
		cancel()
		if healthy == (err == nil) || s.closing.Err() != nil {
			continue
		}
		state := healthpb.HealthCheckResponse_SERVING
		if healthy = err == nil; healthy {
			s.config.Logger.Info("the job store works again")
		} else {
			s.config.Logger.Error("the job store does not work", "error", err)
			state = healthpb.HealthCheckResponse_NOT_SERVING
		}
		s.setHealth(services, state)
	}
}

func (s *Server) setHealth(services []string, state healthpb.HealthCheckResponse_ServingStatus) {
	for _, service := range services {
		s.health.SetServingStatus(service, state)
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
	if s.storeIsFull.Load() {
		_, _ = w.Write([]byte("The job store is full: new jobs are refused.\n"))
	}
}
