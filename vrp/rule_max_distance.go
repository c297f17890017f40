package vrp

import "fmt"

// RuleMaxDistance limits the sum of the arc costs in a vehicle's day.
const RuleMaxDistance Rule = "max_distance"

// FieldMaxDistance switches [RuleMaxDistance] on.
const FieldMaxDistance Field = "vehicle_types.max_distance"

var maxDistanceRule = rule{
	fields:   []field{vehicleField(FieldMaxDistance, func(t *VehicleType) bool { return t.MaxDistance != nil })},
	checkDay: checkMaxDistance,
	narrows:  narrowByMaxDistance,
}

func checkMaxDistance(d *day) *breach {
	limit := d.kind().MaxDistance
	if limit == nil || !late(d.distance(), *limit) {
		return nil
	}
	broken := violation(RuleMaxDistance, none, "ends a day with a distance of %s, above the %s allowed", number(d.distance()), number(*limit))
	return d.blameLast(broken, "the vehicle drove too far")
}

func narrowByMaxDistance(p *probe) {
	limit := p.kind.MaxDistance
	if limit == nil {
		return
	}
	distance := p.lone().distance()
	if p.fitTrips(*limit, distance); late(distance, *limit) {
		p.bar(ReasonUnreachable, func() string {
			return fmt.Sprintf("is too far: it needs a distance of at least %s, above the %s allowed", number(distance), number(*limit))
		})
	}
}
