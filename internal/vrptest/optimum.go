package vrptest

import (
	"math"
	"math/bits"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Optimum returns the cheapest plan in which no route visits a customer twice,
// and whether there is one. Only where costs or times break the triangle
// inequality can a second visit do better. It knows the rules in [All], and
// [DayOptimum] knows the others too.
//
// It tries every load on every vehicle, so the work grows with the square of the
// product of the demands, and with the factorial of the number of customers.
func Optimum(in *vrp.Instance) (vrp.Solution, bool) {
	return OptimumOverPieces(in, units(in))
}

// units cuts each open demand into pieces of one.
func units(in *vrp.Instance) (pieces [][]int64) {
	for _, open := range in.OpenDemands() {
		pieces = append(pieces, slices.Repeat([]int64{1}, int(open)))
	}
	return pieces
}

// OptimumOverPieces is [Optimum] when each visit must deliver whole pieces,
// given by customer. Pieces delivered together are one visit.
func OptimumOverPieces(in *vrp.Instance, pieces [][]int64) (vrp.Solution, bool) {
	e := exhaustive{in: in, best: map[state]step{}}
	for i := range in.Customers {
		e.orders = append(e.orders, stagesOf(in, i, pieces[i]))
	}
	for i := range in.VehicleTypes {
		e.tours = append(e.tours, cheapestTours(in, i))
	}
	solution := vrp.Solution{Cost: e.complete(state{})}
	if math.IsInf(solution.Cost, 1) {
		return vrp.Solution{}, false
	}
	for at := (state{}); e.firstOpen(at) >= 0; at = e.best[at].next {
		if step := e.best[at]; step.tour != nil {
			route := vrp.Route{VehicleType: step.tour.vehicleType}
			for _, c := range step.tour.customers {
				quantity := e.orders[c][at.stage[c]].left - e.orders[c][step.next.stage[c]].left
				route.Visits = append(route.Visits, vrp.Visit{Customer: c, Quantity: quantity})
			}
			solution.Routes = append(solution.Routes, route)
		}
	}
	return solution, true
}

// exhaustive is dynamic programming that adds one route at a time.
type exhaustive struct {
	in     *vrp.Instance
	orders [][]stage // by customer
	tours  [][]tour  // by vehicle type and set of customers
	best   map[state]step
}

// state is all that the routes so far mean for those to come. Its arrays bound
// the customers and vehicle types.
type state struct {
	stage  [8]uint16 // by customer
	used   [6]uint8  // by vehicle type, where it is limited
	closed uint16    // the first so many customers get nothing more
}

// step is the best way on from a state: a tour, or giving up on a customer.
type step struct {
	cost float64 // to the end
	tour *tour
	next state
}

// firstOpen returns the first customer who may yet get something, or -1.
func (e *exhaustive) firstOpen(at state) int {
	for c := int(at.closed); c < len(e.orders); c++ {
		if e.orders[c][at.stage[c]].left > 0 {
			return c
		}
	}
	return -1
}

// complete returns the least cost of finishing a plan. As the order of routes
// does not matter, the next one may as well serve the first open customer.
func (e *exhaustive) complete(at state) float64 {
	first := e.firstOpen(at)
	if first < 0 {
		return 0
	}
	if known, ok := e.best[at]; ok {
		return known.cost
	}
	best := step{cost: math.Inf(1)}
	if penalty := e.in.UnservedPenalty; penalty != nil {
		best.next = at
		best.next.closed = uint16(first + 1)
		best.cost = *penalty*e.in.Amount(e.orders[first][at.stage[first]].left) + e.complete(best.next)
	}
	for i := range e.in.VehicleTypes {
		kind, next := &e.in.VehicleTypes[i], at
		if kind.Count != nil {
			if int(at.used[i]) >= *kind.Count {
				continue
			}
			next.used[i]++
		}
		for set := 1 << first; set < len(e.tours[i]); set += 2 << first {
			if tour := &e.tours[i][set]; tour.customers != nil {
				e.tryLoads(tour, uint(set), kind.Capacity, next, &best)
			}
		}
	}
	e.best[at] = best
	return best.cost
}

// tryLoads tries every way of sharing room among a set of the tour's customers.
func (e *exhaustive) tryLoads(tour *tour, set uint, room int64, at state, best *step) {
	if set == 0 {
		if cost := tour.cost + e.complete(at); cost < best.cost {
			*best = step{cost, tour, at}
		}
		return
	}
	c := bits.TrailingZeros(set)
	now := e.orders[c][at.stage[c]]
	for _, next := range now.next {
		if quantity := now.left - e.orders[c][next].left; quantity <= room {
			at.stage[c] = next
			e.tryLoads(tour, set&(set-1), room-quantity, at, best)
		}
	}
}
