package plan

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/vrp"
)

// These are the loops over the positions of a route, in which the search spends most of its time.

// positionMask covers the low bits of a sort key, which hold a position in a route.
const positionMask = 1<<16 - 1

// cheapestGap returns the position at which a visit adds least to the costs of the arcs,
// and that amount. The costs from the order and to it are by node.
func cheapestGap(r *Route, from, to []float64) (at int, added float64) {
	visits := r.Visits
	if len(visits) > positionMask {
		return cheapestOtherGap(r, from, to, -1)
	}
	// The processor cannot guess which position wins, so this loop has no branch:
	// it takes the least of integers that sort like the costs and end in the position.
	in, best := to[r.Kind.Start], int64(math.MaxInt64)
	for i := range visits {
		v := &visits[i]
		key := int64(math.Float64bits(in + from[v.Node] - v.Leg))
		key ^= int64(uint64(key>>63) >> 1)
		best = min(best, key&^positionMask|int64(i))
		in = to[v.Node]
	}
	at = int(best & positionMask)
	return at, to[r.Previous(at)] + from[visits[at].Node] - visits[at].Leg
}

// cheapestOtherGap is cheapestGap but for one position.
func cheapestOtherGap(r *Route, from, to []float64, but int) (at int, added float64) {
	added = math.Inf(1)
	for i, v := range r.Visits {
		if cost := to[r.Previous(i)] + from[v.Node] - v.Leg; cost <= added && i != but {
			at, added = i, cost
		}
	}
	return at, added
}

// overlook now and then returns a position to pass over, so that a repair does not
// always come out the same. Otherwise it returns one past them all.
func (s *State) overlook(r *Route) int {
	if s.Thorough {
		return len(r.Visits)
	}
	return s.Rand.Below(max(overlookOneIn, 2*len(r.Visits)))
}

// listGaps makes a candidate of each position at which a visit may be within a ceiling,
// with a bound on its cost. None adds less than the cheapest to the costs of the arcs.
func (s *State) listGaps(r *Route, need *Need, from, to []float64, cheapest, ceiling float64, overlooked int) {
	k, d, order, visits := r.Kind, r.Day, need.Order, r.Visits
	s.settle(d)
	n, mayBe := &s.Nodes[order], s.affordable(d, ceiling-k.PerDistance*cheapest)
	hours, service, alone := n.Hours, n.Service, !s.Clustered || len(s.SiteOf(order).Orders) == 1
	if !alone { // it may join a stop, and spare itself or the next visit the service
		hours, service = vrp.Window{End: math.Inf(1)}, 0
	}
	stay := service + n.Unloading*float64(need.Floor)
	idle, detour := d.Duration-d.work, s.LeastDrive(k, cheapest)
	if !s.Thorough && (d.work+stay+detour-k.MostWork > mayBe || k.PerDistance*cheapest+k.PerTime*(service+detour-idle) > ceiling) {
		return // unless times are no multiple of costs, and a detour saves some
	}
	opens, closes := hours.Start+stay-mayBe, hours.End+mayBe
	departure := max(s.upTo(d, r.slot).time.EarliestEnd, r.release) + k.Load(r.Load.Units, 0).Span
	deadline := d.from(r.slot + 1).LatestStart
	for at, next, rate := 0, k.Start, k.PerDistance; at < len(visits); at++ {
		previous, v := next, &visits[at]
		next = v.Node
		added := to[previous] + from[next] - v.Leg
		cost := rate * added
		if cost > ceiling || at == overlooked {
			continue
		}
		head, tail := s.around(r, at, at)
		if tail.LatestStart < opens {
			continue
		}
		if head.EarliestEnd > closes {
			break
		}
		in, out := s.Drive(k, previous, order, to[previous]), s.Drive(k, order, v.Node, from[v.Node])
		delay := in + stay + out - s.Drive(k, previous, v.Node, v.Leg)
		late := d.work + delay - k.MostWork
		if alone {
			ready := max(min(departure, head.LatestStart)+head.Span, head.EarliestEnd)
			due := min(max(deadline, tail.EarliestEnd)-tail.Span, tail.LatestStart)
			start := max(ready+in, hours.Start)
			late = max(late, max(start-hours.End, 0)+max(min(start, hours.End)+stay+out-due, 0))
		}
		if late > mayBe {
			continue
		}
		if late > d.Lateness+model.Grace {
			cost += s.Prices.forLateness(late) - s.Prices.forLateness(d.Lateness)
		}
		if k.PerTime > 0 {
			delay -= stay - service // which options leave out
			cost += k.PerTime * max(delay-idle, min(delay, 0))
		}
		if cost <= ceiling && s.mayAdd(r, at, added, need) {
			s.candidates = append(s.candidates, candidate{at, cost})
		}
	}
}
