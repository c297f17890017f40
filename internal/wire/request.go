package wire

import (
	"cmp"
	"context"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/lkh"
	"github.com/splitroute/splitroute/vrp"
)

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
