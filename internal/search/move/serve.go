package move

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// serve delivers as much as it can of what an order is missing.
func (m *Mover) serve(order int32) {
	d := &m.Deliveries[order]
	m.topUp(order)
	m.options = m.options[:0]
	for d.Missing > 0 && len(d.Routes) < m.Nodes[order].MaxVisits {
		if !m.addVisit(order) || m.stop.Load() {
			return
		}
	}
	m.takeShortcuts(order)
}

// addVisit takes one step towards serving an order, and reports whether another is worth trying.
func (m *Mover) addVisit(order int32) bool {
	n := m.needOf(order)
	if len(m.options) > 0 {
		m.reviseOptions(&n)
	}
	fresh := len(m.options) == 0
	if fresh {
		m.listOptions(&n)
	}
	o, cover := m.takeOption(m.Deliveries[order].Missing)
	if m.handing && (m.replacing || !m.Pieces) {
		if h := m.cheapestHandover(&n, min(cover, n.Ceiling)); h.standIn != 0 {
			m.options = m.options[:0]
			return m.handOver(order, &h)
		}
	}
	return o.Room > 0 && (m.deliver(order, o) || !fresh)
}

// topUp adds to the visits that an order already has, which costs no driving.
func (m *Mover) topUp(order int32) {
	d, price := &m.Deliveries[order], math.Inf(1)
	if m.Optional && !m.eager {
		price = m.Nodes[order].Penalty
	}
	for i := max(0, len(d.Routes)-mostAtOnce); i < len(d.Routes) && d.Missing > 0; i++ {
		r := d.Routes[i]
		if room := m.MakeRoom(r, order, m.WorthAdding(r, order, price)); room > 0 {
			m.Adjust(r, r.Find(order), room)
		}
	}
	m.trade(order)
}

// deliver makes a new visit, and reports whether it could. A remainder below the smallest
// delivery is made up from the order's other visits.
func (m *Mover) deliver(order int32, o plan.Option) bool {
	r, at := o.Route, o.At
	least, missing := m.Nodes[order].Least, m.Deliveries[order].Missing
	if r == nil {
		r, at = m.OpenTrip(o.Day, o.At), 0
	}
	if !m.mayVisit(r, order) { // a way round a blocked arc may have gone there meanwhile
		return false
	}
	quantity := min(max(missing, least), o.Room)
	if room := m.MakeRoom(r, order, quantity); !o.Overloads {
		quantity = room
	}
	if quantity < least || !m.CanDrive(r) {
		return false
	}
	if r.Empty() {
		at = 0
	} else if len(r.Visits) != o.Length { // making room has dropped a visit
		n := m.exactly(order, quantity, math.Inf(1))
		if !m.BestPosition(r, &n.Need, &o) {
			return false
		}
		at = o.At
	}
	blocked := m.Sparse && r.Visits[at].Leg < m.Blocked && max(m.Arc(r.Previous(at), order), m.Arc(order, r.Visits[at].Node)) == m.Blocked
	if blocked {
		quantity = least // leave room for a way round
	}
	m.borrow(order, quantity-missing)
	m.Insert(r, at, order, quantity)
	if blocked {
		m.detour(r, m.Blocked)
		m.topUp(order)
	} else {
		m.trade(order)
	}
	return true
}

// borrow takes an amount, if that is any, back from an order's visits, and leaves each its
// smallest delivery. That works while the order has fewer visits than it may.
func (m *Mover) borrow(order int32, amount int64) {
	for i, routes := 0, m.Deliveries[order].Routes; amount > 0 && i < len(routes); i++ {
		r := routes[i]
		at := r.Find(order)
		if taken := min(amount, r.Visits[at].Quantity-m.Nodes[order].Least); taken > 0 {
			m.Adjust(r, at, -taken)
			m.ForgetRoom()
			amount -= taken
		}
	}
}
