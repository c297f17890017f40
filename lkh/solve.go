package lkh

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/splitroute/splitroute/vrp"
)

// FailureError says that LKH-3 failed too often to go on.
type FailureError struct {
	// Attempts is how many failed in a row.
	Attempts int
	// Last is why the last one did. It quotes what LKH-3 printed last.
	Last error
}

func (e *FailureError) Error() string {
	return fmt.Sprintf("LKH-3 failed %d times in a row; the last time it %v", e.Attempts, e.Last)
}

func (e *FailureError) Unwrap() error { return e.Last }

// A program that has worked is forgiven a longer run of failures.
const (
	failuresIfUnproven = 3
	failuresIfProven   = 20
)

// solve is what both methods share for one call of [Engine.Solve].
type solve struct {
	*model
	engine  *Engine
	options vrp.Options
	random  *rand.Rand

	started  int64 // attempts
	failures FailureError
	proven   bool // an attempt has worked

	mu sync.Mutex
	// best is in the model's costs, and reported in the original's.
	best, reported float64
	improved       func(vrp.Incumbent)
}

func newSolve(e *Engine, in *vrp.Instance, options vrp.Options, improved func(vrp.Incumbent)) *solve {
	return &solve{
		model:    newModel(in),
		engine:   e,
		options:  options,
		random:   rand.New(rand.NewPCG(options.Seed, 0)),
		best:     math.Inf(1),
		reported: math.Inf(1),
		improved: improved,
	}
}

func (s *solve) run(ctx context.Context) error {
	trips, err := construct(ctx, s.model, s.options)
	if err != nil {
		return &vrp.NoPlanError{}
	}
	routes := s.newRoutes(trips)
	s.offer(routes, true)
	s.vast = s.vastCost(ctx)
	switch {
	case s.trivial(routes):
	case s.fewestLoads(s.in.TotalDemand()) > int64(s.kind.Available()):
		// There is no plan, and LKH-3 would end with an error.
	case s.options.Pieces != nil:
		err = s.solveWhole(ctx, trips)
	default:
		routes, err = s.improve(ctx, routes)
	}
	switch {
	case err != nil:
		return err
	case !s.proven && s.failures.Attempts > 1:
		return &s.failures
	case math.IsInf(s.best, 1):
		return &vrp.NoPlanError{Unplanned: s.unplanned(routes)}
	}
	return nil
}

// trivial reports whether there is nothing to choose: the routes are the fewest
// that can serve at most one customer. LKH-3 refuses the smallest such problems.
func (s *solve) trivial(routes []*route) bool {
	for _, r := range routes {
		if len(r.visits) > 1 || r.visits[0].Customer != routes[0].visits[0].Customer {
			return false
		}
	}
	return len(routes) == 0 || int64(len(routes)) == s.fewestLoads(s.in.TotalDemand())
}

// offer reports the routes if they are a whole plan and the best so far.
func (s *solve) offer(routes []*route, constructed bool) {
	const noise = 1 - 1e-12
	s.mu.Lock()
	defer s.mu.Unlock()
	broken, cost := tally(routes)
	if broken > 0 || cost >= s.best*noise {
		return
	}
	plan := make([]vrp.Route, len(routes))
	for i, r := range routes {
		plan[i] = vrp.Route{VehicleType: s.kindIndex, Visits: r.visits}
	}
	plan = s.plain.Assign(plan)
	evaluation, err := vrp.Evaluate(s.original, plan)
	if err != nil || evaluation.Cost() >= s.reported {
		return
	}
	s.best, s.reported = cost, evaluation.Cost()
	s.improved(vrp.Incumbent{
		Solution:    vrp.Solution{Routes: plan, Cost: s.reported},
		Constructed: constructed,
		OverPieces:  !constructed || s.options.Pieces != nil,
	})
}

// unplanned is what is left without the broken routes, and the lightest of those
// for which there is no vehicle.
func (s *solve) unplanned(routes []*route) (left []vrp.Shortfall) {
	delivered, vehicles := make([]int64, len(s.in.Customers)), s.kind.Available()
	for _, r := range slices.SortedStableFunc(slices.Values(routes), func(a, b *route) int { return cmp.Compare(b.load, a.load) }) {
		if !r.broken && vehicles > 0 {
			vehicles--
			for _, v := range r.visits {
				delivered[v.Customer] += v.Quantity
			}
		}
	}
	for i, got := range delivered {
		if missing := s.in.Customers[i].Demand - got; missing > 0 {
			left = append(left, vrp.Shortfall{Customer: i, Quantity: missing})
		}
	}
	return left
}

// attempt is one subprocess and what becomes of its answer.
type attempt struct {
	// run is called on a goroutine of its own.
	run func(context.Context) error
	// finish is called after run, whether that failed or not, in the order in
	// which the attempts began.
	finish func(failed bool)
}

// supervise keeps Threads attempts running, until next has no more or a limit is
// reached. As they finish in order, the search does not depend on their timing.
func (s *solve) supervise(ctx context.Context, next func() (attempt, bool)) error {
	type running struct {
		attempt
		done chan error
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var queue []running
	var fatal error
	for {
		for len(queue) < max(s.options.Threads, 1) && ctx.Err() == nil && (s.options.IterationLimit == 0 || s.started < s.options.IterationLimit) {
			a, ok := next()
			if !ok {
				break
			}
			s.started++
			done := make(chan error, 1)
			go func() { done <- guard(ctx, a.run) }()
			queue = append(queue, running{a, done})
		}
		if len(queue) == 0 {
			return fatal
		}
		oldest := queue[0]
		queue = queue[1:]
		err := <-oldest.done
		oldest.finish(err != nil)
		if s.options.Iterations != nil {
			s.options.Iterations.Add(1)
		}
		if ctx.Err() == nil {
			if fatal = s.record(ctx, err); fatal != nil {
				cancel()
			}
		}
	}
}

// guard keeps a panic from ending the process, as no caller can recover it.
func guard(ctx context.Context, run func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("caused a panic: %v", cause)
		}
	}()
	return run(ctx)
}

// record notes how an attempt ended, and returns an error if it is time to give up.
func (s *solve) record(ctx context.Context, err error) error {
	if err == nil {
		s.proven, s.failures = true, FailureError{}
		return nil
	}
	s.engine.config.Logger.WarnContext(ctx, "an LKH-3 attempt failed", "error", err)
	s.failures = FailureError{Attempts: s.failures.Attempts + 1, Last: err}
	if s.failures.Attempts >= failuresIfProven || !s.proven && s.failures.Attempts >= failuresIfUnproven {
		return &s.failures
	}
	return nil
}

// seed draws a SEED. LKH-3 takes 0 from the clock, and counts up from it by run.
func (s *solve) seed() int { return 1 + s.random.IntN(1<<30) }
