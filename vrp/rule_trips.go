package vrp

// RuleMaxTrips limits the trips in a vehicle's day.
const RuleMaxTrips Rule = "max_trips"

// FieldMaxTrips allows a vehicle more trips than one.
const FieldMaxTrips Field = "vehicle_types.max_trips"

var tripsRule = rule{
	fields:   []field{vehicleField(FieldMaxTrips, func(t *VehicleType) bool { return t.Trips() != 1 })},
	checkDay: checkTrips,
}

func checkTrips(d *day) *breach {
	most := d.kind().Trips()
	if len(d.trips) <= most {
		return nil
	}
	return violation(RuleMaxTrips, none, "is trip %d of vehicle %d%s, which makes at most %d", most+1, d.trips[0].Vehicle, ofType(d.kind()), most).
		on(most).drop(wholeTrip, "their vehicle makes fewer trips")
}
