package search

import "math"

// positionMask covers the low bits of a sort key, which hold a position in a route.
const positionMask = 1<<11 - 1

// This does not compile unless every position of a tabulated problem fits the mask.
const _ = uint(positionMask - maxTabulated)

// cheapestGap returns the position at which a visit to the order adds least, or
// -1 if that is more than the ceiling. Both are in arc costs, before the
// rate of the vehicle.
func (s *state) cheapestGap(r *route, order int32, ceiling float64) (at int, cost float64) {
	if s.from == nil {
		return s.cheapestMeasuredGap(r, order, ceiling)
	}
	from, to := s.from[order*s.stride:], s.to[order*s.stride:]
	in, visits := to[r.kind.start], r.visits
	overlooked := s.overlook(r)
	if s.timed {
		return s.cheapestTimedGap(r, order, ceiling, overlooked)
	}
	if overlooked < len(visits) {
		at, cost = -1, ceiling
		for i := range visits {
			v := &visits[i]
			if added := in + from[v.node] - v.leg; added <= cost && i != overlooked {
				at, cost = i, added
			}
			in = to[v.node]
		}
		return at, cost
	}
	// The processor cannot guess which position wins, so this loop has no branch:
	// it takes the least of integers that sort like the costs and end in the position.
	best := int64(math.MaxInt64)
	for i := range visits {
		v := &visits[i]
		key := int64(math.Float64bits(in + from[v.node] - v.leg))
		key ^= int64(uint64(key>>63) >> 1)
		best = min(best, key&^positionMask|int64(i))
		in = to[v.node]
	}
	at = int(best & positionMask)
	cost = to[r.previous(at)] + from[visits[at].node] - visits[at].leg
	if cost > ceiling {
		return -1, cost
	}
	return at, cost
}

// overlook now and then returns a position to pass over, so that a repair does not
// always come out the same. Otherwise it returns one past them all.
func (s *state) overlook(r *route) int {
	if s.completing {
		return len(r.visits)
	}
	return s.rng.below(max(overlookOneIn, 2*len(r.visits)))
}

// cheapestTimedGap is cheapestGap among the positions that keep the route on time, or
// are worth a fine. The cost includes that.
func (s *state) cheapestTimedGap(r *route, order int32, ceiling float64, overlooked int) (at int, cost float64) {
	s.schedule(r)
	from, to, hours := s.from[order*s.stride:], s.to[order*s.stride:], s.nodes[order].hours
	fine, affordable := math.Inf(1), grace
	if s.fines.time > 0 {
		fine = s.fines.time * r.kind.perRate
		affordable += later(ceiling, 0)/fine + r.lateness
	}
	opens, closes := hours.earliest-affordable, hours.latest+affordable
	at, cost = -1, ceiling
	for i := range r.gaps {
		g := &r.gaps[i]
		if g.after.latest < opens {
			continue
		}
		if g.before.earliest+g.before.duration > closes {
			break
		}
		v := &r.visits[i]
		added := to[r.previous(i)] + from[v.node] - v.leg
		if added > cost || i == overlooked {
			continue
		}
		if delay := s.delayWith(r, i, order); delay == 0 {
			at, cost = i, added
		} else if added += fine * delay; added < cost {
			at, cost = i, added
		}
	}
	return at, cost
}

// cheapestMeasuredGap is cheapestGap without tables. On a long route it measures
// only the positions at the ends and beside the order's neighbours.
func (s *state) cheapestMeasuredGap(r *route, order int32, ceiling float64) (at int, cost float64) {
	everywhere := len(r.visits) < longRoute || s.timed
	if !everywhere {
		for _, neighbour := range s.near[order] {
			s.neighbourOf[neighbour] = order
		}
	}
	at, cost = -1, ceiling
	previous := r.kind.start
	for i := range r.visits {
		v := &r.visits[i]
		if everywhere || s.neighbourOf[previous] == order || s.neighbourOf[v.node] == order || min(previous, v.node) < s.first {
			if added := s.measureCost(previous, order) + s.measureCost(order, v.node) - v.leg; added <= cost && s.fits(r, i, order) {
				at, cost = i, added
			}
		}
		previous = v.node
	}
	return at, cost
}

func (s *state) fits(r *route, at int, order int32) bool {
	if !s.timed {
		return true
	}
	s.schedule(r)
	return s.delayWith(r, at, order) == 0
}
