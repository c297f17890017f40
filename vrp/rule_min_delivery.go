package vrp

import "fmt"

// RuleMinDelivery says that no visit delivers less than its customer takes.
const RuleMinDelivery Rule = "min_delivery"

// FieldMinDelivery switches [RuleMinDelivery] on.
const FieldMinDelivery Field = "customers.min_delivery"

var minDeliveryRule = rule{
	fields:    []field{customerField(FieldMinDelivery, func(c *Customer) bool { return c.MinDelivery > 1 })},
	checkTrip: checkMinDelivery,
	caps:      capByMinDelivery,
}

func checkMinDelivery(in *Instance, route Route) *breach {
	for i, v := range route.Visits {
		c := &in.Customers[v.Customer]
		if least := c.LeastDelivery(); v.Quantity < least {
			return violation(RuleMinDelivery, v.Customer, "delivers %s to customer %q, who takes no less than %s", in.amount(v.Quantity), c.ID, in.amount(least)).
				drop(i, "they were below the minimum delivery")
		}
	}
	return nil
}

func capByMinDelivery(p *prover, customer int, perTrip int64) ceiling {
	in, open, least := p.in, p.open[customer], p.in.Customers[customer].LeastDelivery()
	most := times(open/least, perTrip)
	if most >= open {
		return unlimited
	}
	return ceiling{most, ReasonVisitLimits, func() string {
		if open < least {
			return fmt.Sprintf("has %s left after the locked trips, and takes no less than %s", in.amount(open), in.amount(least))
		}
		return fmt.Sprintf("has a demand of %s that cannot be made of deliveries of at least %s, as a vehicle holds %s",
			in.amount(open), in.amount(least), in.amount(perTrip))
	}}
}
