package plan

import (
	"maps"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// Solution turns a plan of the problem into one of the instance, beside the locked and
// direct trips.
func Solution(p *model.Problem, from *Plan) vrp.Solution {
	in := p.Instance
	routes := make([]vrp.Route, 0, len(in.LockedRoutes)+len(from.Tours)+len(p.Direct))
	numbers := numbering{last: make([]int, len(in.VehicleTypes)), taken: map[vehicleID]bool{}}
	for _, locked := range in.LockedRoutes {
		routes, numbers.taken[idOf(locked.Route)] = append(routes, locked.Route), true
	}
	visits, cost := make([]vrp.Visit, 0, len(p.Nodes)), from.Cost+p.Sunk
	for tours := range Days(from.Tours) {
		k, first := &p.Kinds[tours[0].Kind], len(routes)
		number := k.Number
		if !k.Locked() {
			number = numbers.next(k.Type)
		}
		for _, t := range tours {
			start := len(visits)
			visits = appendVisits(p, visits, t.Stops)
			routes = append(routes, vrp.Route{VehicleType: k.Type, Vehicle: number, Visits: slices.Clip(visits[start:])})
		}
		if p.Pieces && p.Clustered && len(tours) == 1 && !k.Locked() && k.Courses == nil {
			cost -= merge(in, &routes[first])
		}
	}
	for _, direct := range p.Direct {
		direct.Vehicle = numbers.next(direct.VehicleType)
		routes = append(routes, direct)
	}
	slices.SortStableFunc(routes, byVehicle)
	return vrp.Solution{Routes: routes, Cost: max(cost, 0)}
}

// merge joins the visits of a vehicle's only trip to the same customer where that is no
// dearer, and returns what it saves.
func merge(in *vrp.Instance, route *vrp.Route) (saved float64) {
	day := []vrp.Route{*route}
	merged := split.Merge(in, day)
	if len(merged[0].Visits) == len(route.Visits) {
		return 0
	}
	before, err := vrp.EvaluateDay(in, day)
	after, again := vrp.EvaluateDay(in, merged)
	if err != nil || again != nil {
		return 0
	}
	*route = merged[0]
	return before.Cost() - after.Cost()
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
func appendVisits(p *model.Problem, visits []vrp.Visit, stops []model.Visit) []vrp.Visit {
	for i, v := range stops {
		if i > 0 && p.OneVisit(stops[i-1].Node, v.Node) {
			visits[len(visits)-1].Quantity += v.Quantity
		} else {
			visits = append(visits, vrp.Visit{Customer: p.Customer(v.Node), Quantity: v.Quantity})
		}
	}
	return visits
}

// Shortfalls adds up missing quantities by customer.
func Shortfalls(p *model.Problem, missing map[int32]int64) (all []vrp.Shortfall) {
	byCustomer := map[int]int64{}
	for order, quantity := range missing {
		byCustomer[p.Customer(order)] += quantity
	}
	for _, customer := range slices.Sorted(maps.Keys(byCustomer)) {
		all = append(all, vrp.Shortfall{Customer: customer, Quantity: byCustomer[customer]})
	}
	return all
}
