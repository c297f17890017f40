package solve

import (
	"context"
	"errors"
	"time"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// AheadOf returns when a search must end for its result to reach a caller who
// gives up at deadline.
func AheadOf(deadline time.Time) time.Time {
	left := time.Until(deadline)
	margin := min(max(left/10, 250*time.Millisecond), time.Second, left/2)
	return deadline.Add(-margin)
}

// lastCheck is how long a check may go on once the search must have stopped.
const lastCheck = 500 * time.Millisecond

// outlast returns a context that is cancelled some time after another has ended.
func outlast(ctx context.Context, by time.Duration) (_ context.Context, release func()) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(by, cancel) })
	return longer, func() { stop(); cancel() }
}

// stopError is the cause with which a stopping rule ends a run's context.
type stopError pb.StopReason

func (e stopError) Error() string { return pb.StopReason(e).String() }

// stopReason says why a run ended without an error.
func (r *run) stopReason(ctx context.Context) pb.StopReason {
	rule, byRule := errors.AsType[stopError](context.Cause(ctx))
	limit := r.request.Options.IterationLimit
	// An engine that watches the clock itself stops just short of the time it has.
	end, _ := ctx.Deadline()
	outOfTime := byRule || time.Until(end) <= max(5*time.Millisecond, end.Sub(r.start)/100)
	switch {
	case byRule && pb.StopReason(rule) != pb.StopReason_STOP_REASON_TIME_LIMIT:
		return pb.StopReason(rule)
	case limit > 0 && r.iterations() >= limit:
		return pb.StopReason_STOP_REASON_ITERATION_LIMIT
	case !byRule && errors.Is(ctx.Err(), context.Canceled):
		return pb.StopReason_STOP_REASON_CANCELLED
	case !outOfTime:
		return pb.StopReason_STOP_REASON_COMPLETED
	case end.Before(r.start.Add(r.TimeLimit())):
		return pb.StopReason_STOP_REASON_DEADLINE
	default:
		return pb.StopReason_STOP_REASON_TIME_LIMIT
	}
}

// goodEnough returns the rule by which a plan of this cost ends the search, if any.
func (r *run) goodEnough(cost float64) (pb.StopReason, bool) {
	if target := r.request.TargetCost; target != nil && !cheaper(*target, cost) {
		return pb.StopReason_STOP_REASON_TARGET_COST, true
	}
	return pb.StopReason_STOP_REASON_COMPLETED, cost == 0 // no cost is negative
}

// cheaper ignores differences that come from the order of a sum.
func cheaper(a, b float64) bool { return a < b*(1-1e-12) }
