package vrp

import "fmt"

// RuleBreak says that a day has room for each break that cannot lie wholly before
// or after it.
const RuleBreak Rule = "break"

// FieldBreaks lists the breaks.
const FieldBreaks Field = "vehicle_types.breaks"

var breaksRule = rule{
	fields:   []field{vehicleField(FieldBreaks, func(t *VehicleType) bool { return len(t.Breaks) > 0 })},
	checkDay: checkBreaks,
	narrows:  narrowByBreaks,
}

func checkBreaks(d *day) *breach {
	times := d.times()
	if times.outcome != restless {
		return nil
	}
	t := &d.tasks[times.missed]
	broken := violation(RuleBreak, d.customer(t), "is on time only without %s, and with it fails at %s", d.breakWords(), describe(d.in, t.location))
	return d.blame(t, broken, "they left no time for a break")
}

func narrowByBreaks(p *probe) {
	if d := p.lone(); d.times().outcome == restless {
		p.bar(ReasonOutOfTime, func() string { return "can be served in time only without " + d.breakWords() })
	}
}

// breakWords names a break that a restless day has no room for even by itself.
func (d *day) breakWords() string {
	c := clerk{hurried: d.clerk.hurried}
	defer func() { d.clerk.carried += c.carried }()
	breaks := d.kind().Breaks
	for i, b := range breaks {
		if len(breaks) > 1 {
			if c.time(d.tasks, breaks[i:i+1], d.kind().Hours().End); c.outcome == onTime {
				continue
			}
		}
		return fmt.Sprintf("the break of %s that starts from %s to %s", number(b.Duration), d.in.moment(b.Window.Start), d.in.moment(b.Window.End))
	}
	return "one of the vehicle's breaks"
}
