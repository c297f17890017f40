package vrp

import "math"

// RuleDemand says that no order gets more than its demand, and none without a
// penalty gets less.
const RuleDemand Rule = "demand"

// The fields that let demand be left.
const (
	FieldUnservedPenalty Field = "unserved_penalty"
	FieldOrderPenalty    Field = "customers.unserved_penalty"
)

var demandRule = rule{
	fields: []field{
		instanceField(FieldUnservedPenalty, func(in *Instance) bool { return in.UnservedPenalty != nil }),
		customerField(FieldOrderPenalty, func(c *Customer) bool { return c.UnservedPenalty != nil }),
	},
	checkPlan: checkDemand,
}

func checkDemand(t *tally, d *day, trip int) *breach {
	for i, v := range d.trips[trip].Visits {
		c := &t.in.Customers[v.Customer]
		if left := c.Demand - t.delivered[v.Customer]; v.Quantity > left {
			return violation(RuleDemand, v.Customer, "delivers %s to customer %q, who has %s left of a demand of %s",
				t.in.amount(v.Quantity), c.ID, t.in.amount(left), t.in.amount(c.Demand)).
				lower(i, left, "they were above the demand")
		}
		t.raise(&t.delivered[v.Customer], v.Quantity)
	}
	return nil
}

// settle lists and prices what a whole plan leaves undelivered.
func (t *tally) settle(evaluation *Evaluation) *breach {
	in := t.in
	for i, got := range t.delivered {
		c := &in.Customers[i]
		if got == c.Demand {
			continue
		}
		if in.mustDeliver(i) {
			return violation(RuleDemand, i, "customer %q gets %s of its demand of %s", c.ID, in.amount(got), in.amount(c.Demand))
		}
		evaluation.Unserved = append(evaluation.Unserved, Shortfall{Customer: i, Quantity: c.Demand - got})
		evaluation.PenaltyCost += in.Amount(c.Demand-got) * in.Penalty(i)
	}
	return nil
}

func (in *Instance) mustDeliver(customer int) bool { return math.IsInf(in.Penalty(customer), 1) }
