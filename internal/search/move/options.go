package move

import (
	"math"
	"math/bits"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// need describes the visit that an order needs next. Its ceiling is the cost of the best
// option to deliver everything, or all that the limit leaves.
type need struct {
	plan.Need
	// thrifty says that the order is served only where that costs less than its penalty.
	thrifty bool
	// barred is a route that the order may not go straight back to, or nil.
	barred *plan.Route
}

func (m *Mover) needOf(order int32) need {
	node, d := &m.Nodes[order], &m.Deliveries[order]
	n := m.exactly(order, max(d.Missing, node.Least), m.limit-m.Added()-m.HandlingCost(order, d.Missing))
	n.Floor = node.Least
	optional := m.Optional && node.MayBeLeft()
	// The visits that it may still get must be able to bring the rest. The shift spares a division.
	if later := int64(node.MaxVisits - len(d.Routes) - 1); !optional && later <= d.Missing>>bits.Len64(uint64(m.MaxCapacity)>>1) {
		n.Floor = max(n.Floor, d.Missing-later*m.MaxCapacity)
	}
	if optional {
		n.Ceiling = m.limit - m.Added()
		if n.thrifty = !m.eager; n.thrifty {
			n.Ceiling = min(n.Ceiling, d.Owed())
		}
	}
	return n
}

// exactly returns the need for a visit of just so much.
func (m *Mover) exactly(order int32, amount int64, ceiling float64) need {
	return need{Need: plan.Need{Order: order, Floor: amount, Want: amount, Ceiling: ceiling, NewStop: !m.Rationed || m.SpareStops(order) > 0}}
}

// listOptions looks at the routes nearby, and at all routes only if it must.
func (m *Mover) listOptions(n *need) {
	m.options = m.options[:0]
	if n.Order == m.barred.order {
		n.barred, m.barred = m.barred.route, share{}
	}
	opens := m.considerNearby(n)
	m.considerMates(n)
	switch {
	case m.noHiring && m.Prices.Overload > 0: // the order's neighbours may have lost their route with it
		m.considerAll(n, math.MinInt64)
	case !opens && len(m.options) == 0 && (m.Thorough || m.Rand.Coin()):
		m.considerAll(n, n.Floor)
	case m.farSighted:
		m.considerAll(n, n.Want)
	}
}

// considerNearby looks at the routes just changed, those of the order's neighbours and new
// trips. It reports whether a new trip may be possible.
func (m *Mover) considerNearby(n *need) (opens bool) {
	m.ruleOutOwnRoutes(n)
	// Without days to look through, a new trip is quick to price, and it lowers the ceiling.
	opens = !m.Reloading && m.considerNewTrips(n)
	for _, r := range m.unlisted(m.Touched[max(0, len(m.Touched)-mostTouched):], m.Nearest(n.Order, m.reach)) {
		m.consider(r, n)
	}
	return opens || m.Reloading && m.considerNewTrips(n)
}

// unlisted lists some routes and then those of some orders, as far as they are not listed yet,
// and up to mostAtOnce. The list is valid until the next.
func (m *Mover) unlisted(routes []*plan.Route, orders []int32) []*plan.Route {
	// The processor cannot guess which routes are new, so they are counted without a branch.
	listed, count := m.listed, 0
	for i := 0; ; i++ {
		for _, r := range routes[max(0, len(routes)-(mostAtOnce-count)):] {
			isNew := 0
			if r.Listed != listed {
				isNew = 1
			}
			m.nearby[count], r.Listed, count = r, listed, count+isNew
		}
		if i == len(orders) {
			return m.nearby[:count]
		}
		routes = m.Deliveries[orders[i]].Routes
	}
}

// routesOf returns an order's routes or, of very many, the newest.
func (m *Mover) routesOf(order int32) []*plan.Route {
	routes := m.Deliveries[order].Routes
	return routes[max(0, len(routes)-mostAtOnce):]
}

// ruleOutOwnRoutes begins a listing, without the routes that the order is on or barred from.
func (m *Mover) ruleOutOwnRoutes(n *need) {
	m.listed++
	for _, r := range m.Deliveries[n.Order].Routes {
		r.Listed = m.listed
	}
	if n.barred != nil {
		n.barred.Listed = m.listed
	}
}

// considerMates looks at the routes that stop at the order's site, which a crowd
// may keep out of its neighbours.
func (m *Mover) considerMates(n *need) {
	if m.Rationed && m.SiteOf(n.Order).Rationed {
		for _, r := range m.unlisted(nil, m.SiteOf(n.Order).Orders) {
			m.consider(r, n)
		}
	}
}

// considerAll looks at every route with so much room or, of very many, at a run of them.
func (m *Mover) considerAll(n *need, free int64) {
	routes, most := m.Routes, mostAtOnce
	if m.Thorough && !m.Nodes[n.Order].MayBeLeft() {
		most *= 8
	}
	if len(routes) > most {
		routes = routes[m.Rand.Below(len(routes)-most+1):][:most]
	}
	for _, r := range routes {
		if r.Listed != m.listed && r.Free() >= free {
			m.consider(r, n)
		}
	}
}

func (m *Mover) consider(r *plan.Route, n *need) {
	if !r.Empty() && m.BestInsertion(r, &n.Need, &m.found) {
		m.addOption(&m.found, n)
	}
}

func (m *Mover) addOption(o *plan.Option, n *need) {
	if n.thrifty && o.Cost+m.HandlingCost(n.Order, o.Room) >= m.Nodes[n.Order].Penalty*float64(o.Room) {
		return
	}
	if o.Room >= n.Want {
		n.Ceiling = max(min(n.Ceiling, o.Cost), 0)
	}
	m.options = append(m.options, *o)
}

// considerNewTrips adds the best new trip on each type of vehicle, or on the preferred
// type alone if that has one. It reports whether there may be any, at whatever cost.
func (m *Mover) considerNewTrips(n *need) (possible bool) {
	for _, k := range m.preference {
		if (m.Spare[k.Index] > 0 || k.MaxTrips > 1) && m.FullLoad(k, n.Order) >= n.Floor {
			if m.considerTripsOf(k.Type, n) {
				return true
			}
			break
		}
	}
	return m.considerTripsOf(plan.AnyType, n) || m.noHiring
}

func (m *Mover) considerTripsOf(vehicleType int, n *need) (possible bool) {
	listed := len(m.options)
	trips, possible := m.NewTrips(m.options, &n.Need, m.fleet(vehicleType))
	m.options = trips[:listed]
	for i := listed; i < len(trips); i++ {
		m.addOption(&trips[i], n)
	}
	return possible
}

func (m *Mover) fleet(vehicleType int) plan.Fleet {
	return plan.Fleet{Type: vehicleType, Spare: !m.noHiring}
}

// reviseOptions prices the same routes again, after a visit was added.
func (m *Mover) reviseOptions(n *need) {
	stale := m.options
	m.options = m.options[:0]
	for _, o := range stale {
		if o.Route != nil && o.Cost <= n.Ceiling {
			m.consider(o.Route, n)
		}
	}
	m.considerNewTrips(n)
}
