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

	"github.com/splitroute/splitroute/vrp"
)

// Engine is the native [vrp.Engine].
type Engine struct{}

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
	if len(p.refused) > 0 {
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
	p.findNeighbours(ctx)
	if ctx.Err() != nil {
		return &vrp.NoPlanError{}
	}
	var release func() bool
	s.budget, release = newBudget(ctx, options)
	defer release()
	if err := s.construct(options.Initial); err != nil {
		return err
	}
	s.improve(options.StallLimit)
	return nil
}
