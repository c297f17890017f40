// Package solve carries out one solve: it sets the problem up, runs an engine
// under the request's stopping rules, and lets only checked plans out.
package solve

import (
	"cmp"
	"context"
	"log/slog"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// Solver holds what solves have in common. It is safe for concurrent use.
type Solver struct {
	// Engines has an entry for every engine of the API.
	Engines map[pb.Engine]Engine
	// Default is the engine of a request that names none.
	Default pb.Engine
	// Logger gets records with the context of their run. Required.
	Logger *slog.Logger
	// Rejected, if not nil, is called for each plan that fails its check.
	Rejected func(pb.Engine)
}

// Engine is an engine that may be missing on this machine.
type Engine interface {
	// Info describes the engine.
	Info() *pb.EngineInfo
	// For returns the search for one request. The engine is available.
	For(request *wire.Solve) vrp.Engine
}

// Task is a solve that was not refused.
type Task struct {
	solver  *Solver
	request *wire.Solve
	name    pb.Engine
	engine  vrp.Engine
	// setup is nil if making it takes too long for [Solver.Prepare].
	setup *setup
}

// setup is the problem as the engine gets it.
type setup struct {
	in *vrp.Instance
	// expansion is nil without a named rule.
	expansion *split.Expansion
	options   vrp.Options
}

// quickPaths is the most locations whose shortest paths take only milliseconds.
const quickPaths = 250

// Prepare refuses, with a status error, what can be refused quickly: a missing
// engine, a rule that it cannot honour, too many pieces and a provably
// infeasible instance. Where that has to wait for the shortest paths of a large
// instance, the refusal comes from [Task.Run].
func (s *Solver) Prepare(ctx context.Context, request *wire.Solve) (*Task, error) {
	name := cmp.Or(request.Engine, s.Default)
	if request.LKH != nil && name != pb.Engine_ENGINE_LKH {
		return nil, wire.Invalid("options.lkh", "applies only to the LKH-3 engine")
	}
	if info := s.Engines[name].Info(); !info.GetAvailable() {
		return nil, wire.Unavailable(info.GetReason())
	}
	task := &Task{solver: s, request: request, name: name, engine: s.Engines[name].For(request)}
	if !request.AwaitsRoads && (!request.ShortestPaths || request.Instance.Locations() <= quickPaths) {
		var err error
		if task.setup, err = task.setUp(ctx); err != nil {
			return nil, wire.Status(request.Instance, err)
		}
	}
	return task, nil
}

func (t *Task) setUp(ctx context.Context) (*setup, error) {
	in, err := t.request.Resolve(ctx)
	if err != nil {
		return nil, err
	}
	if err := vrp.Screen(ctx, in); err != nil {
		return nil, err
	}
	s := &setup{in: in, options: t.request.Options}
	if cut := t.request.Cut; cut != nil {
		if s.expansion, err = cut.Expand(in); err != nil {
			return nil, err
		}
		s.options.Pieces = s.expansion.Pieces
	}
	return s, t.engine.Supports(in, s.options)
}

// Engine returns the engine that will run, which is never unspecified.
func (t *Task) Engine() pb.Engine { return t.name }

// Threads returns how many threads the solve keeps busy.
func (t *Task) Threads() int { return t.request.Options.Threads }

// TimeLimit returns the longest that all runs of the solve take together.
func (t *Task) TimeLimit() time.Duration { return t.request.Options.TimeLimit }
