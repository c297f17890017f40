package solve

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// descend finds a better plan each second, from cost 50 down to 20, and does an
// iteration each second.
func descend(ctx context.Context, options vrp.Options, improved func(vrp.Incumbent)) error {
	for n := 5; ; n-- {
		if n >= 2 {
			improved(trips(n))
		}
		select {
		case <-ctx.Done():
			return nil
		case <-time.After(time.Second + time.Nanosecond):
		}
		if options.Iterations.Add(1) == options.IterationLimit {
			return nil
		}
	}
}

func TestStoppingRules(t *testing.T) {
	const s = time.Second
	for _, c := range []struct {
		reason           pb.StopReason
		options          string
		deadline, cancel time.Duration
		took             time.Duration
		cost             float64
	}{
		{reason: pb.StopReason_STOP_REASON_TIME_LIMIT, took: 10 * s, cost: 20},
		{reason: pb.StopReason_STOP_REASON_TIME_LIMIT, options: `"timeLimit": "2s"`, deadline: 3 * s, took: 2 * s, cost: 40},
		{reason: pb.StopReason_STOP_REASON_ITERATION_LIMIT, options: `"iterationLimit": 3`, took: 3 * s, cost: 30},
		{reason: pb.StopReason_STOP_REASON_TARGET_COST, options: `"targetCost": 30`, took: 2 * s, cost: 30},
		{reason: pb.StopReason_STOP_REASON_STALLED, options: `"stallLimit": "2s"`, took: 5 * s, cost: 20},
		{reason: pb.StopReason_STOP_REASON_DEADLINE, deadline: 2 * s, took: 2 * s, cost: 40},
		{reason: pb.StopReason_STOP_REASON_CANCELLED, cancel: s, took: s, cost: 50},
	} {
		t.Run(c.reason.String(), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				ctx, cancel := context.WithTimeout(t.Context(), cmp.Or(c.deadline, time.Hour))
				defer cancel()
				time.AfterFunc(cmp.Or(c.cancel, time.Hour), cancel)
				got := solveWith(ctx, t, solverWith(script(descend)), ladder+`, "options": {`+c.options+`}`, Resume{})
				took := got.GetElapsed().AsDuration().Round(time.Millisecond)
				if got.err != nil || got.GetStopReason() != c.reason || took != c.took || got.GetSolution().GetCost() != c.cost {
					t.Errorf("got %v after %v at cost %v, %v", got.GetStopReason(), took, got.GetSolution().GetCost(), got.err)
				}
			})
		})
	}
}

func TestProgressComesEverySecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got := play(t, ladder, descend)
		var last *pb.Progress
		for _, update := range got.updates {
			if progress := update.GetProgress(); progress != nil {
				if gap := progress.GetElapsed().AsDuration() - last.GetElapsed().AsDuration(); gap > time.Second {
					t.Errorf("a gap of %v", gap)
				}
				last = progress
			}
		}
		if last.GetIterations() != 9 || last.GetBestCost() != 20 {
			t.Errorf("the last progress is %v", last)
		}
	})
}

func TestAFloodOfPlansIsThinned(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		got := play(t, ladder, func(_ context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
			for n := 300; n > 0; n-- {
				improved(trips(n))
				time.Sleep(time.Millisecond)
			}
			return nil
		})
		if n := len(got.costs); n < 20 || n > 35 || got.costs[0] != 3000 || got.costs[n-1] != 10 {
			t.Errorf("got %v, want the first, the last, and one in ten between", got.costs)
		}
		if got.GetStopReason() != pb.StopReason_STOP_REASON_COMPLETED {
			t.Errorf("stopped by %v", got.GetStopReason())
		}
	})
}

func TestPacerKeepsChecksToASmallShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const check, checks = 30 * time.Millisecond, 50
		var p pacer
		start := time.Now()
		for range checks {
			began := time.Now()
			time.Sleep(check)
			p.worked(began)
			<-p.rested
		}
		if share := float64(check*checks) / float64(time.Since(start)); share > 0.03 {
			t.Errorf("checks take %.1f%% of the time", 100*share)
		}
	})
}

func TestTheEngineNeverWaitsForAReader(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var took time.Duration
		task, _ := solverWith(script(func(_ context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
			start := time.Now()
			for n := 100; n > 0; n-- {
				improved(trips(n))
				time.Sleep(time.Millisecond)
			}
			took = time.Since(start)
			return nil
		})).Prepare(t.Context(), read(t, ladder))
		result, _ := task.Run(t.Context(), Resume{}, func(*pb.Update) { time.Sleep(time.Second) })
		if took != 100*time.Millisecond || result.GetSolution().GetCost() != 10 {
			t.Errorf("the engine took %v, and the result is %v", took, result.GetSolution().GetCost())
		}
	})
}

