package wire

import (
	"cmp"
	"context"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/lkh"
	"github.com/splitroute/splitroute/vrp"
)

// DefaultTimeLimit is that of a request that has none.
const DefaultTimeLimit = 10 * time.Second

// Seed returns the seed that a solve with these options uses.
func Seed(options *pb.SolveOptions) uint64 {
	if options == nil || options.Seed == nil {
		return 1
	}
	return options.GetSeed()
}

// Problem is the instance of a request.
type Problem struct {
	Instance *vrp.Instance
	// ShortestPaths says that the costs are not final before [Problem.Resolve].
	ShortestPaths bool
	// Notes point out what is valid but likely a mistake.
	Notes []string
	// AwaitsRoads says that costs or times are not known yet. The request is read
	// again once they are.
	AwaitsRoads bool
}

// Resolve returns the instance with its final costs. Shortest paths can take
// minutes, which is why reading leaves them out. It fails when ctx ends, and
// with a status when a locked route breaks a rule under those costs.
func (p *Problem) Resolve(ctx context.Context) (*vrp.Instance, error) {
	if p.AwaitsRoads {
		return nil, errAwaitsRoads
	}
	if !p.ShortestPaths {
		return p.Instance, nil
	}
	in, err := p.Instance.WithShortestPaths(ctx)
	if err != nil {
		return nil, err
	}
	s := scope{faults: new(faultList), path: "instance"}
	checkLocked(s, in)
	return unlessFaulty(s, in)
}

// SolveRequest is any request that starts a solve.
type SolveRequest interface {
	proto.Message
	GetInstance() *pb.Instance
	GetOptions() *pb.SolveOptions
	GetInitial() *pb.Solution
}

// Solve is a valid [SolveRequest], with its defaults filled in.
type Solve struct {
	Problem
	// Engine may be unspecified, as the default is the solver's.
	Engine pb.Engine
	// Options has the limits, threads and seed.
	Options    vrp.Options
	TargetCost *float64
	// Cut is nil when the splitting is left to the engine.
	Cut *Cut
	// LKH is nil when the request has no settings for LKH-3.
	LKH     *lkh.Parameters
	Initial *Plan

	reader *instanceReader
}

// ReadSolve validates and converts a request to solve.
func ReadSolve(request SolveRequest, limits *pb.Limits) (*Solve, error) {
	s := newRequestScope(request)
	solve := &Solve{reader: newInstanceReader(s, limits)}
	solve.Problem = solve.reader.read(request.GetInstance())
	solve.readOptions(s.in("options"), cmp.Or(request.GetOptions(), &pb.SolveOptions{}), limits)
	if s.atMost("initial.routes", len(request.GetInitial().GetRoutes()), int(limits.GetMaxRoutes()), "routes") {
		solve.Initial = solve.reader.readPlan(s.in("initial"), request.GetInitial(), solve.Instance)
	}
	return unlessFaulty(s, solve)
}

// InitialRoutes returns those of the initial plan, if there is one.
func (solve *Solve) InitialRoutes() []vrp.Route {
	if solve.Initial == nil {
		return nil
	}
	return solve.Initial.Routes
}

// ReadPlan converts a plan that an earlier run of this solve found.
func (solve *Solve) ReadPlan(message *pb.Solution) (*Plan, error) {
	s := newRequestScope(message)
	return unlessFaulty(s, solve.reader.readPlan(s, message, solve.Instance))
}

func (solve *Solve) readOptions(s scope, options *pb.SolveOptions, limits *pb.Limits) {
	s.known(options)
	longest := limits.GetMaxTimeLimit().AsDuration()
	solve.Options = vrp.Options{
		TimeLimit:      cmp.Or(readDuration(s, "time_limit", options.GetTimeLimit()), min(DefaultTimeLimit, longest)),
		IterationLimit: options.GetIterationLimit(),
		StallLimit:     readDuration(s, "stall_limit", options.GetStallLimit()),
		Threads:        max(1, s.count("threads", options.GetThreads())),
		Seed:           Seed(options),
	}
	if solve.Options.TimeLimit > longest {
		s.fault("time_limit", "%v is above the limit of %v", solve.Options.TimeLimit, longest)
	}
	if solve.Options.IterationLimit < 0 {
		s.fault("iteration_limit", "must not be negative, but is %d", solve.Options.IterationLimit)
	}
	s.atMost("threads", solve.Options.Threads, int(limits.GetMaxThreads()), "threads")
	solve.TargetCost = s.optionalNumber("target_cost", options.TargetCost)
	solve.Engine = options.GetEngine()
	s.enum("engine", solve.Engine)
	solve.Cut = readCutToSolve(s.in("split"), options.GetSplit(), limits)
	if proto.Size(options.GetLkh()) > 0 {
		solve.LKH = readLKH(s.in("lkh"), options.GetLkh())
		if solve.Cut == nil {
			s.fault("lkh", "applies only to a named split rule")
		}
	}
}

func readLKH(s scope, options *pb.LkhOptions) *lkh.Parameters {
	s.known(options)
	parameters := &lkh.Parameters{
		Runs:          s.count("runs", options.GetRuns()),
		MaxTrials:     s.count("max_trials", options.GetMaxTrials()),
		MaxCandidates: s.count("max_candidates", options.GetMaxCandidates()),
		Subgradient:   options.Subgradient,
	}
	if options.PopulationSize != nil {
		parameters.PopulationSize = new(s.count("population_size", options.GetPopulationSize()))
	}
	return parameters
}

// readDuration returns 0 for a duration that is absent or bad.
func readDuration(s scope, name string, message *durationpb.Duration) time.Duration {
	switch {
	case message == nil:
	case !message.IsValid():
		s.fault(name, "is not a valid duration")
	case message.AsDuration() <= 0:
		s.fault(name, "must be above 0, not %v", message.AsDuration())
	default:
		return message.AsDuration()
	}
	return 0
}

// Split is a valid request for pieces.
type Split struct {
	Problem
	Cut *Cut
}

// ReadSplit validates and converts a request for pieces.
func ReadSplit(request *pb.SplitRequest, limits *pb.Limits) (*Split, error) {
	s := newRequestScope(request)
	return unlessFaulty(s, &Split{
		Problem: newInstanceReader(s, limits).read(request.GetInstance()),
		Cut:     readCut(s.in("options"), request.GetOptions(), limits),
	})
}

// Check is a valid request to check a plan.
type Check struct {
	Problem
	Plan *Plan
}

// ReadCheck validates and converts a request to check a plan.
func ReadCheck(request *pb.CheckRequest, limits *pb.Limits) (*Check, error) {
	s := newRequestScope(request)
	reader := newInstanceReader(s, limits)
	check := &Check{Problem: reader.read(request.GetInstance())}
	if request.GetSolution() == nil {
		s.fault("solution", "is required")
	} else if s.atMost("solution.routes", len(request.GetSolution().GetRoutes()), int(limits.GetMaxRoutes()), "routes") {
		check.Plan = reader.readPlan(s.in("solution"), request.GetSolution(), check.Instance)
	}
	return unlessFaulty(s, check)
}

// ReadInstance validates and converts an instance by itself.
func ReadInstance(instance *pb.Instance, limits *pb.Limits) (*Problem, error) {
	s := scope{faults: new(faultList)}
	return unlessFaulty(s, new(newInstanceReader(s, limits).read(instance)))
}

func newRequestScope(request proto.Message) scope {
	s := scope{faults: new(faultList)}
	s.known(request)
	return s
}

func unlessFaulty[T any](s scope, value *T) (*T, error) {
	if err := s.faults.err(); err != nil {
		return nil, err
	}
	return value, nil
}
