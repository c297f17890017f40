package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// sendFullLoads takes the bulk of very large orders out of the problem, and
// returns it as direct trips. Sending every full load directly is not always
// best, so each order keeps some loads for the search, and each kind some vehicles.
func (p *problem) sendFullLoads() (direct []vrp.Route) {
	type offer struct {
		order int32
		kind  *kind
		load  int64
		cost  float64
	}
	var offers []offer
	heavy := int64(0)
	for order := p.first; int(order) < len(p.nodes); order++ {
		n := &p.nodes[order]
		if n.demand/directLoads < p.maxCapacity || n.site.rationed() {
			continue
		}
		heavy++
		for i := range p.kinds {
			k := &p.kinds[i]
			load := p.holdsAlone(k, order)
			if cost := p.directCost(k, order, load); load >= n.least && cost < n.penalty*float64(load) {
				offers = append(offers, offer{order, k, load, cost})
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.cost/float64(a.load), b.cost/float64(b.load)) })
	keptLoads := min(max(keptLoadsInAll/max(heavy, 1), fewestKeptLoads), mostKeptLoads)
	for _, o := range offers {
		n, k := &p.nodes[o.order], o.kind
		keptVehicles := min(p.size()+int(keptLoads), mostKeptVehicles)
		visits := []vrp.Visit{{Customer: p.customer(o.order), Quantity: o.load}}
		for k.count > keptVehicles && (n.demand-o.load)/keptLoads >= p.maxCapacity && p.deliverable(n, n.demand-o.load, n.maxVisits-1) {
			direct = append(direct, vrp.Route{VehicleType: k.vehicleType, Visits: visits})
			n.demand, p.sunk = n.demand-o.load, p.sunk+o.cost
			n.maxVisits = int(min(int64(n.maxVisits-1), n.demand/n.least))
			if k.count != math.MaxInt {
				k.count--
			}
		}
	}
	return direct
}

// directCost returns the cost of a vehicle that takes one load to an order. It is
// +Inf if the vehicle cannot, or could do more in its day.
func (p *problem) directCost(k *kind, order int32, load int64) float64 {
	stops := []visit{{node: order, quantity: load}}
	if k.maxTrips > 1 || p.firstFault(k, stops, true) >= 0 {
		return math.Inf(1)
	}
	if !p.daily {
		return p.trip(k, order)
	}
	distance, duration := new(timetable).review(p, k, [][]visit{stops})
	if distance > k.maxDistance || duration > math.MaxFloat64 {
		return math.Inf(1)
	}
	return p.trip(k, order) + k.timeRate*duration
}

// deliverable reports whether the largest vehicles can bring a demand in so many visits.
func (p *problem) deliverable(n *node, demand int64, visits int) bool {
	needed := (demand-1)/p.maxCapacity + 1
	return needed <= int64(visits) && needed <= demand/n.least
}
