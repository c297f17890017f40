package vrp

import (
	"fmt"
	"math"
)

// EvaluateRoute tests the rules that concern one route alone, and times it. Its
// error is a [*Violation].
func EvaluateRoute(in *Instance, route Route) (Schedule, error) {
	schedule, broken := scheduleRoute(in, route)
	if broken != nil {
		return Schedule{}, broken
	}
	return schedule, nil
}

func scheduleRoute(in *Instance, route Route) (Schedule, *Violation) {
	load, broken := loadOf(in, route)
	if broken != nil {
		return Schedule{}, broken
	}
	kind := &in.VehicleTypes[route.VehicleType]
	schedule := Schedule{Load: load, Start: in.Depots[kind.Depot].Hours().Start, Stops: make([]Stop, len(route.Visits))}
	delay, broken := drive(in, route, &schedule)
	if broken == nil && delay > 0 {
		schedule.Start += delay
		_, broken = drive(in, route, &schedule)
	}
	if broken != nil {
		return Schedule{}, broken
	}
	if duration := schedule.End - schedule.Start; kind.MaxDuration != nil && duration > *kind.MaxDuration+Tolerance {
		return Schedule{}, violation(RuleMaxDuration, none, "lasts %s, longer than the %s allowed", number(duration), number(*kind.MaxDuration))
	}
	return schedule, nil
}

// loadOf makes sure that the route is well formed and fits its vehicle.
func loadOf(in *Instance, route Route) (load int64, _ *Violation) {
	if route.VehicleType < 0 || route.VehicleType >= len(in.VehicleTypes) {
		return 0, violation(RuleRoute, none, "there is no vehicle type with index %d", route.VehicleType)
	}
	if len(route.Visits) == 0 {
		return 0, violation(RuleRoute, none, "has no visits")
	}
	kind := &in.VehicleTypes[route.VehicleType]
	for _, v := range route.Visits {
		if v.Customer < 0 || v.Customer >= len(in.Customers) {
			return 0, violation(RuleRoute, none, "there is no customer with index %d", v.Customer)
		}
		c := &in.Customers[v.Customer]
		if least := c.LeastDelivery(); v.Quantity < least {
			return 0, violation(RuleMinDelivery, v.Customer, "delivers %s to customer %q, who takes no less than %s", in.amount(v.Quantity), c.ID, in.amount(least))
		}
		if v.Quantity > kind.Capacity-load {
			return 0, violation(RuleCapacity, v.Customer, "adding %s for customer %q to a load of %s exceeds the capacity of %s",
				in.amount(v.Quantity), c.ID, in.amount(load), in.amount(kind.Capacity))
		}
		load += v.Quantity
	}
	return load, nil
}

// drive follows the route from schedule.Start and fills in the rest. It returns
// how much later the vehicle could start, and only wait less.
func drive(in *Instance, route Route, schedule *Schedule) (delay float64, _ *Violation) {
	kind := &in.VehicleTypes[route.VehicleType]
	legs := len(route.Visits)
	if !kind.OpenRoute {
		legs++
	}
	at, now := kind.Depot, schedule.Start
	waited, slack := 0.0, math.Inf(1)
	schedule.Distance = 0
	for leg := range legs {
		next, customer := kind.Depot, none
		if leg < len(route.Visits) {
			customer = route.Visits[leg].Customer
			next = in.Location(customer)
		}
		cost := in.Cost(at, next)
		if math.IsInf(cost, 1) {
			return 0, violation(RuleUnreachable, customer, "there is no arc from %s to %s", describe(in, at), describe(in, next))
		}
		hours := in.Site(next).Hours()
		arrival := now + in.Site(at).ServiceTime + in.TravelTime(at, next)
		now = max(arrival, hours.Start)
		if now > hours.End+Tolerance+roundoff*hours.End {
			return 0, violation(RuleWindow, customer, "reaches %s at %s, after its window ends at %s", describe(in, next), number(now), number(hours.End))
		}
		if customer != none {
			schedule.Stops[leg] = Stop{Distance: cost, Arrival: arrival, Start: now}
		}
		waited += now - arrival
		slack = min(slack, waited+hours.End-now)
		schedule.Distance += cost
		at = next
	}
	schedule.End = now + in.Site(at).ServiceTime
	return min(waited, slack), nil
}

// roundoff is a few floating-point steps, which at times as large as Unix
// timestamps are more than Tolerance.
const roundoff = 4e-16

func describe(in *Instance, location int) string {
	if location < len(in.Depots) {
		return fmt.Sprintf("depot %q", in.Site(location).ID)
	}
	return fmt.Sprintf("customer %q", in.Site(location).ID)
}

func ofType(kind *VehicleType) string {
	if kind.ID == "" {
		return ""
	}
	return fmt.Sprintf(" of type %q", kind.ID)
}
