package vrp

import "fmt"

// RuleShift says that a vehicle's day lies inside its shift.
const RuleShift Rule = "shift"

// FieldShift switches [RuleShift] on.
const FieldShift Field = "vehicle_types.shift"

var shiftRule = rule{
	fields:   []field{vehicleField(FieldShift, func(t *VehicleType) bool { return t.Hours() != orAlways(nil) })},
	holds:    holdUntilShift,
	checkDay: checkShift,
	narrows:  narrowByShift,
}

func holdUntilShift(d *day, _ int) hold {
	return hold{until: d.kind().Hours().Start, words: "the shift starts at %[1]s"}
}

func checkShift(d *day) *breach {
	times := d.times()
	if times.outcome != overtime {
		return nil
	}
	broken := violation(RuleShift, none, "ends at %s, after the shift ends at %s%s",
		d.in.moment(times.soonest), d.in.moment(d.kind().Hours().End), d.whyNoSooner(len(d.trips)-1))
	return d.blameLast(broken, "the day outlasted the shift")
}

func narrowByShift(p *probe) {
	d, ends := p.lone(), p.kind.Hours().End
	if p.fitTrips(ends-d.opens(), d.busy()); d.times().outcome == overtime {
		p.bar(ReasonOutOfTime, func() string {
			return fmt.Sprintf("cannot be served in time: no trip there ends before %s, and the shift ends at %s%s",
				p.in.moment(d.times().soonest), p.in.moment(ends), d.whyNoSooner(0))
		})
	}
}
