package search

import "slices"

// Rounded distances and real roads break the triangle inequality: going by way of
// a customer can be cheaper than going straight, or the only way. A route may then
// stop there with the smallest delivery allowed.

// takeShortcuts adds such a visit for each of the order's options that saves something.
func (s *state) takeShortcuts(order int32) {
	for _, o := range s.options {
		if o.cost < -1e-9*s.scale && len(s.deliveries[order].routes) < s.nodes[order].maxVisits {
			s.deliver(order, o)
		}
	}
}

// detour looks for a cheaper way round each arc of the route that costs this much or more.
func (s *state) detour(r *route, atLeast float64) {
	// Making room for a stop can drop others, so the route may shrink on the way.
	for at := len(r.visits) - 1; at >= 0 && !r.empty(); at = min(at, len(r.visits)) - 1 {
		if r.visits[at].leg < atLeast {
			continue
		}
		from, to := r.previous(at), r.visits[at].node
		via, lowest := int32(0), r.visits[at].leg
		for _, near := range [][]int32{s.near[from], s.near[to]} {
			for _, order := range near {
				served := s.deliveries[order].routes
				if cost := s.arc(from, order) + s.arc(order, to); cost < lowest && len(served) < s.nodes[order].maxVisits && !slices.Contains(served, r) {
					via, lowest = order, cost
				}
			}
		}
		if via != 0 {
			s.stopBy(r, at, via)
		}
	}
}

// stopBy adds a visit with the smallest delivery, if there is room and the order takes one more.
func (s *state) stopBy(r *route, at int, order int32) {
	n, d := &s.nodes[order], &s.deliveries[order]
	if len(d.routes) >= n.maxVisits || slices.Contains(d.routes, r) || s.makeRoom(r, order, n.least) < n.least {
		return
	}
	if !s.canDrive(r) || !s.admits(r.kind, order) {
		return
	}
	s.enqueue(order)
	if d.missing < n.least {
		s.borrow(order, n.least-d.missing)
	}
	s.insert(r, min(at, len(r.stops())), order, n.least)
}
