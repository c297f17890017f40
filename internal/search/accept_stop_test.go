package search_test

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// An engine that fails to stop makes these tests time out.

func TestCancellingKeepsTheBestPlan(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	for _, customers := range []int{30, 250} {
		for _, threads := range []int{1, 4} {
			ctx, cancel := context.WithCancel(t.Context())
			in := vrptest.Realistic(1, customers, vrptest.Windows|vrptest.VehicleTypes)
			o := solveWatched(ctx, t, in, vrp.Options{Threads: threads}, func(incumbents int) {
				if incumbents == 2 {
					cancel()
				}
			})
			if cancel(); o.err != nil {
				t.Errorf("%s, %d threads: %v", in.Name, threads, o.err)
			}
		}
	}
}

func TestStoppingAtAnyMomentGivesAPlanOrSaysThereIsNone(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	for seed := range uint64(16) {
		in, wait := midSized(seed, 150, vrptest.All), time.Microsecond<<seed
		options := vrp.Options{Threads: 1 + int(seed%3), TimeLimit: wait}
		ctx, cancel := context.WithTimeout(t.Context(), wait-time.Microsecond)
		timedOut := solveChecked(t, in, options)
		options.TimeLimit = 0
		cancelled := solveWatched(ctx, t, in, options, func(int) {})
		cancel()
		for _, err := range []error{timedOut.err, cancelled.err} {
			if _, ok := errors.AsType[*vrp.NoPlanError](err); err != nil && !ok {
				t.Errorf("%s, after %v: %v", in.Name, wait, err)
			}
		}
	}
}

func TestAHopelessSearchStopsOnTime(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	in := vrptest.Realistic(1, 50, vrptest.Windows)
	in.VehicleTypes[0].Count = new(2)
	err := solveChecked(t, in, vrp.Options{TimeLimit: 20 * time.Millisecond, Threads: 2}).err
	if _, ok := errors.AsType[*vrp.NoPlanError](err); !ok {
		t.Errorf("got %v", err)
	}
}

func TestIterationsAreCountedUpToTheLimit(t *testing.T) {
	for _, customers := range []int{10, 300} {
		for _, threads := range []int{1, 3} {
			for _, limit := range []int64{1, 7, 300} {
				var done atomic.Int64
				in := vrptest.Realistic(1, customers, 0)
				solveChecked(t, in, vrp.Options{IterationLimit: limit, Threads: threads, Iterations: &done})
				if got := done.Load(); got > limit || got < limit*9/10 {
					t.Errorf("%s, %d threads: %d iterations for a limit of %d", in.Name, threads, got, limit)
				}
			}
		}
	}
}
