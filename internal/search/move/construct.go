package move

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
)

// Construct replaces the plan with trips for the most economical kinds of vehicle in turn:
// full loads, and what savings joins of the rest. Each trip is filled up with parts of orders
// nearby, and goes where it adds least. [Mover.Repair] must follow.
func (m *Mover) Construct() {
	m.begin()
	m.preference = nil
	types := map[int]bool{}
	for _, k := range m.Ranking {
		if !types[k.Type] && len(types) < savingsTypes && !m.stop.Load() {
			types[k.Type] = true
			m.dispatchAll(k)
		}
	}
	m.mend()
	m.conclude(!m.stop.Load())
}

// proposal is a trip that may be sent so many times.
type proposal struct {
	stops []model.Visit
	times int64
	// worth is its load times its length. A large vehicle saves most where that is high.
	worth float64
}

func (m *Mover) dispatchAll(k *model.Kind) {
	var proposals []proposal
	propose := func(stops []model.Visit, times int64) {
		load := 0.0
		for _, v := range stops {
			load += float64(v.Quantity)
		}
		proposals = append(proposals, proposal{stops, times, load * (m.Outline(k, stops, k.End).Distance + m.Scale)})
	}
	rest := make([]int64, len(m.Nodes))
	for order := range m.Orders {
		n, d, load := &m.Nodes[order], &m.Deliveries[order], m.FullLoad(k, order)
		if load < n.Least {
			continue
		}
		// Full loads must leave the order a visit for the rest, and enough to fill it.
		loads := max(d.Missing-n.Least, 0) / load
		if len(d.Routes)+int(loads) >= n.MaxVisits || d.Missing-loads*load > load || m.SiteOf(order).Rationed && loads > 0 {
			continue
		}
		if rest[order] = d.Missing - loads*load; loads > 0 {
			propose([]model.Visit{{Node: order, Quantity: load}}, loads)
		}
	}
	for _, stops := range m.savings(k, rest) {
		propose(stops, 1)
	}
	slices.SortStableFunc(proposals, func(a, b proposal) int { return cmp.Compare(b.worth, a.worth) })
	for _, p := range proposals {
		for range p.times {
			if m.stop.Load() || !m.dispatch(k, p.stops) {
				break
			}
		}
	}
}

// dispatch sends what is still wanted of some visits, and reports whether a vehicle took it.
func (m *Mover) dispatch(k *model.Kind, stops []model.Visit) bool {
	r := m.OpenTrip(m.OpenDay(k), 0)
	if m.fill(r, stops); !r.Empty() {
		m.fillUp(r)
		from := m.Detach(r)
		if m.place(r, plan.AnyType) {
			m.mend()
			return m.conclude(!m.stop.Load())
		}
		m.Attach(r, from)
	}
	return m.conclude(false)
}

// fillUp gives a trip parts of the orders near its own, while each unit costs less than
// those that it has.
func (m *Mover) fillUp(r *plan.Route) {
	for r.Free() > 0 && !m.Pieces {
		use, cost := m.Use(r.Day)
		perUnit := fillWorth * (cost - r.Kind.Fixed*(1-use)) / float64(r.Kind.Capacity.Units)
		best, order := plan.Option{}, int32(0)
		for _, v := range []model.Visit{r.Visits[0], r.Stops()[len(r.Stops())-1]} {
			for _, neighbour := range m.Near[v.Node] {
				n, d := &m.Nodes[neighbour], &m.Deliveries[neighbour]
				amount := min(m.Holds(r, neighbour), d.Missing)
				if amount < d.Missing { // the rest needs a visit of its own
					if amount = min(amount, d.Missing-n.Least); n.MaxVisits < int(n.Demand/n.Least) || m.SiteOf(neighbour).Rationed {
						continue
					}
				}
				if amount < n.Least || !m.mayVisit(r, neighbour) {
					continue
				}
				need := m.exactly(neighbour, amount, min(perUnit, n.Penalty)*float64(amount))
				if best.Room > 0 {
					need.Ceiling = min(need.Ceiling, best.Cost*float64(amount)/float64(best.Room))
				}
				if m.BestPosition(r, &need.Need, &m.found) && m.found.Beats(&best) {
					best, order = m.found, neighbour
				}
			}
		}
		if best.Room == 0 {
			return
		}
		m.Enqueue(order)
		m.Insert(r, best.At, order, best.Room)
	}
}
