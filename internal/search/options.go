package search

import "math"

// option is a way to add a visit to an order.
type option struct {
	route *route // nil for a new one
	kind  *kind  // of a new route
	// at is the position, which holds while the route has this length.
	at, length int
	room       int64
	cost       float64
}

// demand describes the visit that an order needs next.
type demand struct {
	order int32
	// A visit needs room for floor, and has no use for more than want.
	floor, want int64
	// ceiling is the cost that an option must beat: that of the best one to
	// deliver everything, or all that the limit leaves.
	ceiling float64
}

func (s *state) demandOf(order int32) demand {
	n, d := &s.nodes[order], &s.deliveries[order]
	need := demand{order: order, floor: n.least, want: max(d.missing, n.least), ceiling: s.limit - s.cost}
	if later := int64(n.maxVisits - len(d.routes) - 1); !s.optional && later <= d.missing>>s.capacityBits {
		need.floor = max(need.floor, d.missing-later*s.maxCapacity)
	}
	if s.optional && !s.eager {
		need.ceiling = min(need.ceiling, d.owed())
	}
	return need
}

// listOptions looks at the routes just changed and those of the order's
// neighbours, and at all routes only if it must.
func (s *state) listOptions(order int32) {
	need := s.demandOf(order)
	s.options = s.options[:0]
	s.listed++
	for _, r := range s.deliveries[order].routes {
		r.listed = s.listed
	}
	opens := s.considerNewRoute(&need)
	for _, r := range s.touched[max(0, len(s.touched)-30):] {
		if r.listed != s.listed && !r.empty() {
			s.consider(r, &need)
		}
	}
	near := s.near[order]
	if reach := int(neighbours); !s.pieces && !s.timed && len(near) > reach {
		near = near[:reach]
	}
	for _, neighbour := range near[1:] {
		for _, r := range s.deliveries[neighbour].routes {
			if r.listed != s.listed {
				s.consider(r, &need)
			}
		}
	}
	if !opens && len(s.options) == 0 && (s.completing || s.rng.chance(allRate)) || s.rng.chance(anyRate) {
		for _, r := range s.routes {
			if r.free >= need.floor && r.listed != s.listed && !r.empty() {
				s.consider(r, &need)
			}
		}
	}
}

func (s *state) consider(r *route, need *demand) {
	r.listed = s.listed
	if r.free < need.floor && (r.parts == 0 || r.full == s.full) {
		return
	}
	at, cost := s.cheapestGap(r, need.order, need.ceiling)
	if at < 0 {
		return
	}
	if room := s.room(r, need.order, need.want); room >= need.floor {
		s.addOption(option{route: r, at: at, length: len(r.visits), room: room, cost: cost}, need)
	}
}

func (s *state) addOption(o option, need *demand) {
	if s.optional && !s.eager && o.cost >= s.penalty*float64(o.room) {
		return
	}
	if o.room >= need.want {
		need.ceiling = max(min(need.ceiling, o.cost), 0)
	}
	s.options = append(s.options, o)
}

// considerNewRoute reports whether any spare vehicle could serve the order.
func (s *state) considerNewRoute(need *demand) (possible bool) {
	try := func(k *kind) {
		if s.spare[k.index] > 0 && k.capacity >= need.floor && s.tripOnTime(k, need.order) {
			possible = true
			if cost := s.trip(k, need.order); cost <= need.ceiling {
				s.addOption(option{kind: k, room: min(k.capacity, need.want), cost: cost}, need)
			}
		}
	}
	if s.favourite != nil {
		if try(s.favourite); possible {
			return true
		}
	}
	for i := range s.kinds {
		try(&s.kinds[i])
	}
	return possible
}

// reviseOptions brings the options up to date after a visit was added.
func (s *state) reviseOptions(order int32) {
	need, stale := s.demandOf(order), s.options
	s.options = s.options[:0]
	for _, o := range stale {
		if o.route == nil || o.cost > need.ceiling || o.route.empty() {
			continue
		}
		if o.room = s.room(o.route, order, need.want); o.room >= need.floor {
			s.addOption(o, &need)
		}
	}
	s.considerNewRoute(&need)
}

