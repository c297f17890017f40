package move

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// Greedy repair cannot reach every plan: two visits may be on time only together,
// or an order be best left short. Wandering can reach any, by chance alone. That
// pays on a handful of orders, or when no plan has been found.

func (m *Mover) wanderRate() float64 {
	n := float64(m.Size())
	rate := min(0.5, wandering/(n*n*n))
	if m.Thorough {
		return max(rate, incompleteWandering)
	}
	return rate
}

// wander is recreate with some of its choices left to chance.
func (m *Mover) wander(centre int32, limit float64) bool {
	m.Enqueue(centre)
	m.prepare(math.MaxFloat32)
	wildness := m.Rand.Float()
	for m.Rand.Chance(wildness / 2) {
		m.sketchRoutes(centre)
	}
	for i := range m.Queue {
		m.scatter(m.Queue[i].Order, wildness)
	}
	for i := range m.Queue {
		if (m.Handling || m.Measures > 0) && m.Rand.Chance(wildness) {
			m.shareOut(m.Queue[i].Order)
		}
	}
	for i := range m.Queue {
		switch order := m.Queue[i].Order; {
		case !m.Nodes[order].MayBeLeft() || !m.Rand.Chance(wildness):
			m.serve(order)
		case m.Rand.Coin():
			m.topUp(order)
		}
	}
	return m.finish(limit)
}

// scatter gives an order a few smallest deliveries, anywhere.
func (m *Mover) scatter(order int32, wildness float64) {
	const mostStops, enoughChance = 4, 0.6
	for tries := 0; tries < mostStops && m.Rand.Chance(wildness) && !m.stop.Load(); tries++ {
		if r := m.randomRoute(); r != nil {
			if m.stopBy(r, m.Rand.Below(len(r.Visits)), order); m.Rand.Coin() {
				m.detour(r, 0)
			}
		}
		if m.Deliveries[order].Missing == 0 && m.Rand.Chance(enoughChance) {
			return
		}
	}
}

// shareOut changes the amounts of an order's visits by chance.
func (m *Mover) shareOut(order int32) {
	for _, r := range m.routesOf(order) {
		at := r.Find(order)
		spare := r.Visits[at].Quantity - m.Nodes[order].Least
		choices := spare + min(m.Holds(r, order), m.Deliveries[order].Missing) + 1
		m.Adjust(r, at, min(int64(m.Rand.Float()*float64(choices)), choices-1)-spare)
	}
}

// randomOpening returns an empty route on a new vehicle or in any day, or nil.
func (m *Mover) randomOpening() *plan.Route {
	if m.Reloading && len(m.Days) > 0 && m.Rand.Coin() {
		if d := random.Pick(&m.Rand, m.Days); d.Active > 0 && d.Active < d.Kind.MaxTrips {
			return m.OpenTrip(d, m.Rand.Below(len(d.Trips)+1))
		}
	}
	if k := random.Pick(&m.Rand, m.Ranking); m.Spare[k.Index] > 0 {
		return m.OpenTrip(m.OpenDay(k), 0)
	}
	return nil
}

// randomRoute returns any route in use or a new one, or nil.
func (m *Mover) randomRoute() *plan.Route {
	pick := m.Rand.Below(m.Used + 1)
	for _, r := range m.Routes {
		if !r.Empty() {
			if pick--; pick < 0 {
				return r
			}
		}
	}
	return m.randomOpening()
}

// sketchRoutes opens one route of smallest deliveries, or a few alike: along a route
// in use, or through some orders near the centre.
func (m *Mover) sketchRoutes(centre int32) {
	const copyChance = 0.3
	m.carried = m.carried[:0]
	if r := m.randomRoute(); r != nil && len(r.Stops()) <= mostAtOnce && m.Rand.Chance(copyChance) {
		m.carried = append(m.carried, r.Stops()...)
	}
	near := m.Near[centre][:min(len(m.Near[centre]), reach+2)]
	for tries := 1 + m.Rand.Below(len(near)); tries > 0; tries-- {
		if order := random.Pick(&m.Rand, near); !slices.ContainsFunc(m.carried, func(v model.Visit) bool { return v.Node == order }) {
			m.carried = slices.Insert(m.carried, m.Rand.Below(len(m.carried)+1), model.Visit{Node: order})
		}
	}
	if m.Rand.Coin() { // or their old visits would stay beside the new ones
		for _, v := range m.carried {
			m.withdraw(v.Node)
		}
	}
	for r := m.randomOpening(); r != nil; r = m.OpenTrip(m.OpenDay(r.Kind), 0) {
		for _, v := range m.carried {
			m.stopBy(r, len(r.Stops()), v.Node)
		}
		if r.Empty() || m.Rand.Coin() {
			return
		}
	}
}
