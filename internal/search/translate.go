package search

import (
	"slices"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// solution turns a plan of the whole problem into one of the instance, beside
// the locked and direct trips.
func (p *problem) solution(from *plan, direct []vrp.Route) vrp.Solution {
	routes := make([]vrp.Route, 0, len(p.in.LockedRoutes)+len(from.tours)+len(direct))
	numbers := numbering{last: make([]int, len(p.in.VehicleTypes)), taken: map[vehicleID]bool{}}
	for _, locked := range p.in.LockedRoutes {
		routes, numbers.taken[idOf(locked.Route)] = append(routes, locked.Route), true
	}
	visits := make([]vrp.Visit, 0, len(p.nodes))
	for tours := range from.days() {
		k := &p.kinds[tours[0].kind]
		number := k.number
		if p.daily && !k.isLocked() {
			number = numbers.next(k.vehicleType)
		}
		for _, t := range tours {
			start := len(visits)
			visits = p.appendVisits(visits, t.stops)
			routes = append(routes, vrp.Route{VehicleType: k.vehicleType, Vehicle: number, Visits: slices.Clip(visits[start:])})
		}
	}
	cost := from.cost + p.sunk
	if p.daily {
		slices.SortStableFunc(routes, byVehicle)
	} else if p.pieces {
		merged := split.Merge(p.in, routes)
		routes, cost = merged, cost-(p.travelCost(routes)-p.travelCost(merged))
	}
	return vrp.Solution{Routes: append(routes, direct...), Cost: max(cost, 0)}
}

// numbering hands out the vehicle numbers that no locked trip has.
type numbering struct {
	last  []int // by vehicle type
	taken map[vehicleID]bool
}

func (n *numbering) next(vehicleType int) int {
	n.last[vehicleType]++
	for n.taken[vehicleID{vehicleType, n.last[vehicleType]}] {
		n.last[vehicleType]++
	}
	return n.last[vehicleType]
}

// appendVisits makes one visit of pieces in a row.
func (p *problem) appendVisits(visits []vrp.Visit, stops []visit) []vrp.Visit {
	for i, v := range stops {
		if i > 0 && p.oneVisit(stops[i-1].node, v.node) {
			visits[len(visits)-1].Quantity += v.quantity
		} else {
			visits = append(visits, vrp.Visit{Customer: p.customer(v.node), Quantity: v.quantity})
		}
	}
	return visits
}

// travelCost prices the arcs of routes that are each a vehicle's only one.
func (p *problem) travelCost(routes []vrp.Route) (cost float64) {
	in := p.in
	for _, r := range routes {
		t := &in.VehicleTypes[r.VehicleType]
		at, length := t.Depot, 0.0
		for _, v := range r.Visits {
			next := in.Location(v.Customer)
			at, length = next, length+in.Cost(at, next)
		}
		if !t.OpenRoute {
			length += in.Cost(at, t.Depot)
		}
		cost += t.DistanceRate() * length
	}
	return cost
}

// shortfalls adds up missing quantities by customer.
func (p *problem) shortfalls(missing map[int32]int64) (all []vrp.Shortfall) {
	for order := p.first; int(order) < len(p.nodes); order++ {
		switch customer, last := p.customer(order), len(all)-1; {
		case missing[order] == 0:
		case last >= 0 && all[last].Customer == customer:
			all[last].Quantity += missing[order]
		default:
			all = append(all, vrp.Shortfall{Customer: customer, Quantity: missing[order]})
		}
	}
	return all
}
