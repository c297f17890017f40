package lkh

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// width grows from 0 to 1 while the search finds nothing better.
func (im *improver) width() float64 {
	return min(1, float64(im.stalled)/float64(stuckAfter))
}

// widen makes a size up to twice as large.
func (im *improver) widen(size int) int { return int(float64(size) * (1 + im.width())) }

// neighbourhood chooses some routes near each other and makes a problem of them.
// It returns nil if the plan offers none that LKH-3 could be given.
func (im *improver) neighbourhood() ([]*route, *problem) {
	free := slices.DeleteFunc(slices.Clone(im.routes), func(r *route) bool { return im.busy[r] > 0 })
	if len(free) < 2 {
		free = im.routes
	}
	if len(free) == 0 {
		return nil, nil
	}
	repair := im.random.IntN(2) == 0
	first := im.firstRoute(free, repair)
	centre := first.visits[im.random.IntN(len(first.visits))].Customer
	squeeze := repair && !first.broken && im.excess(0) > 0
	chosen := im.routesNear(centre, first, free, squeeze)

	trips := make([][]vrp.Visit, len(chosen))
	for i, r := range chosen {
		trips[i] = r.visits
	}
	slices.Reverse(trips) // a squeeze joins the last two, which should be the nearest
	vehicles := len(chosen)
	switch {
	case squeeze && im.fitInFewer(chosen):
		vehicles--
	case im.excess(1) == 0 && im.random.IntN(2) == 0:
		vehicles++
	}
	p := newProblem(im.model, im.cut(trips), vehicles)
	if len(p.stops) < 2 || len(p.stops) > im.engine.config.MaxPieces {
		return nil, nil
	}
	p.random = rand.New(rand.NewPCG(im.random.Uint64(), 0))
	p.serviceOnStops = im.random.IntN(2) == 0
	broken, cost := tally(chosen)
	if p.repair = broken > 0 || vehicles < len(chosen); !p.repair {
		p.ceiling, p.solved = cost, !im.timed
	}
	return chosen, p
}

// firstRoute is any route or, for a repair, one that keeps the plan from being
// feasible: a broken one, or a light one when there are too many.
func (im *improver) firstRoute(routes []*route, repair bool) *route {
	draw := func(from []*route) *route { return from[im.random.IntN(len(from))] }
	first := draw(routes)
	if !repair {
		return first
	}
	if broken := slices.DeleteFunc(slices.Clone(routes), func(r *route) bool { return !r.broken }); len(broken) > 0 {
		return draw(broken)
	}
	for i := 0; im.excess(0) > 0 && i < len(routes)/2; i++ {
		if other := draw(routes); other.load < first.load {
			first = other
		}
	}
	return first
}

// routesNear returns first and the routes that pass nearest the centre, roughly.
func (im *improver) routesNear(centre int, first *route, routes []*route, squeeze bool) []*route {
	wanted := 2 + im.random.IntN(im.widen(mostRoutes)-1)
	const tieBreak = 1e-9
	chosen, visits := []*route{first}, len(first.visits)
	for r := range cheapestFirst(routes, func(r *route) float64 {
		nearest := math.Inf(1)
		for _, v := range r.visits {
			nearest = min(nearest, im.apart(centre, v.Customer))
		}
		return (nearest + im.random.Float64()*tieBreak) * (1 + jitter*im.random.ExpFloat64())
	}) {
		enough := len(chosen) >= wanted || len(chosen) >= 2 && visits >= im.widen(mostVisits)
		if squeeze && !im.fitInFewer(chosen) {
			enough = visits >= mostVisitsToSqueeze
		}
		if enough || visits+len(r.visits) > im.engine.config.MaxPieces {
			break
		}
		if r != first {
			chosen, visits = append(chosen, r), visits+len(r.visits)
		}
	}
	return chosen
}

func (im *improver) fitInFewer(routes []*route) bool {
	var load int64
	for _, r := range routes {
		load += r.load
	}
	return im.fewestLoads(load) < int64(len(routes))
}
