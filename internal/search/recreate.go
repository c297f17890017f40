package search

import (
	"cmp"
	"math"
	"slices"
)

// repair holds the choices and scratch space of one pass of recreate.
type repair struct {
	// limit is the cost above which the pass is of no use.
	limit float64
	// byRate picks the lowest cost per unit and not the cheapest way to cover an order.
	byRate bool
	// preference lists the kinds to try in turn for a new route. If none will do,
	// the cheapest is taken.
	preference []int
	// softness, from 0 to 1, is how far fixed costs are charged by the load.
	softness float64
	// eager serves optional orders even at a loss, which later ones may make up.
	eager bool
	// farSighted also tries distant routes with room, whose long arcs may pass close by.
	farSighted bool
	// completing is set while mandatory orders may be short, at a price.
	completing bool
	barredOrder int32
barredRoute *route
	options    []option
	carried []visit
	// repaired holds the orders that the last rebuild had to serve.
	repaired []int32
}

// recreate serves the queued orders, each in the cheapest way at the time. It
// gives up, and returns false, as soon as the cost is sure to pass the limit.
func (s *state) recreate(limit float64) bool {
	s.prepare(limit)
	owed := 0.0
	for i := range s.queue {
		order := s.queue[i].order
		s.serve(order)
		if owed += s.deliveries[order].owed(); s.cost+owed > s.limit {
			return false
		}
	}
	return s.finish(limit)
}

func (s *state) prepare(limit float64) {
	s.full++
	s.limit, s.byRate = limit, s.rng.chance(byRateRate)
	if s.sparse {
		s.limit += 2 * s.blocked // a later visit may replace a blocked arc
	}
	if s.mixedFleet() || s.softness > 0 {
		s.limit += s.maxFixed + s.softness*gather*s.scale/8 // refit may save this much
	}
	s.eager = s.completing || s.optional && s.rng.chance(0.3)
	s.farSighted = s.from != nil && s.rng.chance(anyRate)
	s.rankQueue()
}

// finish makes the touched routes fit to keep, adds the penalties for what is
// still missing, and reports whether the plan is then within the limit.
func (s *state) finish(limit float64) bool {
	if s.mixedFleet() {
		s.refit()
	}
	if s.timed || s.sparse {
		for _, r := range s.touched {
			s.mend(r)
		}
	}
	for _, q := range s.queue {
		s.cost += s.deliveries[q.order].owed()
	}
	if s.softness > 0 {
		limit += s.discountGained()
	}
	return s.cost <= limit
}

// rankQueue puts the queue in one of several orders.
func (s *state) rankQueue() {
	depot, pick := s.kinds[0].start, s.rng.float()*(wRandom+wBig+wFar+wNear)
	if pick < wRandom {
		shuffle(&s.rng, s.queue)
		return
	}
	pick -= wRandom
	for i := range s.queue {
		switch q := &s.queue[i]; {
		case pick < wBig:
			q.rank = -float64(s.deliveries[q.order].missing)
		case pick < wBig+wFar:
			q.rank = -s.arc(depot, q.order)
		default:
			q.rank = s.arc(depot, q.order)
		}
	}
	if len(s.queue) > 64 {
		slices.SortFunc(s.queue, func(a, b queued) int { return cmp.Compare(a.rank, b.rank) })
		return
	}
	// Without a call for each comparison, this is several times faster on a short queue.
	for i, q := range s.queue {
		for ; i > 0 && s.queue[i-1].rank > q.rank; i-- {
			s.queue[i] = s.queue[i-1]
		}
		s.queue[i] = q
	}
}

// serve delivers as much as it can of what an order is missing.
func (s *state) serve(order int32) {
	d := &s.deliveries[order]
	s.topUp(order)
	for fresh := false; d.missing > 0 && len(d.routes) < s.nodes[order].maxVisits; {
		if fresh = !fresh || len(s.options) == 0; fresh {
			s.listOptions(order)
		} else {
			s.reviseOptions(order)
		}
		if len(s.options) == 0 {
			if fresh {
				return
			}
			continue
		}
		if !s.deliver(order, s.takeOption(d.missing)) && fresh {
			return
		}
		if d.missing == 0 {
			s.takeShortcuts(order)
		}
	}
}

// topUp adds to the visits that an order already has, which costs nothing.
func (s *state) topUp(order int32) {
	d := &s.deliveries[order]
	for i := 0; i < len(d.routes) && d.missing > 0; i++ {
		r := d.routes[i]
		if room := s.makeRoom(r, order, d.missing); room > 0 {
			s.adjust(r, r.find(order), room)
		}
	}
}

// deliver makes a new visit as large as it can be. A remainder below the smallest
// delivery is made up from the order's other visits.
func (s *state) deliver(order int32, o option) bool {
	r, at := o.route, o.at
	least, missing := s.nodes[order].least, s.deliveries[order].missing
	if r == nil {
		r = s.open(o.kind)
	}
	quantity := s.makeRoom(r, order, max(missing, least))
	if quantity < least || r.empty() && s.spare[r.kind.index] == 0 {
		return false
	}
	if o.route != nil && len(r.visits) != o.length {
		if at, _ = s.cheapestGap(r, order, math.Inf(1)); at < 0 {
			return false
		}
	}
	if o.cost > s.blocked/2 {
		quantity = least // leave room for a way round
	}
	if quantity > missing {
		s.borrow(order, quantity-missing)
	}
	s.insert(r, at, order, quantity)
	if o.cost > s.blocked/2 {
		s.detour(r, s.blocked)
		s.topUp(order)
	}
	return true
}

// borrow takes an amount back from an order's visits, and leaves each its
// smallest delivery. That works while the order has fewer visits than it may.
func (s *state) borrow(order int32, amount int64) {
	for _, r := range s.deliveries[order].routes {
		at := r.find(order)
		if taken := min(amount, r.visits[at].quantity-s.nodes[order].least); taken > 0 {
			s.adjust(r, at, -taken)
			amount, r.full = amount-taken, 0
		}
	}
}

