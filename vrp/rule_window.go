package vrp

import "fmt"

// RuleWindow says that service starts inside a window, and that a vehicle is back
// before its depot closes.
const RuleWindow Rule = "window"

// The fields that set windows. FieldWindow is one on an order, and FieldWindows several.
const (
	FieldDepotWindow Field = "depots.window"
	FieldWindow      Field = "customers.window"
	FieldWindows     Field = "customers.windows"
)

var windowRule = rule{
	fields: []field{
		depotField(FieldDepotWindow, func(s *Site) bool { return s.Hours() != orAlways(nil) }),
		customerField(FieldWindow, func(c *Customer) bool { return len(c.Windows) == 1 && c.Hours() != orAlways(nil) }),
		customerField(FieldWindows, func(c *Customer) bool { return len(c.Windows) > 1 }),
		// No engine honours a depot's field on a customer, so the mistake is refused.
		customerField("customers.Site.Window", func(c *Customer) bool { return c.Window != nil }),
	},
	checkDay: checkWindows,
	holds:    holdUntilOpen,
	narrows:  narrowByWindows,
}

func holdUntilOpen(d *day, _ int) hold {
	depot := &d.in.Depots[d.kind().Depot]
	return hold{depot.Hours().Start, "depot %[2]q opens at %[1]s", depot.ID}
}

func checkWindows(d *day) *breach {
	times := d.times()
	if times.outcome != missedWindow {
		return nil
	}
	in, t := d.in, &d.tasks[times.missed]
	broken := violation(RuleWindow, d.customer(t), "reaches %s at %s, after its %s ends at %s%s",
		describe(in, t.location), in.moment(times.soonest), lastWindow(t), in.moment(t.closes()), d.whyNoSooner(t.trip))
	return d.blame(t, broken, "they broke a time window")
}

func narrowByWindows(p *probe) {
	in, d := p.in, p.lone()
	times := d.times()
	if times.outcome != missedWindow {
		depot := &in.Depots[p.kind.Depot]
		p.fitTrips(depot.Hours().End+depot.ServiceTime-d.opens(), d.busy())
		return
	}
	t, cause := &d.tasks[times.missed], d.whyNoSooner(0)
	p.bar(ReasonOutOfTime, func() string {
		if t.visit == homecoming {
			return fmt.Sprintf("cannot be served in time: no vehicle is back before %s, and %s closes at %s%s",
				in.moment(times.soonest), describe(in, t.location), in.moment(t.closes()), cause)
		}
		return fmt.Sprintf("cannot be reached in time: no vehicle arrives before %s, and the %s ends at %s%s",
			in.moment(times.soonest), lastWindow(t), in.moment(t.closes()), cause)
	})
}

func lastWindow(t *task) string {
	if len(t.windows()) > 1 {
		return "last window"
	}
	return "window"
}
