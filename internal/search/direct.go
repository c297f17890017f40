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
		rate  float64
	}
	var offers []offer
	heavy := int64(0)
	for order := p.first; int(order) < len(p.nodes); order++ {
		n := &p.nodes[order]
		if n.demand/3 < p.maxCapacity {
			continue
		}
		heavy++
		for i := range p.kinds {
			k := &p.kinds[i]
			rate := p.trip(k, order) / float64(k.capacity)
			if rate < p.penalty && k.capacity >= n.least && p.firstFault(k, []visit{{node: order}}) < 0 {
				offers = append(offers, offer{order, k, rate})
			}
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.rate, b.rate) })
	keptLoads := min(max(100/max(heavy, 1), 2), 12)
	for _, o := range offers {
		n, k := &p.nodes[o.order], o.kind
		keptVehicles := min(p.size()+int(keptLoads), 32)
		visits := []vrp.Visit{{Customer: p.customer(o.order), Quantity: k.capacity}}
		for k.count > keptVehicles && (n.demand-k.capacity)/keptLoads >= p.maxCapacity && p.deliverable(n, n.demand-k.capacity, n.maxVisits-1) {
			direct = append(direct, vrp.Route{VehicleType: k.index, Visits: visits})
			n.demand -= k.capacity
			n.maxVisits = int(min(int64(n.maxVisits-1), n.demand/n.least))
			if k.count != math.MaxInt {
				k.count--
			}
		}
	}
	return direct
}

// deliverable reports whether the largest vehicles can bring a demand in so many visits.
func (p *problem) deliverable(n *node, demand int64, visits int) bool {
	needed := (demand-1)/p.maxCapacity + 1
	return needed <= int64(visits) && needed <= demand/n.least
}
