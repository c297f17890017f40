package server

import (
	"context"
	"maps"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/internal/jobs/store"
	"github.com/splitroute/splitroute/internal/solve"
	"github.com/splitroute/splitroute/internal/wire"
)

func (s *Server) openStore() (store.Store, error) {
	switch c := s.config.Jobs; {
	case c.NATS != nil:
		return store.Connect(context.Background(), store.Cluster(*c.NATS), c.MaxStoreBytes, s.config.Logger)
	case c.DataDir != "":
		s.config.Logger.Info("keeping jobs in a folder", "path", c.DataDir)
		return store.Embed(context.Background(), c.DataDir, c.MaxStoreBytes, s.config.Logger)
	default:
		return store.NewMemory(), nil
	}
}

// openQueue starts running jobs with the engines of the given solver, and returns
// the solver that judges requests, which in a cluster knows of others' engines too.
func (s *Server) openQueue(local *solve.Solver) (_ *solve.Solver, err error) {
	if s.store, err = s.openStore(); err != nil {
		return nil, err
	}
	c := s.config.Jobs
	// Reading many jobs may take a while, but a store that is down must not hang us.
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	s.queue, err = jobs.Open(ctx, s.store, jobs.Config{
		Cores: c.Cores, MaxQueued: c.MaxQueued, Retention: c.Retention, MaxEnded: c.MaxEnded,
		Logger: s.config.Logger, Metrics: s.registry, Roads: s.roads,
		Engine: func(name pb.Engine) *pb.EngineInfo {
			if engine := local.Engines[name]; engine != nil {
				return engine.Info()
			}
			return nil
		},
		Prepare: func(ctx context.Context, request *pb.SolveRequest) (jobs.Task, error) {
			valid, err := wire.ReadSolve(request, s.config.Limits)
			if err != nil {
				return nil, err
			}
			return local.Prepare(ctx, valid)
		},
	})
	if err != nil {
		s.store.Close()
		return nil, err
	}
	if c.NATS == nil || c.WorkerOnly {
		return local, nil
	}
	shared := *local
	shared.Default, shared.Engines = s.config.DefaultEngine, maps.Clone(local.Engines)
	if lkh := pb.Engine_ENGINE_LKH; c.Cores == 0 || !local.Engines[lkh].Info().GetAvailable() {
		shared.Engines[lkh] = remoteEngine{name: lkh, queue: s.queue}
	}
	return &shared, nil
}
