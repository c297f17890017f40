package search

import (
	"context"
	"math"
	"sync/atomic"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// budget hands out iterations. All planning is in iterations, so that a search
// with an iteration limit does not depend on the clock.
type budget struct {
	// stop is set when the search must end, and overdue when tidying its last plan must too.
	stop, overdue atomic.Bool

	counter  *atomic.Int64
	limit    int64 // math.MaxInt64 if there is none
	granted  int64
	start    time.Time
	deadline time.Time // zero if there is none
}

// newBudget returns a budget that stops with ctx, and a function that releases it.
func newBudget(ctx context.Context, options vrp.Options) (*budget, func() bool) {
	b := &budget{counter: options.Iterations, limit: options.IterationLimit, start: time.Now()}
	if b.counter == nil {
		b.counter = new(atomic.Int64)
	}
	if b.limit == 0 {
		b.limit = math.MaxInt64
	}
	b.deadline, _ = ctx.Deadline()
	return b, context.AfterFunc(ctx, func() {
		b.stop.Store(true)
		time.AfterFunc(lastTidying, func() { b.overdue.Store(true) })
	})
}

// restart takes off the iterations that the first plan needed, and begins to
// measure the speed of the search.
func (b *budget) restart(used int64) {
	b.start = time.Now()
	if b.counted() {
		b.limit -= used
	}
}

// tries returns a function that counts one more iteration in used, and reports whether
// that is within a limit.
func (b *budget) tries(used *int64, limit int64) func() bool {
	return func() bool {
		if *used >= limit {
			return false
		}
		*used++
		b.count(1)
		return true
	}
}

// counted reports whether there is an iteration limit.
func (b *budget) counted() bool { return b.limit != math.MaxInt64 }

// stopped and count are for any thread, and the rest for the one that plans.
func (b *budget) stopped() bool { return b.stop.Load() }

func (b *budget) count(iterations int64) { b.counter.Add(iterations) }

func (b *budget) spent() bool { return b.stopped() || b.granted == b.limit }

// grant returns as many of the iterations as are left.
func (b *budget) grant(iterations int64) int64 {
	iterations = min(iterations, b.limit-b.granted)
	b.granted += iterations
	return iterations
}

func (b *budget) refund(iterations int64) { b.granted -= iterations }

// within estimates the iterations that fit in a time.
func (b *budget) within(d time.Duration) int64 {
	return int64(min(float64(b.granted)*d.Seconds()/max(time.Since(b.start).Seconds(), 1e-6), 1<<60))
}

// left estimates the iterations to come. It believes an iteration limit until
// the clock clearly says otherwise.
func (b *budget) left() int64 {
	byCount := b.limit - b.granted
	if b.deadline.IsZero() || b.granted == 0 {
		return byCount
	}
	remaining := time.Until(b.deadline)
	byClock := max(b.within(remaining), 0)
	elapsed := time.Since(b.start)
	sureEarly := elapsed.Seconds() > earlyLook*remaining.Seconds() && float64(byClock) < earlyShare*float64(byCount)
	sureLater := elapsed.Seconds() > laterLook*remaining.Seconds() && float64(byClock) < laterShare*float64(byCount)
	if !b.counted() || sureEarly || sureLater {
		return byClock
	}
	return byCount
}

// round is a stretch of the budget in which the search cools down once.
type round struct {
	*budget
	from, most int64
}

func (b *budget) round(most int64) round { return round{b, b.granted, most} }

// nextRound takes all that is left, unless there is no end or the caller would not
// wait that long for a better plan.
func (b *budget) nextRound(stallLimit time.Duration) round {
	most := int64(math.MaxInt64)
	if !b.counted() && b.deadline.IsZero() {
		most = endlessGrowth * b.granted
	}
	if !b.counted() && stallLimit > 0 {
		most = min(most, b.within(time.Duration(stallShare*float64(stallLimit))))
	}
	return b.round(max(most, batch))
}

// opening returns the first part of a round that has not begun, of at least so many
// iterations. Each part is growth times as long as all before it. They are laid out
// backwards, so that the last gets its full share.
func (r round) opening(least, growth float64) round {
	before := float64(r.granted)
	soonest := before + max(least, growth*before/3) // a third will do, since the clock may shift the end
	end := (before + float64(r.length())) / (1 + growth)
	if end < soonest {
		return r
	}
	for end/(1+growth) >= soonest {
		end /= 1 + growth
	}
	return r.round(int64(end - before))
}

func (r round) done() int64 { return r.granted - r.from }

// length estimates the iterations in the whole round.
func (r round) length() int64 { return r.done() + min(r.left(), r.most-r.done()) }

// progress goes from 0 to 1.
func (r round) progress() float64 { return float64(r.done()) / float64(max(r.length(), 1)) }

func (r round) over() bool { return r.spent() || r.done() >= r.most }
