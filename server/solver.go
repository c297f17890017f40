package server

import (
	"cmp"
	"context"
	"runtime"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"golang.org/x/sync/semaphore"
	"google.golang.org/grpc"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/jobs"
	"github.com/splitroute/splitroute/internal/roads"
	"github.com/splitroute/splitroute/internal/solve"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

type solverService struct {
	pb.UnimplementedSolverServiceServer
	config *Config
	solver *solve.Solver
	queue  *jobs.Queue
	roads  roads.Profiles
	// Of the calls to Split and Check, cores bounds those that compute at once, and
	// fetches those that fill matrices from a road service.
	cores, fetches *semaphore.Weighted
}

// newSolver returns a solver with the engines of this machine.
func newSolver(config *Config, registry prometheus.Registerer) (*solve.Solver, error) {
	required := config.DefaultEngine
	if config.Jobs.NATS != nil && required == pb.Engine_ENGINE_LKH {
		required = pb.Engine_ENGINE_NATIVE // it is enough that a worker has LKH-3
	}
	solver, err := solve.NewSolver(required, config.LKHPath, config.Limits, jobs.WithJobIDs(config.Logger))
	if err != nil {
		return nil, err
	}
	rejected := promauto.With(registry).NewCounterVec(prometheus.CounterOpts{
		Name: "splitroute_rejected_plans_total",
		Help: "Plans from an engine that failed their check. Each is a bug.",
	}, []string{"engine"})
	for engine := range solver.Engines {
		rejected.WithLabelValues(wire.Name(engine))
	}
	solver.Rejected = func(engine pb.Engine) { rejected.WithLabelValues(wire.Name(engine)).Inc() }
	return solver, nil
}

func newSolverService(config *Config, solver *solve.Solver, queue *jobs.Queue, profiles roads.Profiles) *solverService {
	cores := int64(runtime.GOMAXPROCS(0))
	return &solverService{
		config: config, solver: solver, queue: queue, roads: profiles,
		cores: semaphore.NewWeighted(cores), fetches: semaphore.NewWeighted(cores),
	}
}

// logEngines tries each engine, so that a broken one shows before a caller needs it.
func (s *solverService) logEngines() {
	for _, info := range s.solver.Describe() {
		logger := s.config.Logger.With("engine", wire.Name(info.GetEngine()))
		switch {
		case info.GetAvailable():
			logger.Info("engine available", "version", cmp.Or(info.GetVersion(), s.config.Version))
		case s.config.LKHPath == "":
			logger.Info("engine not available", "reason", info.GetReason())
		default:
			logger.Warn("engine not available", "reason", info.GetReason())
		}
	}
}

func (s *solverService) Solve(request *pb.SolveRequest, stream grpc.ServerStreamingServer[pb.SolveResponse]) error {
	ctx := stream.Context()
	prepared, err := s.submission(ctx, request)
	if err != nil {
		return err
	}
	deadline, limited := ctx.Deadline()
	if limited {
		deadline = solve.AheadOf(deadline)
	}
	job, err := s.queue.StartSolve(ctx, prepared, deadline)
	if err != nil {
		return err
	}
	return job.Attend(ctx, sendUpdates(stream), wasDropped)
}

func (s *solverService) Split(ctx context.Context, message *pb.SplitRequest) (*pb.SplitResponse, error) {
	request, _, err := onRoads(ctx, s, message, wire.ReadSplit)
	if err != nil {
		return nil, err
	}
	response := &pb.SplitResponse{}
	return response, s.compute(ctx, &request.Problem, func(in *vrp.Instance) error {
		expansion, err := request.Cut.Expand(in)
		if err == nil {
			response.Report = request.Cut.Report(in, expansion, expansion.Coverage())
		}
		return err
	})
}

func (s *solverService) Check(ctx context.Context, message *pb.CheckRequest) (response *pb.CheckResponse, err error) {
	request, notes, err := onRoads(ctx, s, message, wire.ReadCheck)
	if err != nil {
		return nil, err
	}
	err = s.compute(ctx, &request.Problem, func(in *vrp.Instance) (err error) {
		response, err = request.Plan.Verdict(ctx, in)
		return err
	})
	if err != nil {
		return nil, err
	}
	response.Notes = append(response.Notes, notes...)
	s.trace(ctx, message.GetInstance(), response)
	return response, nil
}

// compute does work on a problem's final instance once a core is free.
func (s *solverService) compute(ctx context.Context, problem *wire.Problem, work func(*vrp.Instance) error) error {
	if err := s.cores.Acquire(ctx, 1); err != nil {
		return wire.Status(problem.Instance, err)
	}
	defer s.cores.Release(1)
	in, err := problem.Resolve(ctx)
	if err == nil {
		err = work(in)
	}
	return wire.Status(problem.Instance, err)
}

func (s *solverService) GetServerInfo(context.Context, *pb.GetServerInfoRequest) (*pb.GetServerInfoResponse, error) {
	return &pb.GetServerInfoResponse{
		Version:       s.config.Version,
		Engines:       s.solver.Describe(),
		DefaultEngine: s.config.DefaultEngine,
		Limits:        s.config.Limits,
		RoadProfiles:  s.roads.Describe(),
	}, nil
}