func TestBadPlansAreCountedAndKeptIn(t *testing.T) {
	short, lying := trips(2), trips(3)
	short.Solution.Routes, lying.Solution.Cost = short.Solution.Routes[:1], 15
	for _, c := range []struct {
		plans []vrp.Incumbent
		costs []float64
		code  codes.Code
	}{
		{[]vrp.Incumbent{trips(5), short, lying, trips(5), trips(6)}, []float64{50}, codes.OK},
		{[]vrp.Incumbent{short, lying}, nil, codes.Internal},
	} {
		synctest.Test(t, func(t *testing.T) {
			solver := solverWith(script(func(_ context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
				for _, plan := range c.plans {
					improved(plan)
					time.Sleep(time.Second)
				}
				return nil
			}))
			var log strings.Builder
			rejected := 0
			solver.Rejected, solver.Logger = func(pb.Engine) { rejected++ }, slog.New(slog.NewTextHandler(&log, nil))
			got := solveWith(t.Context(), t, solver, ladder, Resume{})
			if !slices.Equal(got.costs, c.costs) || status.Code(got.err) != c.code || rejected != 2 || !strings.Contains(log.String(), "claims to cost 15") {
				t.Errorf("got %v, %v, %d rejected, and the log %s", got.costs, got.err, rejected, &log)
			}
		})
	}
}

func TestAFailingEngineLeavesItsBestPlan(t *testing.T) {
	for _, fail := range []func() error{
		func() error { panic("secret detail") },
		func() error { return errors.New("last words") },
	} {
		got := play(t, ladder, func(_ context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
			improved(trips(4))
			return fail()
		})
		if status.Code(got.err) != codes.Internal || strings.Contains(got.err.Error(), "secret") ||
			got.GetStopReason() != pb.StopReason_STOP_REASON_FAILED || got.GetSolution().GetCost() != 40 {
			t.Errorf("got %v, %v", got.Result, got.err)
		}
	}
}

func TestNoPlanIsAResult(t *testing.T) {
	got := play(t, ladder, func(context.Context, vrp.Options, func(vrp.Incumbent)) error {
		return &vrp.NoPlanError{Unplanned: []vrp.Shortfall{{Customer: 0, Quantity: 7}}}
	})
	if got.err != nil || got.GetSolution() != nil || got.GetUnplanned()[0].GetQuantity() != 7 || !strings.Contains(got.GetNotes()[0], `customer "P"`) {
		t.Errorf("got %v, %v", got.Result, got.err)
	}
}

func TestResume(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		first := play(t, ladder+`, "options": {"targetCost": 30}`, descend)
		from := Resume{Best: &pb.Incumbent{Solution: first.GetSolution(), Origin: first.GetOrigin()}, Elapsed: 6 * time.Second, Iterations: 100}
		var given vrp.Options
		solver := solverWith(script(func(ctx context.Context, options vrp.Options, improved func(vrp.Incumbent)) error {
			given = options
			return descend(ctx, options, improved)
		}))
		got := solveWith(t.Context(), t, solver, ladder+`, "options": {"iterationLimit": 150}`, from)
		if given.TimeLimit != 4*time.Second || given.IterationLimit != 50 || len(given.Initial) != 3 {
			t.Errorf("the engine got %+v", given)
		}
		if !slices.Equal(got.costs, []float64{20}) || got.GetElapsed().AsDuration() != 10*time.Second || got.GetIterations() != 103 {
			t.Errorf("got %v and %v", got.costs, got.Result)
		}

		for options, reason := range map[string]pb.StopReason{
			`"timeLimit": "5s"`:     pb.StopReason_STOP_REASON_TIME_LIMIT,
			`"iterationLimit": 100`: pb.StopReason_STOP_REASON_ITERATION_LIMIT,
			`"targetCost": 30`:      pb.StopReason_STOP_REASON_TARGET_COST,
		} {
			got := solveWith(t.Context(), t, solverWith(script(nil)), ladder+`, "options": {`+options+`}`, from)
			if got.err != nil || got.GetStopReason() != reason || got.GetSolution().GetCost() != 30 {
				t.Errorf("%s, already met: got %v, %v", options, got.Result, got.err)
			}
		}
	})
}

func TestAheadOf(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const ms = time.Millisecond
		for left, want := range map[time.Duration]time.Duration{100 * ms: 50 * ms, 1000 * ms: 750 * ms, 5000 * ms: 4500 * ms, 60_000 * ms: 59_000 * ms} {
			if got := time.Until(AheadOf(time.Now().Add(left))); got != want {
				t.Errorf("with %v left: got %v, want %v", left, got, want)
			}
		}
	})
}
