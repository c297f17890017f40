package move

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// A short order need not be the one that gets a new visit. Another order on its routes, or
// on routes linked to them, can stand in: that one takes part of its load elsewhere, which
// makes room along the links. Of many stand-ins one is often much cheaper, though the ruin
// was far from it.

// handover is a way to serve a short order by moving load of another.
type handover struct {
	// amount of the stand-in leaves the route from, and goes to the option to.
	standIn int32
	amount  int64
	from    *plan.Route
	to      plan.Option
	// entry is the short order's new visit. It has no route if an old one gets the room.
	entry plan.Option
	cost  float64
}

// linked is a route that can pass room to a short order, by so many links.
type linked struct {
	route *plan.Route
	links int
}

// cheapestHandover returns the way to serve all of a need that is cheapest and beats a
// ceiling. It has no stand-in if there is none.
func (m *Mover) cheapestHandover(n *need, ceiling float64) handover {
	best := handover{cost: ceiling}
	if m.replacing {
		m.considerReplacing(n, &best)
	}
	d := &m.Deliveries[n.Order]
	if m.Pieces || len(d.Routes) > mostAtOnce {
		return best
	}
	m.considerStandIns(n.Order, d.Routes, handover{amount: d.Missing}, &best)
	if m.Rand.Chance(squeezeChance) {
		if entry := m.cheapestEntry(n, best.cost); entry.Room > 0 {
			if short := n.Want - m.Room(entry.Route, n.Order, n.Want); short > 0 {
				m.considerStandIns(n.Order, []*plan.Route{entry.Route}, handover{amount: short, entry: entry, cost: entry.Cost}, &best)
			}
		}
	}
	return best
}

// considerStandIns completes a handover with each order that could pass room to some routes,
// the nearest in the chain first.
func (m *Mover) considerStandIns(short int32, routes []*plan.Route, h handover, best *handover) {
	m.seen++
	m.linked, m.standIns = m.linked[:0], m.standIns[:0]
	for _, r := range routes {
		r.Seen, m.linked = m.seen, append(m.linked, linked{route: r})
	}
	for i := 0; i < len(m.linked) && len(m.standIns) < mostStandIns; i++ {
		m.listStandIns(short, m.linked[i], h.amount)
	}
	amount := h.amount
	for _, candidate := range m.standIns {
		if len(m.Deliveries[candidate.order].Routes) >= m.Nodes[candidate.order].MaxVisits {
			continue
		}
		if h.standIn, h.from = candidate.order, candidate.route; m.Measures > 0 { // lighter goods must give up more units
			r, weights := h.from, m.Weights(short)
			h.amount = max(amount, r.Load.InTheWay(&r.Kind.Capacity, weights, amount+m.Holds(r, short), m.Weights(h.standIn)))
			if h.amount > m.Movable(&r.Visits[r.Find(h.standIn)]) {
				continue
			}
		}
		m.considerHandover(h, best)
	}
}

// listStandIns adds the orders that could give up an amount on a route, and the routes that they link it to.
func (m *Mover) listStandIns(short int32, l linked, amount int64) {
	stops := l.route.Stops()
	at := m.Rand.Below(len(stops)) // a long route may have more than are tried
	for range stops {
		if at++; at == len(stops) {
			at = 0
		}
		if len(m.standIns) == mostStandIns {
			return
		}
		v := &stops[at]
		if v.Node == short || m.Movable(v) < amount || len(m.Deliveries[v.Node].Routes) > mostAtOnce {
			continue
		}
		known := false
		for _, other := range m.Deliveries[v.Node].Routes {
			if other.Seen == m.seen {
				known = known || other != l.route
			} else if l.links < plan.MaxChain {
				other.Seen, m.linked = m.seen, append(m.linked, linked{other, l.links + 1})
			}
		}
		if !known {
			m.standIns = append(m.standIns, share{l.route, v.Node})
		}
	}
}

// cheapestEntry returns the cheapest visit on a neighbour's route, whatever room that has.
func (m *Mover) cheapestEntry(n *need, ceiling float64) (best plan.Option) {
	m.ruleOutOwnRoutes(n)
	all := m.exactly(n.Order, n.Want, ceiling)
	for _, r := range m.unlisted(nil, m.Nearest(n.Order, reach)) {
		if m.BestPosition(r, &all.Need, &m.found) {
			best, all.Ceiling = m.found, m.found.Cost
		}
	}
	return best
}

// considerReplacing tries the order in the very place of each neighbour, whose visit goes
// elsewhere. That frees time as well as room.
func (m *Mover) considerReplacing(n *need, best *handover) {
	all := n.Need
	for _, neighbour := range m.Nearest(n.Order, replacedReach) {
		routes := m.Deliveries[neighbour].Routes
		if len(routes) != 1 || slices.Contains(m.Deliveries[n.Order].Routes, routes[0]) {
			continue
		}
		r := routes[0]
		at := r.Find(neighbour)
		all.Ceiling = best.cost - leastRelocation*m.Scale
		if cost := m.Replacement(r, at, &all); cost < all.Ceiling {
			entry := plan.Option{Route: r, At: at, Length: len(r.Visits) - 1, Room: n.Want, Overloads: m.Prices.Overload > 0}
			m.considerHandover(handover{standIn: neighbour, amount: r.Visits[at].Quantity, from: r, entry: entry, cost: cost}, best)
		}
	}
}

// considerHandover finds where a stand-in's amount goes, and keeps the handover if it is then the best.
func (m *Mover) considerHandover(h handover, best *handover) {
	if m.Deliveries[h.standIn].Missing > 0 || h.amount < m.Nodes[h.standIn].Least || h.cost+m.stopCost(h.standIn) >= best.cost {
		return
	}
	listed, n := len(m.options), m.exactly(h.standIn, h.amount, best.cost-h.cost)
	m.considerNearby(&n)
	for _, o := range m.options[listed:] {
		if h.cost+o.Cost < best.cost {
			*best = h
			best.to, best.cost = o, h.cost+o.Cost
		}
	}
	m.options = m.options[:listed]
}

// handOver carries out a handover, and reports whether the order got anything.
func (m *Mover) handOver(order int32, h *handover) bool {
	missing := m.Deliveries[order].Missing
	m.Enqueue(h.standIn)
	m.Adjust(h.from, h.from.Find(h.standIn), -h.amount)
	m.deliver(h.standIn, h.to)
	m.ForgetRoom()
	if h.entry.Route != nil {
		m.deliver(order, h.entry)
	} else {
		m.topUp(order)
	}
	return m.Deliveries[order].Missing < missing
}
