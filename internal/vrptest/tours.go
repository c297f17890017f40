package vrptest

import (
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// tour is a route without its quantities.
type tour struct {
	vehicleType int
	customers   []int // nil if no order keeps the rules
	cost        float64
}

// cheapestTours tries every order of every set of customers, and returns the
// best for each set, indexed by its bits.
func cheapestTours(in *vrp.Instance, vehicleType int) []tour {
	kind := &in.VehicleTypes[vehicleType]
	tours := make([]tour, 1<<len(in.Customers))
	var extend func(visits []vrp.Visit, set int, room int64)
	extend = func(visits []vrp.Visit, set int, room int64) {
		for c := range in.Customers {
			least := in.Customers[c].LeastDelivery()
			if set&(1<<c) != 0 || least > min(room, in.Customers[c].Demand) {
				continue
			}
			longer := append(slices.Clip(visits), vrp.Visit{Customer: c, Quantity: least})
			schedule, err := vrp.EvaluateRoute(in, vrp.Route{VehicleType: vehicleType, Visits: longer})
			cost := kind.FixedCost + schedule.Distance
			if best := &tours[set|1<<c]; err == nil && (best.customers == nil || cost < best.cost) {
				*best = tour{vehicleType: vehicleType, cost: cost}
				for _, v := range longer {
					best.customers = append(best.customers, v.Customer)
				}
			}
			// A further stop may mend a route that has no way home.
			extend(longer, set|1<<c, room-least)
		}
	}
	extend(nil, 0, kind.Capacity)
	return tours
}
