package search

import "math"

// serve delivers as much as it can of what an order is missing.
func (s *state) serve(order int32) {
	d := &s.deliveries[order]
	s.topUp(order)
	s.options = s.options[:0]
	for d.missing > 0 && len(d.routes) < s.nodes[order].maxVisits {
		if len(s.options) > 0 {
			s.reviseOptions(order)
		}
		fresh := len(s.options) == 0
		if fresh {
			s.listOptions(order)
		}
		if len(s.options) == 0 || !s.deliver(order, s.takeOption(d.missing)) && fresh {
			return
		}
	}
	s.takeShortcuts(order)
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
