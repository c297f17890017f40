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
	schedule := Schedule{Load: load, StartTime: in.Depots[kind.Depot].Hours().Start, Stops: make([]Stop, len(route.Visits))}
	if broken := drive(in, route, &schedule); broken != nil {
		return Schedule{}, broken
	}
	if kind.MaxDuration != nil && late(schedule.EndTime, schedule.StartTime+*kind.MaxDuration) {
		return Schedule{}, violation(RuleMaxDuration, none, "lasts %s, longer than the %s allowed", number(schedule.EndTime-schedule.StartTime), number(*kind.MaxDuration))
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

// drive follows the route from schedule.StartTime and fills in the rest.
//
// A time is held as a departure plus the time spent driving and serving since.
// A wait acts as a later departure, and rounding errors do not pile up.
func drive(in *Instance, route Route, schedule *Schedule) *Violation {
	kind := &in.VehicleTypes[route.VehicleType]
	legs := len(route.Visits)
	if !kind.OpenRoute {
		legs++
	}
	at, busy := kind.Depot, 0.0
	// Leaving at unhindered avoids all waiting; leaving after latest misses a window.
	unhindered, latest := schedule.StartTime, math.Inf(1)
	for leg := range legs {
		next, customer := kind.Depot, none
		if leg < len(route.Visits) {
			customer = route.Visits[leg].Customer
			next = in.Location(customer)
		}
		cost := in.Cost(at, next)
		if math.IsInf(cost, 1) {
			return violation(RuleUnreachable, customer, "there is no arc from %s to %s", describe(in, at), describe(in, next))
		}
		busy += in.Site(at).ServiceTime + in.TravelTime(at, next)
		hours := in.Site(next).Hours()
		if arrival := unhindered + busy; late(arrival, hours.End) {
			return violation(RuleWindow, customer, "reaches %s at %s, after its window ends at %s", describe(in, next), in.moment(arrival), in.moment(hours.End))
		}
		unhindered, latest = max(unhindered, hours.Start-busy), min(latest, hours.End-busy)
		if customer != none {
			schedule.Stops[leg] = Stop{Distance: cost, ArrivalTime: busy} // until the departure is known
		}
		schedule.Distance += cost
		at = next
	}
	schedule.StartTime = max(schedule.StartTime, min(unhindered, latest))
	schedule.EndTime = unhindered + busy + in.Site(at).ServiceTime
	timeStops(in, route, schedule)
	return nil
}

// timeStops turns the stops' busy times into times of day.
func timeStops(in *Instance, route Route, schedule *Schedule) {
	departure := schedule.StartTime
	for i, v := range route.Visits {
		stop, opens := &schedule.Stops[i], in.Customers[v.Customer].Hours().Start
		busy := stop.ArrivalTime
		stop.ArrivalTime, stop.StartTime = departure+busy, max(departure+busy, opens)
		departure = max(departure, opens-busy)
	}
}

func late(time, limit float64) bool { return time > limit+TimeTolerance+roundoff*limit }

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