// takeOption removes and returns the first step of the cheapest way to cover a
// need: one option, two, or all those with the lowest cost per unit.
func (s *state) takeOption(need int64) option {
	options := s.options
	for i, o := range options {
		for ; i > 0 && options[i-1].cost*float64(o.room) > o.cost*float64(options[i-1].room); i-- {
			options[i] = options[i-1]
		}
		options[i] = o
	}
	pick := 0
	if options[0].room < need && !s.byRate {
		pick = cheapestCover(options, need)
	}
	taken := options[pick]
	options[pick] = options[len(options)-1]
	s.options = options[:len(options)-1]
	return taken
}

func cheapestCover(byRate []option, need int64) (first int) {
	best, left := 0.0, need
	for i := 0; i < len(byRate) && left > 0; i++ {
		best, left = best+byRate[i].cost, left-byRate[i].room
	}
	if left > 0 {
		return 0
	}
	for i := range byRate {
		a := &byRate[i]
		if a.room >= need {
			if a.cost <= best {
				first, best = i, a.cost
			}
			continue
		}
		for _, b := range byRate[i+1:] {
			if a.room+b.room >= need && a.cost+b.cost < best {
				first, best = i, a.cost+b.cost
			}
		}
	}
	return first
}

// cheapestGap returns the position at which a visit to the order adds least, or
// -1 if that is more than the ceiling. Now and then it overlooks a position.
func (s *state) cheapestGap(r *route, order int32, ceiling float64) (at int, cost float64) {
	from, to := s.rows(r, order)
	in := to[r.kind.start]
	overlooked := s.rng.below(int(blinkEvery))
	if len(r.visits) > int(blinkEvery) {
		overlooked = s.rng.below(len(r.visits))
	}
	if s.timed || overlooked < len(r.visits) {
		at, cost = -1, ceiling
		for i := range r.visits {
			v := &r.visits[i]
			if added := in + from[v.node] - v.leg; added <= cost && (i != overlooked || s.completing) && s.fits(r, i, order) {
				at, cost = i, added
			}
			in = to[v.node]
		}
		return at, cost
	}
	// Which position wins is a guess that the processor gets wrong, so the loop has
	// no branch: it takes the least of integers that sort like the costs.
	const positionBits = 1<<17 - 1
	best := int64(math.MaxInt64)
	for i := range r.visits {
		v := &r.visits[i]
		key := int64(math.Float64bits(in + from[v.node] - v.leg))
		key ^= int64(uint64(key>>63) >> 1)
		best = min(best, key&^positionBits|int64(i))
		in = to[v.node]
	}
	at = int(best & positionBits)
	if cost = to[r.previous(at)] + from[r.visits[at].node] - r.visits[at].leg; cost > ceiling {
		return -1, cost
	}
	return at, cost
}

func (s *state) fits(r *route, at int, order int32) bool {
	if !s.timed {
		return true
	}
	s.schedule(r)
	return s.onTimeWith(r, at, order)
}

// rows returns the costs from an order and to it, for at least the route's nodes.
func (s *state) rows(r *route, order int32) (from, to []float64) {
	if s.from == nil {
		return s.measureRows(r, order)
	}
	return s.from[order*s.stride:], s.to[order*s.stride:]
}

func (s *state) measureRows(r *route, order int32) (from, to []float64) {
	if from, to = s.rowFrom, s.rowTo; s.symmetric {
		to = from
	}
	to[r.kind.start] = s.measureCost(r.kind.start, order)
	for _, v := range r.visits {
		if from[v.node] = s.measureCost(order, v.node); !s.symmetric {
			to[v.node] = s.measureCost(v.node, order)
		}
	}
	return from, to
}
