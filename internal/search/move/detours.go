package move

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// Rounded distances and real roads break the triangle inequality: going by way of
// a customer can be cheaper than going straight, or the only way. A route may then
// stop there with the smallest delivery allowed.

// takeShortcuts adds such a visit for each of the order's options that saves something.
func (m *Mover) takeShortcuts(order int32) {
	for _, o := range m.options {
		if o.Cost < -1e-9*m.Scale && o.Route != nil {
			m.deliver(order, o)
		}
	}
}

// detour looks for a cheaper way round each arc of the route that costs this much or more.
func (m *Mover) detour(r *plan.Route, atLeast float64) {
	// Making room for a stop can drop others, so the route may shrink on the way.
	for at := len(r.Visits) - 1; at >= 0 && !r.Empty(); at = min(at, len(r.Visits)) - 1 {
		if r.Visits[at].Leg < atLeast {
			continue
		}
		from, to := r.Previous(at), r.Visits[at].Node
		via, lowest := int32(0), r.Visits[at].Leg
		for _, near := range [][]int32{m.Near[from], m.Near[to]} {
			for _, order := range near {
				if cost := m.Arc(from, order) + m.Arc(order, to); cost < lowest && m.mayVisit(r, order) {
					via, lowest = order, cost
				}
			}
		}
		if via != 0 {
			m.stopBy(r, at, via)
		}
	}
}

// mayVisit reports whether an order takes one more visit, from this route.
func (m *Mover) mayVisit(r *plan.Route, order int32) bool {
	routes := m.Deliveries[order].Routes
	return len(routes) < m.Nodes[order].MaxVisits && m.Admits(r.Kind, order) && !slices.Contains(routes, r)
}

// stopBy adds a visit with the smallest delivery, if there is room and the order takes one more.
func (m *Mover) stopBy(r *plan.Route, at int, order int32) {
	least := m.Nodes[order].Least
	if !m.mayVisit(r, order) || m.MakeRoom(r, order, least) < least || !m.CanDrive(r) {
		return
	}
	m.Enqueue(order)
	m.borrow(order, least-m.Deliveries[order].Missing)
	m.Insert(r, min(at, len(r.Stops())), order, least)
}
