package vrp

import "fmt"

// RuleMaxDuration limits how long a vehicle's day lasts.
const RuleMaxDuration Rule = "max_duration"

// FieldMaxDuration switches [RuleMaxDuration] on.
const FieldMaxDuration Field = "vehicle_types.max_duration"

var maxDurationRule = rule{
	fields:   []field{vehicleField(FieldMaxDuration, func(t *VehicleType) bool { return t.MaxDuration != nil })},
	checkDay: checkMaxDuration,
	narrows:  narrowByMaxDuration,
}

func tooLong(d *day) bool {
	limit := d.kind().MaxDuration
	return limit != nil && late(d.times().end, d.times().start+*limit)
}

func checkMaxDuration(d *day) *breach {
	if !tooLong(d) {
		return nil
	}
	lasts := "lasts"
	if len(d.trips) > 1 {
		lasts = "ends a day that lasts"
	}
	broken := violation(RuleMaxDuration, none, "%s %s, longer than the %s allowed", lasts, number(d.times().duration()), number(*d.kind().MaxDuration))
	return d.blameLast(broken, "the day lasted too long")
}

func narrowByMaxDuration(p *probe) {
	limit := p.kind.MaxDuration
	if limit == nil {
		return
	}
	d := p.lone()
	if p.fitTrips(*limit, d.busy()); tooLong(d) {
		p.bar(ReasonOutOfTime, func() string {
			return fmt.Sprintf("needs a route of at least %s, longer than the %s allowed", number(d.times().duration()), number(*limit))
		})
	}
}
