package vrptest

import (
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// availableType draws a vehicle type of which there is a vehicle.
func (g *generator) availableType() int {
	for {
		if i := g.IntN(len(g.in.VehicleTypes)); g.in.VehicleTypes[i].Available() > 0 {
			return i
		}
	}
}

// lockTrips locks up to so many trips. What they leave of an order still makes
// direct trips of the first vehicle type, within its limit on visits.
func (g *generator) lockTrips(trips int) {
	const triesForEach, vehiclesOfEachType = 20, 2
	in := g.in
	for try := 0; g.rules.has(Locks) && try < trips*triesForEach && len(in.LockedRoutes) < trips; try++ {
		trip := vrp.Route{VehicleType: g.availableType()}
		trip.Vehicle = 1 + g.IntN(min(in.VehicleTypes[trip.VehicleType].Available(), vehiclesOfEachType))
		open := in.OpenDemands()
		for _, customer := range g.Perm(len(in.Customers))[:min(len(in.Customers), oneOf(g, 1, 2, 2, 3))] {
			if quantity := g.lockable(customer, open[customer]); quantity > 0 {
				trip.Visits = append(trip.Visits, vrp.Visit{Customer: customer, Quantity: quantity})
			}
		}
		if len(trip.Visits) > 0 {
			g.lock(trip)
		}
	}
}

// lockable draws a part of what is open of an order, or returns 0.
func (g *generator) lockable(customer int, open int64) int64 {
	if open == 0 {
		return 0
	}
	kind, c := &g.in.VehicleTypes[0], &g.in.Customers[customer]
	quantity := 1 + g.Int64N(open)
	rest, loads := open-quantity, loadsOf(open-quantity, kind, c)
	tooSmall, tooLarge := rest < loads*c.LeastDelivery(), rest > loads*directLoad(kind, c)
	if tooSmall || tooLarge || c.MaxVisits > 0 && loads >= loadsOf(open, kind, c) {
		return 0
	}
	return quantity
}

// lock adds a trip to the locked ones of its vehicle, if that breaks no rule.
func (g *generator) lock(trip vrp.Route) {
	tried := *g.in
	tried.Now = 0
	trips := append(lockedTrips(g.in, trip.VehicleType, trip.Vehicle), trip)
	evaluation, err := vrp.EvaluateDay(&tried, trips)
	if err != nil {
		return
	}
	start := evaluation.Schedules[len(trips)-1].StartTime + oneOf[float64](g, 0, 0, 5, 20)
	tried.LockedRoutes = append(slices.Clip(tried.LockedRoutes), vrp.LockedRoute{Route: trip, StartTime: start})
	if _, err := vrp.EvaluateDay(&tried, trips); err == nil && locksKeepVisitLimits(&tried) {
		g.in.LockedRoutes = tried.LockedRoutes
	}
}

func lockedTrips(in *vrp.Instance, vehicleType, vehicle int) (trips []vrp.Route) {
	for _, locked := range in.LockedRoutes {
		if locked.VehicleType == vehicleType && locked.Vehicle == vehicle {
			trips = append(trips, locked.Route)
		}
	}
	return trips
}

func locksKeepVisitLimits(in *vrp.Instance) bool {
	for site, stops := range lockedStops(in) {
		if limit := in.Customers[site].MaxVisits; limit > 0 && stops > limit {
			return false
		}
	}
	return true
}

// lockedStops counts the stops of the locked trips by [siteOf].
func lockedStops(in *vrp.Instance) map[int]int {
	stops := map[int]int{}
	for _, locked := range in.LockedRoutes {
		for _, site := range stopsOf(in, locked.Visits) {
			stops[site]++
		}
	}
	return stops
}

// stopsOf lists a trip's stops by [siteOf].
func stopsOf(in *vrp.Instance, visits []vrp.Visit) (sites []int) {
	for i, v := range visits {
		address := in.Customers[v.Customer].Address
		if i == 0 || address == "" || address != in.Customers[visits[i-1].Customer].Address {
			sites = append(sites, siteOf(in, v.Customer))
		}
	}
	return sites
}

// siteOf returns the first customer at a customer's address.
func siteOf(in *vrp.Instance, customer int) int {
	address := in.Customers[customer].Address
	if address == "" {
		return customer
	}
	return slices.IndexFunc(in.Customers, func(c vrp.Customer) bool { return c.Address == address })
}
