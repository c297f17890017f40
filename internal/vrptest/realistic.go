package vrptest

import (
	"fmt"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// Realistic returns an instance of towns and scattered customers, with mostly
// small orders and a few above a load. It always has a plan: the first vehicle
// type is unlimited and can serve each customer by [DirectTrips]. It has matrices
// only for Asymmetric, NonMetric, TravelTimes or Unreachable.
func Realistic(seed uint64, customers int, rules Rules) *vrp.Instance {
	const capacity, usualTrip = 100, 150
	g := newGenerator(seed, rules)
	g.in.Name = fmt.Sprintf("Realistic(%d, %d, %v)", seed, customers, rules)
	g.addDepot(g.between(40, 60), g.between(40, 60))
	if g.rules.has(Depots) {
		g.addDepot(g.between(0, side), g.between(0, side))
	}
	g.addVehicleTypes(capacity, capacity/2, capacity*8/5)
	towns := make([]vrp.Site, 2+int(math.Sqrt(float64(customers)))/4)
	for i := range towns {
		towns[i] = vrp.Site{X: g.between(10, side-10), Y: g.between(10, side-10)}
	}
	for range customers {
		x, y := side*g.Float64(), side*g.Float64()
		if g.IntN(3) > 0 {
			town := towns[g.IntN(len(towns))]
			x, y = town.X+4*g.NormFloat64(), town.Y+4*g.NormFloat64()
		}
		demand := 1 + g.Int64N(capacity/4)
		if g.IntN(8) == 0 {
			demand += g.Int64N(capacity * 5 / 4)
		}
		g.addCustomer(x, y, demand)
	}
	if rules.has(Counts) {
		for i := 1; i < len(g.in.VehicleTypes); i++ {
			g.in.VehicleTypes[i].Count = new(1 + customers/25)
		}
	}
	in := g.finish()
	for customer := range customers {
		allowDirectTrips(in, customer)
	}
	if rules.has(Day) {
		g.addDay(usualTrip)
		for customer := range customers {
			allowDirectDays(in, customer, 0)
		}
		shareVisitLimits(in, func(a, b int) int { return a + b })
		g.lockTrips(1 + customers/15)
	}
	return in
}

// allowDirectTrips loosens whatever keeps the first vehicle type from serving a
// customer alone.
func allowDirectTrips(in *vrp.Instance, customer int) {
	kind, depot, c := &in.VehicleTypes[0], &in.Depots[0], &in.Customers[customer]
	loads := max(1, (c.Demand+kind.Capacity-1)/kind.Capacity)
	c.MinDelivery = min(c.MinDelivery, c.Demand/loads)
	if c.MaxVisits > 0 {
		c.MaxVisits = max(c.MaxVisits, int(loads))
	}

	location := in.Location(customer)
	for _, cell := range []int{location, location * in.Locations()} {
		if in.Costs != nil && math.IsInf(in.Costs[cell], 1) {
			in.Costs[cell] = side
		}
	}
	out := depot.ServiceTime + in.TravelTime(0, location)
	back := c.ServiceTime + in.TravelTime(location, 0)
	start := max(depot.Hours().Start+out, c.Hours().Start)
	if len(c.Windows) > 0 {
		c.Windows[0].End = max(c.Windows[0].End, math.Ceil(start))
	}
	if depot.Window != nil {
		depot.Window.End = max(depot.Window.End, math.Ceil(start+back))
	}
	if kind.MaxDuration != nil {
		*kind.MaxDuration = max(*kind.MaxDuration, math.Ceil(out+back+depot.ServiceTime))
	}
}
