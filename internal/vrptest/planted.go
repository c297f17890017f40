package vrptest

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Planted returns a [Realistic] instance drawn tight around a plan, and that
// plan. The fleet is the plan's own, about 95% full, whatever the rules say.
// Windows, MaxDuration, MaxVisits and MinDelivery leave it little room; Penalty,
// Unreachable and those of a [Day] are ignored.
func Planted(seed uint64, customers int, rules Rules) (*vrp.Instance, []vrp.Route) {
	rules &= All
	g := newGenerator(seed, rules)
	g.in = Realistic(seed, customers, rules&^(Counts|Windows|MaxDuration|MaxVisits|MinDelivery|Penalty|Unreachable))
	g.in.Name = fmt.Sprintf("Planted(%d, %d, %v)", seed, customers, rules)
	routes := g.sweep()
	evaluation, err := vrp.Evaluate(g.in, routes)
	if err != nil {
		panic(err)
	}
	g.tightenFleet(routes, evaluation.Schedules)
	g.tightenOrders(routes, evaluation.Schedules)
	return g.in, routes
}

// sweep fills one vehicle after another, going round the first depot.
func (g *generator) sweep() (routes []vrp.Route) {
	in := g.in
	angle := func(c int) float64 {
		return math.Atan2(in.Customers[c].Y-in.Depots[0].Y, in.Customers[c].X-in.Depots[0].X)
	}
	order := g.Perm(len(in.Customers))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(angle(a), angle(b)) })
	var room int64
	for _, c := range order {
		for left := in.Customers[c].Demand; left > 0; {
			if room == 0 {
				kind := g.IntN(len(in.VehicleTypes))
				routes = append(routes, vrp.Route{VehicleType: kind})
				room = in.VehicleTypes[kind].Capacity * int64(g.between(90, 100)) / 100
			}
			route, quantity := &routes[len(routes)-1], min(left, room)
			route.Visits = append(route.Visits, vrp.Visit{Customer: c, Quantity: quantity})
			left, room = left-quantity, room-quantity
		}
	}
	return routes
}

func (g *generator) tightenFleet(routes []vrp.Route, schedules []vrp.Schedule) {
	for i := range g.in.VehicleTypes {
		count, longest := 0, 0.0
		for r, route := range routes {
			if route.VehicleType == i {
				count, longest = count+1, max(longest, schedules[r].EndTime)
			}
		}
		g.in.VehicleTypes[i].Count = &count
		if g.rules.has(MaxDuration) {
			g.in.VehicleTypes[i].MaxDuration = new(math.Ceil(longest))
		}
	}
}

func (g *generator) tightenOrders(routes []vrp.Route, schedules []vrp.Schedule) {
	times := make([][]float64, len(g.in.Customers))
	quantities := make([][]int64, len(g.in.Customers))
	for r, route := range routes {
		for i, v := range route.Visits {
			times[v.Customer] = append(times[v.Customer], schedules[r].Stops[i].StartTime)
			quantities[v.Customer] = append(quantities[v.Customer], v.Quantity)
		}
	}
	for i := range g.in.Customers {
		c := &g.in.Customers[i]
		if c.Demand == 0 {
			continue
		}
		if g.rules.has(Windows) {
			c.Windows = []vrp.Window{{Start: max(0, slices.Min(times[i])-g.between(0, 30)), End: slices.Max(times[i]) + g.between(0, 30)}}
		}
		if g.applies(MaxVisits, 0.6) {
			c.MaxVisits = len(times[i])
		}
		if g.applies(MinDelivery, 0.6) {
			c.MinDelivery = slices.Min(quantities[i])
		}
	}
}
