package vrp

import "math"

// Check is [Evaluate], and also tests the cost that the solution claims.
func Check(in *Instance, solution Solution) (*Evaluation, error) {
	evaluation, err := Evaluate(in, solution.Routes)
	if err != nil {
		return nil, err
	}
	const absolute, relative = 1e-6, 1e-8
	cost := evaluation.Cost()
	if agrees := math.Abs(solution.Cost-cost) <= max(absolute, relative*cost); !agrees || math.IsInf(cost, 1) {
		return nil, violation(RuleCost, none, "the plan claims to cost %s but costs %s", number(solution.Cost), number(cost))
	}
	return evaluation, nil
}

// Evaluate works out a plan's costs and times from the instance alone. Its
// error is a [*Violation] for the first broken rule, taking the routes in order
// and then what each customer received.
func Evaluate(in *Instance, routes []Route) (*Evaluation, error) {
	t := tally{
		in:        in,
		vehicles:  make([]int, len(in.VehicleTypes)),
		visits:    make([]int, len(in.Customers)),
		delivered: make([]int64, len(in.Customers)),
	}
	evaluation := &Evaluation{Schedules: make([]Schedule, len(routes))}
	for i, route := range routes {
		schedule, broken := scheduleRoute(in, route)
		if broken == nil {
			broken = t.add(route)
		}
		if broken != nil {
			broken.Route = i
			return nil, broken
		}
		evaluation.Schedules[i] = schedule
		evaluation.TravelCost += schedule.Distance
		evaluation.FixedCost += in.VehicleTypes[route.VehicleType].FixedCost
	}
	for i, got := range t.delivered {
		c := &in.Customers[i]
		if got == c.Demand {
			continue
		}
		if in.UnservedPenalty == nil {
			return nil, violation(RuleDemand, i, "customer %q gets %s of its demand of %s", c.ID, in.amount(got), in.amount(c.Demand))
		}
		evaluation.Unserved = append(evaluation.Unserved, Shortfall{Customer: i, Quantity: c.Demand - got})
		evaluation.PenaltyCost += in.Amount(c.Demand-got) * *in.UnservedPenalty
	}
	return evaluation, nil
}

// tally counts what the routes use up between them.
type tally struct {
	in        *Instance
	vehicles  []int   // by vehicle type
	visits    []int   // by customer
	delivered []int64 // by customer
}

func (t *tally) add(route Route) *Violation {
	kind := &t.in.VehicleTypes[route.VehicleType]
	if t.vehicles[route.VehicleType]++; t.vehicles[route.VehicleType] > kind.Available() {
		return violation(RuleVehicleCount, none, "needs vehicle %d%s, but the fleet has %d", kind.Available()+1, ofType(kind), kind.Available())
	}
	for _, v := range route.Visits {
		c := &t.in.Customers[v.Customer]
		if left := c.Demand - t.delivered[v.Customer]; v.Quantity > left {
			return violation(RuleDemand, v.Customer, "delivers %s to customer %q, who has %s left of a demand of %s",
				t.in.amount(v.Quantity), c.ID, t.in.amount(left), t.in.amount(c.Demand))
		}
		t.delivered[v.Customer] += v.Quantity
		if t.visits[v.Customer]++; c.MaxVisits > 0 && t.visits[v.Customer] > c.MaxVisits {
			return violation(RuleMaxVisits, v.Customer, "makes visit %d to customer %q, who accepts at most %d", t.visits[v.Customer], c.ID, c.MaxVisits)
		}
	}
	return nil
}
