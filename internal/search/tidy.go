package search

import (
	"math"
	"slices"
)

// Of plans that cost the same, the one with fewer vehicles is better, and then the
// one with fewer visits. Only a cheaper plan is ever reported, so each is tidied first.

// tidied returns a plan that is no dearer, with the vehicles and visits taken out
// that it can do without.
func (s *state) tidied(from *plan) (tidy plan) {
	s.resume(from)
	s.frugal, s.preference = true, nil
	for range tidyEffort / s.size() {
		s.tryTidying(func() { s.ruin(s.randomOrder()) })
	}
	free := s.freeCapacity()
	// Unless they can make further trips, the other vehicles must have room for the load.
	if s.reloading || len(s.in.LockedRoutes) > 0 {
		free = math.Inf(1)
	}
	for _, r := range s.routes {
		leadsDay := !r.empty() && (r.day == nil || r.day.trips[0] == r)
		// To save a fixed cost is the search's business.
		if leadsDay && r.kind.fixed == 0 && !r.kind.isLocked() && free >= float64(r.kind.capacity) {
			s.tryTidying(func() { s.dissolve(r) })
		}
	}
	for order := s.first; int(order) < len(s.nodes); order++ {
		if visits := len(s.deliveries[order].routes); visits > 1 && visits <= longestDissolved && s.hasFreeVisit(order) {
			s.tryTidying(func() { s.withdraw(order) })
		}
	}
	s.snapshot(&tidy)
	return tidy
}

// hasFreeVisit reports whether one of an order's visits adds no driving cost, so that
// nothing has pressed the search to do without it.
func (s *state) hasFreeVisit(order int32) bool {
	return slices.ContainsFunc(s.deliveries[order].routes, func(r *route) bool {
		at := r.find(order)
		detour := r.visits[at].leg + r.visits[at+1].leg
		return !better(r.kind.rate*s.arc(r.previous(at), r.visits[at+1].node), r.kind.rate*detour)
	})
}

// dissolve frees a route's vehicle, by moving its trips or queueing its orders.
func (s *state) dissolve(r *route) {
	switch {
	case s.reloading && r.day.active <= longestDissolved:
		for d := r.day; len(d.trips) > 0; {
			s.loose = append(s.loose, d.trips[0])
			s.unhitch(d.trips[0])
		}
		s.placeLoose()
	case !s.reloading && len(r.stops()) <= longestDissolved:
		s.remove(r, 0, len(r.stops()))
	}
}

// tryTidying repairs a change, and keeps it if the plan is then cheaper, or no dearer
// and no less tidy.
func (s *state) tryTidying(change func()) {
	before, rounding := s.cost, 1e-13*math.Abs(s.cost)
	change()
	if !s.recreate(before+rounding) || !better(s.cost, before) && s.messier() {
		s.undo()
		return
	}
	s.commit()
}

// messier reports whether the changes since the last commit add vehicles, or keep
// their number and add visits.
func (s *state) messier() bool {
	vehicles, visits := 0, 0
	for _, h := range s.hires {
		if !h.kind.isLocked() {
			vehicles += h.count
		}
	}
	for _, r := range s.touched {
		visits += s.countVisits(r.stops()) - s.countVisits(r.saved.stops())
	}
	return vehicles > 0 || vehicles == 0 && visits > 0
}

// countVisits counts pieces in a row as one.
func (p *problem) countVisits(stops []visit) (count int) {
	for i, v := range stops {
		if i == 0 || !p.oneVisit(stops[i-1].node, v.node) {
			count++
		}
	}
	return count
}
