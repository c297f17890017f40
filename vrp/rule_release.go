package vrp

// FieldReleaseTime keeps the trips that carry an order from starting sooner.
const FieldReleaseTime Field = "customers.release_time"

// releaseRule cannot be broken by itself, since a plan's times are worked out. It
// makes a day miss a window or its shift.
var releaseRule = rule{
	fields: []field{customerField(FieldReleaseTime, func(c *Customer) bool { return c.ReleaseTime > 0 })},
	holds:  holdUntilReleased,
}

func holdUntilReleased(d *day, trip int) (latest hold) {
	for _, v := range d.trips[trip].Visits {
		if c := &d.in.Customers[v.Customer]; c.ReleaseTime > latest.until {
			latest = hold{c.ReleaseTime, "customer %[2]q is released at %[1]s", c.ID}
		}
	}
	return latest
}
