package vrp

// RuleVehicleCount says that a plan uses only the vehicles that the fleet has.
const RuleVehicleCount Rule = "vehicle_count"

// FieldCount limits the vehicles of a type.
const FieldCount Field = "vehicle_types.count"

var vehicleCountRule = rule{
	fields: []field{{FieldCount, func(in *Instance) (int, bool) {
		return first(in.VehicleTypes, func(t *VehicleType) bool { return t.Count != nil })
	}}},
	checkPlan: checkVehicleCount,
}

func checkVehicleCount(t *tally, d *day, trip int) *breach {
	if trip > 0 {
		return nil
	}
	kind, route := d.kind(), d.trips[0]
	if needed := max(t.raise(&t.vehicles[route.VehicleType], 1), int64(route.Vehicle)); needed > int64(kind.Available()) {
		return violation(RuleVehicleCount, none, "needs vehicle %d%s, but the fleet has %d", needed, ofType(kind), kind.Available()).
			drop(wholeTrip, "there are too few vehicles")
	}
	return nil
}
