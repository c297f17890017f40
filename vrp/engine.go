package vrp

import (
	"context"
	"fmt"
	"sync/atomic"
	"time"
)

// Engine searches for plans. One engine may run many solves at once.
type Engine interface {
	// Supports returns an [*UnsupportedError] if the engine cannot honour
	// everything in the instance and options. It is quick.
	Supports(in *Instance, options Options) error

	// Solve searches until a limit in options is reached, ctx ends, or nothing is
	// left to try; none of these is an error. It calls improved with strictly
	// better plans, one call at a time, and with its best plan before it returns.
	// improved may keep the plan and must return quickly.
	//
	// If it stops without a plan, the error is a [*NoPlanError].
	Solve(ctx context.Context, in *Instance, options Options, improved func(Incumbent)) error
}

// Options steer one solve.
type Options struct {
	// TimeLimit is how long to search. Zero means until ctx ends.
	TimeLimit time.Duration
	// IterationLimit is the most iterations over all threads. A search that it
	// ends is repeatable. Zero means no limit.
	IterationLimit int64
	// StallLimit, if not zero, warns that the caller will end ctx once this much
	// time passes without a better plan.
	StallLimit time.Duration
	// Threads is how many threads or processes to keep busy. Zero means 1.
	Threads int
	Seed    uint64

	// Pieces, if not nil, cuts each customer's open demand into quantities that may
	// not be divided, largest first. It is indexed by customer. Each fits a vehicle
	// that may go there, and delivered one by one they keep MaxVisits and
	// MinDelivery, unless no plan can deliver the whole order. The pieces of several
	// orders at one Address may together be more than its MaxVisits. Nil leaves the
	// splitting to the engine.
	Pieces [][]int64
	// Initial holds routes to start from, the locked ones among them. They break
	// no rule, except that they may leave demand undelivered.
	Initial []Route

	// Iterations, if not nil, is increased as the search goes on.
	Iterations *atomic.Int64
}

// Incumbent is a plan that is better than all that an engine reported before.
type Incumbent struct {
	Solution Solution
	// Constructed says that the plan was built or repaired before the search began.
	Constructed bool
	// OverPieces says that the plan was found over pieces: those in the options
	// or, if there are none, lossless pieces of the engine's own choosing.
	OverPieces bool
}

// UnsupportedError names a field that an engine cannot honour.
type UnsupportedError struct {
	// Field is the path of the field in the API's SolveRequest, such as
	// "instance.travel_times".
	Field  string
	Reason string
}

func (e *UnsupportedError) Error() string { return fmt.Sprintf("%s: %s", e.Field, e.Reason) }

// NoPlanError says that a search stopped before it had a complete plan.
type NoPlanError struct {
	// Unplanned is what the closest attempt left undelivered, where known.
	Unplanned []Shortfall
}

func (e *NoPlanError) Error() string { return "no feasible plan was found" }
