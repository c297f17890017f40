package vrp

import "fmt"

// RuleMaxVisits limits the stops at a customer, or at its whole site.
const RuleMaxVisits Rule = "max_visits"

// FieldMaxVisits switches [RuleMaxVisits] on.
const FieldMaxVisits Field = "customers.max_visits"

var maxVisitsRule = rule{
	fields:    []field{customerField(FieldMaxVisits, func(c *Customer) bool { return c.MaxVisits > 0 })},
	checkPlan: checkMaxVisits,
	caps:      capByMaxVisits,
	exhausts:  exhaustSiteVisits,
}

func checkMaxVisits(t *tally, d *day, trip int) *breach {
	route := d.trips[trip]
	for i, v := range route.Visits {
		c := &t.in.Customers[v.Customer]
		if c.MaxVisits == 0 || !t.in.startsStop(route, i) {
			continue
		}
		if stops := t.raise(t.stopsAt(v.Customer), 1); stops > int64(c.MaxVisits) {
			broken := violation(RuleMaxVisits, v.Customer, "makes visit %d to customer %q, who accepts at most %d", stops, c.ID, c.MaxVisits)
			if c.Address != "" {
				broken.Detail = fmt.Sprintf("makes stop %d at site %q, which accepts at most %d", stops, c.Address, c.MaxVisits)
			}
			return broken.drop(i, "they were more than the customer accepts")
		}
	}
	return nil
}

// stopsAt returns the counter of the stops at a customer's site. Only sites with
// a limit are counted.
func (t *tally) stopsAt(customer int) *int64 {
	if address := t.in.Customers[customer].Address; address != "" {
		if _, known := t.firstAt[address]; !known {
			t.firstAt[address] = customer
		}
		customer = t.firstAt[address]
	}
	return &t.stops[customer]
}

// stopsLeft returns how many more stops a customer with a limit accepts.
func (t *tally) stopsLeft(customer int) int64 {
	return max(0, int64(t.in.Customers[customer].MaxVisits)-*t.stopsAt(customer))
}

func capByMaxVisits(p *prover, customer int, perTrip int64) ceiling {
	if p.in.Customers[customer].MaxVisits == 0 {
		return unlimited
	}
	return ceiling{times(p.locked.stopsLeft(customer), perTrip), ReasonVisitLimits, func() string {
		return p.tooFewStops(customer, p.open[customer], perTrip)
	}}
}

// exhaustSiteVisits finds the sites whose orders fit their stops only one by one.
func exhaustSiteVisits(p *prover) (proofs []string) {
	type site struct{ total, largest int64 }
	var firsts []int
	sites := map[string]site{}
	for customer := range p.mandatory() {
		if c := &p.in.Customers[customer]; c.Address != "" && c.MaxVisits > 0 {
			s, known := sites[c.Address]
			if !known {
				firsts = append(firsts, customer)
			}
			sites[c.Address] = site{s.total + p.open[customer], max(s.largest, p.open[customer])}
		}
	}
	perTrip := p.in.MaxCapacity()
	for _, customer := range firsts {
		address := p.in.Customers[customer].Address
		if s, most := sites[address], times(p.locked.stopsLeft(customer), perTrip); s.largest <= most && most < s.total {
			proofs = append(proofs, fmt.Sprintf("site %q %s", address, p.tooFewStops(customer, s.total, perTrip)))
		}
	}
	return proofs
}

func (p *prover) tooFewStops(customer int, demand, perTrip int64) string {
	left, words := p.locked.stopsLeft(customer), "needs %s for a demand of %s, as a vehicle holds %s, but accepts at most %d"
	if left < int64(p.in.Customers[customer].MaxVisits) {
		words += " after the locked trips"
	}
	return fmt.Sprintf(words, plural((demand-1)/perTrip+1, "visit"), p.in.amount(demand), p.in.amount(perTrip), left)
}
