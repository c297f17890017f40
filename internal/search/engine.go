// Package search is the native engine.
//
// A visit is an order and a quantity, so the search needs no pieces. Its one move
// is to ruin a few neighbouring routes and recreate them, under annealing, while
// load flows between routes that share an order. Given many iterations for each
// order it breeds a population of plans; given few it anneals one plan, region by
// region.
package search

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// Engine is the native [vrp.Engine].
type Engine struct{}

// Supports accepts every instance.
func (Engine) Supports(*vrp.Instance, vrp.Options) error { return nil }

// Solve implements [vrp.Engine].
func (Engine) Solve(ctx context.Context, in *vrp.Instance, options vrp.Options, improved func(vrp.Incumbent)) error {
	if options.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, options.TimeLimit)
		defer cancel()
	}
	p := newProblem(in, options.Pieces)
	s := &solver{
		problem:  p,
		crew:     crew{problem: p, states: make([]*state, max(options.Threads, 1))},
		rng:      random(options.Seed),
		best:     plan{cost: math.Inf(1)},
		reported: math.Inf(1),
		improved: improved,
	}
	if len(p.refused) > 0 && !p.optional {
		return &vrp.NoPlanError{Unplanned: p.refused}
	}
	if p.size() == 0 || p.maxCapacity == 0 {
		return s.deliverNothing()
	}
	if !p.pieces {
		s.direct = p.sendFullLoads()
	}
	p.tabulate()
	p.rankKinds()
	if p.findNeighbours(ctx); ctx.Err() != nil {
		return &vrp.NoPlanError{}
	}
	var release func() bool
	s.budget, release = newBudget(ctx, options)
	defer release()
	if err := s.construct(options.Initial); err != nil {
		return err
	}
	s.improve(options.Patience)
	return nil
}

// solver plans one solve and keeps its best plan.
type solver struct {
	*problem
	crew   crew
	budget *budget
	rng    random
	direct []vrp.Route

	best      plan
	reported  float64
	searching bool
	improved  func(vrp.Incumbent)
}

func (s *solver) deliverNothing() error {
	if s.size() == 0 || s.optional {
		s.offer(&plan{})
		return nil
	}
	missing := map[int32]int64{}
	for order, n := range s.nodes {
		missing[int32(order)] = n.demand
	}
	return &vrp.NoPlanError{Unplanned: s.shortfalls(missing)}
}

// construct finds the first plan, however long that takes.
func (s *solver) construct(initial []vrp.Route) error {
	var tours []tour
	if len(initial) > 0 {
		tours = s.tours(initial, s.direct)
	} else {
		tours = s.savings()
	}
	st := s.crew.state(0, s.rng.fork())
	used, missing := st.complete(s.budget, st.rebuild(s.budget, tours), s.budget.limit)
	if missing != nil {
		return &vrp.NoPlanError{Unplanned: s.shortfalls(missing)}
	}
	s.budget.restart(used)
	var first plan
	st.snapshot(&first)
	s.offer(&first)
	if s.timed {
		s.scale = max(s.scale, legScale*first.meanLeg())
	}
	s.searching = true
	return nil
}

// improve searches in rounds. A short, cool one gives a good plan early and
// measures the speed; then one round takes all that is left, unless the caller
// would not wait that long for a better plan.
func (s *solver) improve(patience time.Duration) {
	b := s.budget
	s.cool(b.round(min(int64(opening)*int64(s.size()), b.limit/20+1)), true)
	for !b.spent() && s.best.cost > 0 {
		most := b.left()
		if b.deadline.IsZero() && !b.counted() {
			most = 4 * b.granted
		} else if patience == 0 {
			most = math.MaxInt64
		}
		if patience > 0 && !b.counted() {
			most = min(most, b.within(patience*3/4))
		}
		r := b.round(max(most, 64))
		if r.length() >= int64(breedFrom)*int64(s.size()) && s.from != nil || s.size() < 2*minRegion && s.crew.size() > 1 {
			s.breed(r)
		} else {
			s.cool(r, false)
		}
	}
}

// offer keeps a plan if it is the best so far, and tells the caller.
func (s *solver) offer(p *plan) {
	if !better(p.cost, s.best.cost) {
		return
	}
	s.best = plan{cost: p.cost, tours: slices.Clone(p.tours)}
	visits := make([]visit, 0, len(s.nodes))
	for i, t := range p.tours {
		visits = append(visits, t.stops...)
		s.best.tours[i].stops = slices.Clip(visits[len(visits)-len(t.stops):])
	}
	if solution := s.solution(p, s.direct); better(solution.Cost, s.reported) {
		s.reported = solution.Cost
		s.improved(vrp.Incumbent{Solution: solution, Constructed: !s.searching, OverPieces: s.pieces})
	}
}
