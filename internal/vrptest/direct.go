package vrptest

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// DirectTrips returns a plan for a [Realistic] instance: the locked trips, and a
// vehicle of the first type for each further load of each order.
func DirectTrips(in *vrp.Instance) (routes []vrp.Route) {
	for _, locked := range in.LockedRoutes {
		routes = append(routes, locked.Route)
	}
	for customer, left := range in.OpenDemands() {
		for loads := loadsOf(left, &in.VehicleTypes[0], &in.Customers[customer]); loads > 0; loads-- {
			routes = append(routes, direct(0, customer, left/loads))
			left -= left / loads
		}
	}
	return routes
}

func direct(vehicleType, customer int, quantity int64) vrp.Route {
	return vrp.Route{VehicleType: vehicleType, Visits: []vrp.Visit{{Customer: customer, Quantity: quantity}}}
}

// room is the most of an order that a vehicle holds.
func room(kind *vrp.VehicleType, c *vrp.Customer) int64 {
	const noise = 1e-9
	most := kind.Capacity
	for name, limit := range kind.LoadLimits {
		if load := c.Loads[name]; load > 0 {
			most = min(most, int64(limit*float64(c.Demand)/load+noise))
		}
	}
	return most
}

// loadsOf is the number of trips that some of an order fills.
func loadsOf(quantity int64, kind *vrp.VehicleType, c *vrp.Customer) int64 {
	most := max(1, room(kind, c))
	return (quantity + most - 1) / most
}

// directLoad is the largest load when a whole order is shared evenly among the
// fewest trips.
func directLoad(kind *vrp.VehicleType, c *vrp.Customer) int64 {
	loads := loadsOf(c.Demand, kind, c)
	return (c.Demand + loads - 1) / loads
}

func hasSkills(kind *vrp.VehicleType, c *vrp.Customer) bool {
	return !slices.ContainsFunc(c.Skills, func(skill string) bool { return !slices.Contains(kind.Skills, skill) })
}

// evaluateAlone takes the trips for the whole day of a vehicle that has no locked ones.
func evaluateAlone(in *vrp.Instance, trips ...vrp.Route) (*vrp.Evaluation, error) {
	free := *in
	free.LockedRoutes = nil
	return vrp.EvaluateDay(&free, trips)
}

// connectToDepots opens the arcs between a customer and each depot.
func connectToDepots(in *vrp.Instance, customer int) {
	n, location := in.Locations(), in.Location(customer)
	for depot := range in.Depots {
		for _, cell := range []int{depot*n + location, location*n + depot} {
			if in.Costs != nil && math.IsInf(in.Costs[cell], 1) {
				in.Costs[cell] = side
			}
		}
	}
}

// allowDirectDays loosens whatever keeps vehicles of a type from serving an order
// with one direct trip each.
func allowDirectDays(in *vrp.Instance, customer, vehicleType int) {
	kind, c := &in.VehicleTypes[vehicleType], &in.Customers[customer]
	if c.Demand == 0 {
		return
	}
	for _, skill := range c.Skills {
		if !slices.Contains(kind.Skills, skill) {
			kind.Skills = append(kind.Skills, skill)
		}
	}
	for name, limit := range kind.LoadLimits {
		kind.LoadLimits[name] = max(limit, math.Ceil(c.Loads[name]/float64(c.Demand)))
	}
	loads := loadsOf(c.Demand, kind, c)
	c.MinDelivery = min(c.MinDelivery, c.Demand/loads)
	if c.MaxVisits > 0 {
		c.MaxVisits = max(c.MaxVisits, int(loads))
	}
	trip := direct(vehicleType, customer, directLoad(kind, c))
	if _, err := evaluateAlone(in, trip); err != nil {
		makeTimeFor(in, trip)
	}
}

// makeTimeFor lifts the limits on a direct trip, and sets them again no lower
// than it needs.
func makeTimeFor(in *vrp.Instance, trip vrp.Route) {
	kind, c := &in.VehicleTypes[trip.VehicleType], &in.Customers[trip.Visits[0].Customer]
	type need func(vrp.Schedule) float64
	served := func(s vrp.Schedule) float64 { return s.Stops[0].StartTime }
	ended := func(s vrp.Schedule) float64 { return s.EndTime }
	needs := map[*float64]need{
		kind.MaxDuration: func(s vrp.Schedule) float64 { return s.EndTime - s.StartTime },
		kind.MaxDistance: func(s vrp.Schedule) float64 { return s.Distance },
	}
	needs[endOf(kind.Shift)] = ended
	needs[endOf(in.Depots[*cmp.Or(kind.EndDepot, &kind.Depot)].Window)] = ended
	if len(c.Windows) > 0 {
		needs[&c.Windows[len(c.Windows)-1].End] = served
	}
	delete(needs, nil)

	before := map[*float64]float64{}
	for limit := range needs {
		before[limit], *limit = *limit, math.Inf(1)
	}
	evaluation, err := evaluateAlone(in, trip)
	if err != nil {
		panic(in.Name + ": " + err.Error())
	}
	for limit, needed := range needs {
		*limit = max(before[limit], math.Ceil(needed(evaluation.Schedules[0])))
	}
}

func endOf(window *vrp.Window) *float64 {
	if window == nil {
		return nil
	}
	return &window.End
}

// shareVisitLimits gives the orders at each address one limit, joined from their own.
func shareVisitLimits(in *vrp.Instance, join func(a, b int) int) {
	limits := map[string]int{}
	for _, c := range in.Customers {
		limits[c.Address] = join(limits[c.Address], c.MaxVisits)
	}
	for i := range in.Customers {
		if c := &in.Customers[i]; c.Address != "" {
			c.MaxVisits = limits[c.Address]
		}
	}
}
