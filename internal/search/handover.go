package search

import "slices"

// A short order need not be the one that gets a new visit. Another order on its routes, or
// on routes linked to them, can stand in: that one takes part of its load elsewhere, and the
// room flows back. Of many stand-ins one is often much cheaper, though the ruin was far from it.

// handover is a way to serve a short order by moving load of another.
type handover struct {
	// amount of the stand-in leaves the route from, and goes to the option to.
	standIn int32
	amount  int64
	from    *route
	to      option
	// entry is the short order's new visit. It has no route if the room flows to an old one.
	entry option
	cost  float64
}

// linked is a route that can pass room to a short order, by so many links.
type linked struct {
	route *route
	links int
}

// cheapestHandover returns the way to serve all of a need that is cheapest and beats a
// ceiling. It has no stand-in if there is none.
func (s *state) cheapestHandover(need *demand, ceiling float64) handover {
	best := handover{cost: ceiling}
	if s.replacing {
		s.considerReplacing(need, &best)
	}
	if s.pieces {
		return best
	}
	d := &s.deliveries[need.order]
	s.considerStandIns(need.order, d.routes, handover{amount: d.missing}, &best)
	if s.rng.chance(squeezeChance) {
		if entry := s.cheapestEntry(need, best.cost); entry.route != nil && entry.room < need.want {
			s.considerStandIns(need.order, []*route{entry.route}, handover{amount: need.want - entry.room, entry: entry, cost: entry.cost}, &best)
		}
	}
	return best
}

// considerStandIns completes a handover with each order that could pass room to some routes,
// the nearest in the chain first.
func (s *state) considerStandIns(short int32, routes []*route, h handover, best *handover) {
	s.seen++
	s.linked, s.standIns = s.linked[:0], s.standIns[:0]
	for _, r := range routes {
		r.seen, s.linked = s.seen, append(s.linked, linked{route: r})
	}
	for i := 0; i < len(s.linked) && len(s.standIns) < mostStandIns; i++ {
		s.listStandIns(short, s.linked[i], h.amount)
	}
	for _, candidate := range s.standIns {
		if len(s.deliveries[candidate.order].routes) < s.nodes[candidate.order].maxVisits {
			h.standIn, h.from = candidate.order, candidate.route
			s.considerHandover(h, best)
		}
	}
}

// listStandIns adds the orders that could give up an amount on a route, and the routes that they link it to.
func (s *state) listStandIns(short int32, l linked, amount int64) {
	stops := l.route.stops()
	at := s.rng.below(len(stops)) // a long route may have more than are tried
	for range stops {
		if at++; at == len(stops) {
			at = 0
		}
		v := &stops[at]
		if v.node == short || s.movable(v) < amount || len(s.standIns) == mostStandIns {
			continue
		}
		known := false
		for _, other := range s.deliveries[v.node].routes {
			if other.seen == s.seen {
				known = known || other != l.route
			} else if l.links < maxChain {
				other.seen, s.linked = s.seen, append(s.linked, linked{other, l.links + 1})
			}
		}
		if !known {
			s.standIns = append(s.standIns, link{route: l.route, order: v.node})
		}
	}
}

// cheapestEntry returns the cheapest visit on a neighbour's route, whatever room that has.
func (s *state) cheapestEntry(need *demand, ceiling float64) (best option) {
	s.ruleOutOwnRoutes(need)
	near := s.near[need.order]
	for _, neighbour := range near[1:min(reach, len(near))] {
		for _, r := range s.deliveries[neighbour].routes {
			if r.listed == s.listed || !s.admits(r.kind, need.order) {
				continue
			}
			r.listed = s.listed
			if at, cost := s.cheapestGap(r, need.order, ceiling*r.kind.perRate); at >= 0 {
				ceiling = r.kind.rate * cost
				best = option{route: r, at: at, length: len(r.visits), cost: ceiling}
			}
		}
	}
	if best.route != nil {
		best.room = s.room(best.route, need.order, need.want)
	}
	return best
}

// considerReplacing tries the order in the very place of each neighbour, whose visit goes
// elsewhere. That frees time as well as room.
func (s *state) considerReplacing(need *demand, best *handover) {
	near := s.near[need.order]
	for _, neighbour := range near[1:min(replacedReach, len(near))] {
		routes := s.deliveries[neighbour].routes
		if len(routes) != 1 || !s.admits(routes[0].kind, need.order) || slices.Contains(s.deliveries[need.order].routes, routes[0]) {
			continue
		}
		r := routes[0]
		at := r.find(neighbour)
		amount := r.visits[at].quantity
		if s.fines.load == 0 && r.free+amount < need.want {
			continue
		}
		added := s.arcInto(r.previous(at), need.order) + s.arc(need.order, r.visits[at+1].node) - r.visits[at].leg - r.visits[at+1].leg
		cost := r.kind.rate*added + s.loadFine(r, need.want-amount)
		if cost+leastRelocation*s.scale < best.cost && (!s.timed || s.onTimeInstead(r, at, need.order)) {
			entry := option{route: r, at: at, length: len(r.visits) - 1}
			s.considerHandover(handover{standIn: neighbour, amount: amount, from: r, entry: entry, cost: cost}, best)
		}
	}
}

// considerHandover finds where a stand-in's amount goes, and keeps the handover if it is then the best.
func (s *state) considerHandover(h handover, best *handover) {
	if s.deliveries[h.standIn].missing > 0 || h.amount < s.nodes[h.standIn].least {
		return
	}
	listed := len(s.options)
	s.considerNearby(&demand{order: h.standIn, floor: h.amount, want: h.amount, ceiling: best.cost - h.cost})
	for _, o := range s.options[listed:] {
		if h.cost+o.cost < best.cost {
			*best = h
			best.to, best.cost = o, h.cost+o.cost
		}
	}
	s.options = s.options[:listed]
}

// handOver carries out a handover, and reports whether the order got anything.
func (s *state) handOver(order int32, h *handover) bool {
	missing := s.deliveries[order].missing
	s.enqueue(h.standIn)
	s.limit -= s.loadFine(h.from, -h.amount)
	s.adjust(h.from, h.from.find(h.standIn), -h.amount)
	s.deliver(h.standIn, h.to)
	s.full++ // there is room again along the chain
	if h.entry.route != nil {
		s.deliver(order, h.entry)
	} else {
		s.topUp(order)
	}
	return s.deliveries[order].missing < missing
}
