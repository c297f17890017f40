package search

import "math"

// mostVisitsAtOnce bounds the work on one order between two looks at the clock.
const mostVisitsAtOnce = 256

// serve delivers as much as it can of what an order is missing. It reports whether
// it broke off after many visits.
func (s *state) serve(order int32) (unfinished bool) {
	d := &s.deliveries[order]
	s.topUp(order)
	s.options = s.options[:0]
	for visits := 0; d.missing > 0 && len(d.routes) < s.nodes[order].maxVisits; visits++ {
		if visits == mostVisitsAtOnce {
			return true
		}
		if !s.addVisit(order) {
			return false
		}
	}
	s.takeShortcuts(order)
	return false
}

// addVisit takes one step towards serving an order, and reports whether another is worth trying.
func (s *state) addVisit(order int32) bool {
	need := s.demandOf(order)
	if s.daily {
		s.options = s.options[:0] // a visit changes what fits all through its day
	} else if len(s.options) > 0 {
		s.reviseOptions(&need)
	}
	fresh := len(s.options) == 0
	if fresh {
		s.listOptions(&need)
	}
	o, cover := s.takeOption(s.deliveries[order].missing)
	if s.handing && (s.replacing || !s.pieces) {
		if h := s.cheapestHandover(&need, min(cover, need.ceiling)); h.standIn != 0 {
			s.options = s.options[:0]
			return s.handOver(order, &h)
		}
	}
	return o.room > 0 && (s.deliver(order, o) || !fresh)
}

// topUp adds to the visits that an order already has, which costs no driving.
func (s *state) topUp(order int32) {
	d := &s.deliveries[order]
	for i := 0; i < len(d.routes) && d.missing > 0; i++ {
		r := d.routes[i]
		if room := s.makeRoom(r, order, s.worthAdding(r, order)); room > 0 {
			s.adjust(r, r.find(order), room)
		}
	}
	if s.daily && d.missing > 0 {
		s.trade(order)
	}
}

// deliver makes a new visit as large as it can be. A remainder below the smallest
// delivery is made up from the order's other visits.
func (s *state) deliver(order int32, o option) bool {
	r, at := o.route, o.at
	least, missing := s.nodes[order].least, s.deliveries[order].missing
	want := max(missing, least)
	if s.daily {
		want = min(want, o.room) // there may be no time for more
	}
	if o.day != nil {
		d := s.realDay(o.day)
		r, at = s.openTrip(d, min(o.at, len(d.trips))), 0
	} else if r == nil {
		r = s.open(o.kind)
	}
	quantity := s.makeRoom(r, order, want)
	if quantity < want && s.fines.load > 0 {
		quantity, s.limit = want, s.limit-s.loadFine(r, want)
	}
	if quantity < least || !s.canDrive(r) {
		return false
	}
	if o.route != nil && len(r.visits) != o.length {
		at = s.positionFor(r, order, quantity)
		if at < 0 {
			return false
		}
	}
	blocked := s.sparse && r.visits[at].leg < s.blocked && max(s.arc(r.previous(at), order), s.arc(order, r.visits[at].node)) == s.blocked
	if blocked {
		quantity = least // leave room for a way round
	}
	if quantity > missing {
		s.borrow(order, quantity-missing)
	}
	if s.fines.time > 0 && !r.empty() {
		s.schedule(r)
		s.limit -= s.fines.time * s.delayWith(r, at, order)
	}
	s.insert(r, at, order, quantity)
	if blocked {
		s.detour(r, s.blocked)
		s.topUp(order)
	} else if s.daily && quantity < missing {
		s.trade(order)
	}
	return true
}

// positionFor returns the cheapest position for a visit that the route has room for, or -1.
func (s *state) positionFor(r *route, order int32, quantity int64) int {
	if !s.daily {
		at, _ := s.cheapestGap(r, order, math.Inf(1))
		return at
	}
	if r.empty() {
		return 0
	}
	need := demand{order: order, floor: quantity, want: quantity, ceiling: math.Inf(1), newStop: s.spareStops(order) > 0}
	if o := s.cheapestStop(r, &need); o.room > 0 {
		return o.at
	}
	return -1
}

// borrow takes an amount back from an order's visits, and leaves each its
// smallest delivery. That works while the order has fewer visits than it may.
func (s *state) borrow(order int32, amount int64) {
	for _, r := range s.deliveries[order].routes {
		at := r.find(order)
		if taken := min(amount, r.visits[at].quantity-s.nodes[order].least); taken > 0 {
			s.adjust(r, at, -taken)
			amount, r.full, r.probed = amount-taken, 0, 0
		}
	}
}
