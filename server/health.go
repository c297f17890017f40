package server

import (
	"context"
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
		cancel()
		if healthy == (err == nil) || s.closing.Err() != nil {
			continue
		}
		state := healthpb.HealthCheckResponse_SERVING
		if healthy = err == nil; healthy {
			s.config.Logger.Info("the job store works again")
		} else {
			s.config.Logger.Error("the job store is down", "error", err)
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
