package solve

import (
	"context"
	"errors"
	"runtime/debug"
	"sync/atomic"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// progressEvery is half of what the API promises, to allow for delays.
const progressEvery = 500 * time.Millisecond

// Resume is where an earlier run of the same solve got to. Its zero value is the
// beginning.
type Resume struct {
	// Best is the plan to go on from and to beat. It is not emitted again.
	Best *pb.Incumbent
	// Elapsed and Iterations are spent, and count against the limits.
	Elapsed    time.Duration
	Iterations int64
}

// run is the state of one call to [Task.Run]. The engine's goroutine touches only
// done and mailbox.
type run struct {
	*Task
	from Resume
	emit func(*pb.Update)
	stop context.CancelCauseFunc
	// checking ends a little after the search must, so that its last plan is checked.
	checking context.Context
	// start is when the solve would have begun had it never been interrupted.
	start time.Time
	// done counts the iterations of this run.
	done    atomic.Int64
	mailbox mailbox
	pacer   pacer

	in     *vrp.Instance
	writer *wire.Writer
	// keeper is nil without an initial plan.
	keeper   *keeper
	best     *pb.Incumbent
	rejected error
	notes    []string
}

// Run searches until a stopping rule is met or ctx ends. It calls emit, on the
// calling goroutine, with the split report, each better plan and progress; job
// ids, sequence numbers and states are the caller's to add.
//
// The result is never nil, and holds the best plan even beside an error, which
// is a status error.
func (t *Task) Run(ctx context.Context, from Resume, emit func(*pb.Update)) (*pb.Result, error) {
	r := &run{Task: t, from: from, emit: emit, start: time.Now().Add(-from.Elapsed), best: from.Best}
	r.mailbox.rung = make(chan struct{}, 1)
	ctx, cancel := context.WithDeadlineCause(ctx, r.start.Add(t.TimeLimit()), stopError(pb.StopReason_STOP_REASON_TIME_LIMIT))
	defer cancel()
	ctx, r.stop = context.WithCancelCause(ctx)
	defer r.stop(nil)
	var release func()
	r.checking, release = outlast(ctx, lastCheck)
	defer release()
	return r.result(ctx, r.search(ctx))
}

func (r *run) search(ctx context.Context) error {
	s := r.setup
	if s == nil {
		if err := r.await(ctx, func() (err error) { s, err = r.setUp(ctx); return err }); err != nil {
			return err
		}
	}
	r.in, r.writer = s.in, wire.NewWriter(s.in)
	if s.expansion != nil {
		r.emit(&pb.Update{Event: &pb.Update_Split{Split: r.request.Cut.Report(r.in, s.expansion, nil)}})
	}
	options := s.options
	var err error
	if options.Initial, err = r.begin(ctx); err != nil {
		return err
	}
	end, _ := ctx.Deadline()
	r.pacer.begin, r.pacer.end = time.Now(), end
	options.TimeLimit, options.Iterations = max(time.Until(end), 1), &r.done
	if options.IterationLimit > 0 {
		if options.IterationLimit -= r.from.Iterations; options.IterationLimit <= 0 {
			return nil
		}
	}
	if ctx.Err() != nil && r.best != nil {
		return nil
	}
	return r.await(ctx, func() error {
		return r.engine.Solve(ctx, s.in, options, func(plan vrp.Incumbent) {
			r.mailbox.put(&find{plan, time.Since(r.start), r.iterations()})
		})
	})
}

// await runs work on a goroutine of its own. Until that ends, it reports
// progress, checks the plans that arrive and applies the stall limit.
func (r *run) await(ctx context.Context, work func() error) error {
	ended := make(chan error, 1)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				r.solver.Logger.ErrorContext(ctx, "the search panicked", "panic", cause, "stack", string(debug.Stack()))
				ended <- errors.New("the search failed on a fault in the server")
			}
		}()
		ended <- work()
	}()
	progress := time.NewTicker(progressEvery)
	defer progress.Stop()
	var stalled <-chan time.Time
	improved := func() {
		if stallLimit := r.request.Options.StallLimit; stallLimit > 0 && r.best != nil {
			stalled = time.After(stallLimit)
		}
	}
	improved()
	// A plan that claims to be better counts as found when it comes, and any other when
	// its check shows it to be.
	collect := func() {
		waiting, before := r.mailbox.newest.Load(), r.bestCost()
		if waiting == nil {
			return
		}
		promising := r.promising(waiting)
		if r.collect(ctx); !promising && cheaper(r.bestCost(), before) {
			improved()
		}
	}
	for {
		select {
		case err := <-ended:
			r.collect(ctx)
			return err
		case <-r.mailbox.rung:
			newest := r.mailbox.newest.Load()
			if newest == nil {
				continue
			}
			promising := r.promising(newest)
			if _, final := r.goodEnough(newest.Solution.Cost); final || r.pacer.rested == nil {
				collect()
			}
			if promising {
				improved()
			}
		case <-r.pacer.rested:
			r.pacer.rested = nil
			collect()
		case <-r.pacer.lastCall:
			r.stop(stopError(pb.StopReason_STOP_REASON_TIME_LIMIT))
		case <-stalled:
			r.stop(stopError(pb.StopReason_STOP_REASON_STALLED))
		case <-progress.C:
			r.emit(&pb.Update{Event: &pb.Update_Progress{Progress: r.progress()}})
		}
	}
}

func (r *run) promising(f *find) bool { return r.best == nil || cheaper(f.Solution.Cost, r.bestCost()) }

func (r *run) iterations() int64 { return r.from.Iterations + r.done.Load() }

func (r *run) bestCost() float64 { return r.best.GetSolution().GetCost() }

func (r *run) progress() *pb.Progress {
	progress := &pb.Progress{Elapsed: durationpb.New(time.Since(r.start)), Iterations: r.iterations()}
	if r.best != nil {
		progress.BestCost = new(r.bestCost())
	}
	return progress
}
