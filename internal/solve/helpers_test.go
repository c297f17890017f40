package solve

import (
	"context"
	"log/slog"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// script is an engine that does what a test says.
type script func(ctx context.Context, options vrp.Options, improved func(vrp.Incumbent)) error

func (script) Info() *pb.EngineInfo                      { return &pb.EngineInfo{Available: true} }
func (s script) For(*wire.Solve) vrp.Engine              { return s }
func (script) Supports(*vrp.Instance, vrp.Options) error { return nil }

func (s script) Solve(ctx context.Context, _ *vrp.Instance, options vrp.Options, improved func(vrp.Incumbent)) error {
	return s(ctx, options, improved)
}

// ladder has a plan of cost 10n for each n from 1 to 1000: n round trips.
const ladder = `"instance": {"depots": [{"id": "d", "point": {}}],
	"customers": [{"id": "P", "point": {"x": 3, "y": 4}, "demand": 1000}], "vehicleTypes": [{"capacity": 1000}]}`

func trips(n int) vrp.Incumbent {
	routes := []vrp.Route{{Visits: []vrp.Visit{{Quantity: int64(1001 - n)}}}}
	for range n - 1 {
		routes = append(routes, vrp.Route{Visits: []vrp.Visit{{Quantity: 1}}})
	}
	return vrp.Incumbent{Solution: vrp.Solution{Routes: routes, Cost: float64(10 * n)}}
}

func read(t testing.TB, fields string) *wire.Solve {
	t.Helper()
	request := &pb.SolveRequest{}
	if err := protojson.Unmarshal([]byte("{"+fields+"}"), request); err != nil {
		t.Fatal(err)
	}
	solve, err := wire.ReadSolve(request, limits.WithDefaults(nil))
	if err != nil {
		t.Fatal(err)
	}
	return solve
}

func solverWith(engine Engine) *Solver {
	const name = pb.Engine_ENGINE_NATIVE
	return &Solver{Engines: map[pb.Engine]Engine{name: engine}, Default: name, Logger: slog.New(slog.DiscardHandler)}
}

type outcome struct {
	*pb.Result
	err     error
	updates []*pb.Update
	// costs are those of the incumbents.
	costs []float64
}

func solveWith(ctx context.Context, t *testing.T, solver *Solver, fields string, from Resume) (o outcome) {
	t.Helper()
	task, err := solver.Prepare(t.Context(), read(t, fields))
	if err != nil {
		t.Fatal(err)
	}
	o.Result, o.err = task.Run(ctx, from, func(update *pb.Update) {
		o.updates = append(o.updates, update)
		if better := update.GetIncumbent(); better != nil {
			o.costs = append(o.costs, better.GetSolution().GetCost())
		}
	})
	return o
}

func play(t *testing.T, fields string, engine script) outcome {
	t.Helper()
	return solveWith(t.Context(), t, solverWith(engine), fields, Resume{})
}
