package jobs

import (
	"cmp"
	"context"
	"errors"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	otelcodes "go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/solve"
	"github.com/splitroute/splitroute/internal/wire"
)

var errLeaseLost = status.Error(codes.Aborted, "the job has passed to another worker")

// attempt is one worker's turn at a job.
type attempt struct {
	*worker
	claimed *record
	// searching ends when the search must.
	searching context.Context
	interrupt context.CancelFunc
	isVoid    atomic.Bool // see [entry.void]
	epoch     uint64      // of the store, at the start

	// The search writes these and never waits for the store.
	mu         sync.Mutex
	split      *pb.SplitReport
	plan       *plan
	elapsed    time.Duration
	iterations int64
	fetch      fetch
	news       signal

	// storing is held for the length of a save.
	storing sync.Mutex
	stored  storedParts
}

func newAttempt(w *worker, r *record) *attempt {
	a := &attempt{worker: w, claimed: r, epoch: w.store.Epoch(), elapsed: r.Elapsed, iterations: r.Iterations, news: newSignal()}
	a.searching, a.interrupt = context.WithCancel(w.open)
	w.table.mu.Lock()
	defer w.table.mu.Unlock()
	if e := w.table.entry(r.ID); e != nil {
		e.attempt = a
		a.heed(e.record)
	} else {
		a.heed(nil)
	}
	return a
}

// heed stops the search if the record, which is nil once deleted, says so.
func (a *attempt) heed(r *record) {
	if r == nil || r.Lease != a.claimed.Lease || r.Stop != pb.StopReason_STOP_REASON_UNSPECIFIED {
		a.interrupt()
	}
}

func (a *attempt) detach() {
	a.interrupt()
	a.table.mu.Lock()
	defer a.table.mu.Unlock()
	if e := a.table.entry(a.claimed.ID); e != nil && e.attempt == a {
		e.attempt = nil
	}
}

func (a *attempt) run() {
	defer a.detach()
	ctx, span := a.startSpan()
	defer span.End()
	defer a.during(a.renewLease)()

	stopSaving := a.during(a.savePlans)
	result, failure := a.search(ctx)
	stopped := ctx.Err() != nil || a.open.Err() != nil // which reaches ctx a moment later
	interrupted := stopped && (failure != nil || result.GetStopReason() == pb.StopReason_STOP_REASON_CANCELLED)
	unsuited := errors.Is(failure, errUnsuited)
	a.vacate(a.claimed)
	stopSaving()

	a.note(result.GetElapsed().AsDuration(), result.GetIterations())
	if handingBack := interrupted && a.open.Err() != nil; result != nil && !handingBack {
		a.mu.Lock()
		a.plan = a.plan.concludedBy(result)
		a.mu.Unlock()
	}
	err := a.saveLast(interrupted, func(r *record) {
		switch {
		case interrupted:
			r.release()
		case unsuited:
			r.unclaim()
		case failure != nil:
			r.fail(failure)
		case r.Unsaved && r.Plan == nil:
			r.fail(errNoRoomForPlan)
		default:
			r.end(result.GetStopReason())
		}
	})
	if failure != nil && !interrupted && !unsuited {
		span.SetStatus(otelcodes.Error, failure.Error())
	}
	if err != nil && !errors.Is(err, errNoJob) {
		a.log.Warn("gave up a job without saving", "job", a.claimed.ID, "error", err)
	}
}

// startSpan returns the context of the search. It continues the trace of the call
// that created the job.
func (a *attempt) startSpan() (context.Context, trace.Span) {
	ctx := context.WithValue(a.searching, jobKey{}, a.claimed.ID)
	ctx = propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{"traceparent": a.claimed.Trace})
	return otel.Tracer("github.com/splitroute/splitroute").Start(ctx, "splitroute.job", trace.WithAttributes(
		attribute.String("splitroute.job.id", a.claimed.ID),
		attribute.Int("splitroute.job.attempt", int(a.claimed.Attempts)),
	))
}

// during runs a loop in the background, and returns a function that ends it and
// waits for it.
func (a *attempt) during(loop func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(a.saving)
	var looping sync.WaitGroup
	looping.Go(func() { loop(ctx) })
	return func() {
		cancel()
		looping.Wait()
	}
}

// search goes on from the saved plan. Its result is nil if it could not begin.
func (a *attempt) search(ctx context.Context) (_ *pb.Result, err error) {
	r := a.claimed
	defer func() {
		if cause := recover(); cause != nil {
			a.log.Error("a job panicked", "job", r.ID, "panic", cause, "stack", string(debug.Stack()))
			err = status.Error(codes.Internal, "the solve panicked; the server's log has the details")
		}
	}()
	var saved *plan
	if err := a.persist(ctx, r.ID, func() (err error) { saved, err = a.readPlan(ctx, r); return err }); err != nil {
		return nil, err
	}
	a.mu.Lock()
	a.plan, a.stored = saved, storedParts{plan: saved, planBlob: r.Plan}
	a.mu.Unlock()
	if !r.Deadline.IsZero() {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, r.Deadline)
		defer cancel()
	}
	task, err := a.prepare(ctx)
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return &pb.Result{StopReason: pb.StopReason_STOP_REASON_DEADLINE}, nil
	} else if err != nil {
		return nil, err
	}
	return task.Run(ctx, solve.Resume{Best: saved.best, Elapsed: r.Elapsed, Iterations: r.Iterations}, a.emit)
}

// prepare returns the task of the job.
func (a *attempt) prepare(ctx context.Context) (Task, error) {
	r := a.claimed
	if task, ok := a.ready.LoadAndDelete(r.ID); ok {
		return task.(Task), nil
	}
	var request pb.SolveRequest
	if err := a.persist(ctx, r.ID, func() error { return a.readBlob(ctx, r.ID, r.Request, &request) }); err != nil {
		return nil, err
	}
	if dropUnknown(request.ProtoReflect()) {
		return nil, a.leave()
	}
	if request.Options == nil {
		request.Options = &pb.SolveOptions{}
	}
	request.Options.Engine = r.Engine // the default of the server that took the job
	in := request.GetInstance()
	if profile := awaitedProfile(in); !a.hasProfile(profile) {
		// A process of an earlier release has rewritten the record without the profile.
		err := a.persist(ctx, r.ID, func() error { return a.amend(ctx, func(r *record) { r.Profile = profile }) })
		return nil, cmp.Or(err, errUnsuited)
	}
	if wire.AwaitsRoads(in) {
		if err := a.measure(ctx, &request); err != nil {
			return nil, err
		}
	}
	task, err := a.config.Prepare(ctx, &request)
	if err == nil && in.GetRoads().GetShapes() {
		task = tracing{task, a, in}
	}
	return task, err
}

func (a *attempt) emit(update *pb.Update) {
	if progress := update.GetProgress(); progress != nil {
		a.note(progress.GetElapsed().AsDuration(), progress.GetIterations())
		return
	}
	better := update.GetIncumbent()
	a.note(better.GetOrigin().GetElapsed().AsDuration(), better.GetOrigin().GetIterations())
	a.mu.Lock()
	defer a.mu.Unlock()
	a.plan = a.plan.improvedBy(better)
	if report := update.GetSplit(); report != nil && a.claimed.Split == nil {
		a.split = report
	}
	a.news.raise()
}

func (a *attempt) note(elapsed time.Duration, iterations int64) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.elapsed, a.iterations = max(a.elapsed, elapsed), max(a.iterations, iterations)
}
