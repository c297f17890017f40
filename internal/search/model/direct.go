package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// sendFullLoads takes the bulk of very large orders out of the problem, as direct
// trips. Sending every full load directly is not always best, so each order keeps
// some loads for the search, and each kind some vehicles.
func (p *Problem) sendFullLoads() {
	type offer struct {
		order int32
		kind  *Kind
		load  int64
		cost  float64
	}
	var offers []offer
	heavy := int64(0)
	for order := range p.Orders {
		n := &p.Nodes[order]
		if p.Pieces || n.Demand/directLoads < p.MaxCapacity || p.SiteOf(order).Rationed {
			continue
		}
		heavy++
		for _, k := range p.Ranking {
			if load := p.FullLoad(k, order); load >= n.Least && k.MaxTrips == 1 && !k.Locked() {
				if cost := p.directCost(k, order, load); cost < n.Penalty*float64(load) {
					offers = append(offers, offer{order, k, load, cost})
				}
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.cost/float64(a.load), b.cost/float64(b.load)) })
	keptLoads := min(max(keptLoadsInAll/max(heavy, 1), fewestKeptLoads), mostKeptLoads)
	keptVehicles := min(p.Size()+int(keptLoads), mostKeptVehicles)
	for _, o := range offers {
		n, k := &p.Nodes[o.order], o.kind
		visits := []vrp.Visit{{Customer: p.Customer(o.order), Quantity: o.load}}
		for k.Count > keptVehicles && (n.Demand-o.load)/keptLoads >= p.MaxCapacity && p.deliverable(n, n.Demand-o.load, n.MaxVisits-1) {
			p.Direct = append(p.Direct, vrp.Route{VehicleType: k.Type, Visits: visits})
			n.Demand, p.Sunk = n.Demand-o.load, p.Sunk+o.cost
			n.MaxVisits = int(min(int64(n.MaxVisits-1), n.Demand/n.Least))
			if k.Count != math.MaxInt {
				k.Count--
			}
		}
	}
}

// directCost returns the cost of a vehicle that takes one load to an order, or +Inf if it cannot.
func (p *Problem) directCost(k *Kind, order int32, load int64) float64 {
	trip := p.LoneTrip(k, order, load, k.End)
	timing := k.Timing(k.Opening.Then(0, trip.Time).Then(0, k.Closing))
	if k.Courses != nil {
		var t Timetable
		t.Resume(k, k.Courses)
		t.Add(p, []Visit{{Node: order, Quantity: load}}, k.End)
		timing = t.Timing()
	}
	if timing.Lateness > 0 || trip.Distance > k.MaxDistance || trip.Distance >= p.Blocked {
		return math.Inf(1)
	}
	return k.Cost(trip.Distance, timing.Duration)
}

// deliverable reports whether the largest vehicles can bring a demand in so many visits.
func (p *Problem) deliverable(n *Node, demand int64, visits int) bool {
	needed := (demand-1)/p.MaxCapacity + 1
	return needed <= int64(visits) && needed <= demand/n.Least
}
