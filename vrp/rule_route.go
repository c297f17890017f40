package vrp

// RuleRoute says that a route has visits, and names only what exists.
const RuleRoute Rule = "route"

// The fields that say where trips start and end.
const (
	FieldDepot     Field = "vehicle_types.depot_id"
	FieldOpenRoute Field = "vehicle_types.open_route"
	FieldEndDepot  Field = "vehicle_types.end_depot_id"
)

var routeRule = rule{
	fields: []field{
		vehicleField(FieldDepot, func(t *VehicleType) bool { return t.Depot != 0 }),
		vehicleField(FieldOpenRoute, func(t *VehicleType) bool { return t.OpenRoute }),
		vehicleField(FieldEndDepot, endsElsewhere),
	},
	checkTrip: checkRoute,
	checkDay:  checkOneVehicle,
}

func endsElsewhere(t *VehicleType) bool { return t.EndDepot != nil && *t.EndDepot != t.Depot }

func checkRoute(in *Instance, route Route) *breach {
	switch {
	case route.VehicleType < 0 || route.VehicleType >= len(in.VehicleTypes):
		return violation(RuleRoute, none, "there is no vehicle type with index %d", route.VehicleType).
			drop(wholeTrip, "the instance has no such type")
	case route.Vehicle < 0:
		return violation(RuleRoute, none, "has vehicle %d, but vehicles are numbered from 1", route.Vehicle).
			drop(wholeTrip, "their vehicle has a negative number")
	case len(route.Visits) == 0:
		return violation(RuleRoute, none, "has no visits").drop(wholeTrip, "they have no visits")
	}
	for i, v := range route.Visits {
		if v.Customer < 0 || v.Customer >= len(in.Customers) {
			return violation(RuleRoute, none, "there is no customer with index %d", v.Customer).
				drop(i, "the instance has no such customer")
		}
	}
	return nil
}

// checkOneVehicle can fail only for a caller of [EvaluateDay].
func checkOneVehicle(d *day) *breach {
	for trip, route := range d.trips {
		if vehicleOf(route) != vehicleOf(d.trips[0]) {
			return violation(RuleRoute, none, "has another vehicle than the day's first trip").on(trip)
		}
	}
	return nil
}
