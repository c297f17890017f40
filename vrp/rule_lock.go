package vrp

import (
	"fmt"
	"math"
	"slices"
)

// RuleLocked says that a vehicle's first trips are its locked ones, unchanged.
const RuleLocked Rule = "locked"

// The fields for planning again during the day.
const (
	FieldLockedRoutes Field = "locked_routes"
	FieldNow          Field = "now"
)

var lockRule = rule{
	fields: []field{
		instanceField(FieldLockedRoutes, func(in *Instance) bool { return len(in.LockedRoutes) > 0 }),
		instanceField(FieldNow, func(in *Instance) bool { return in.Now > 0 }),
	},
	checkDay: checkLocks,
	holds:    holdUntilNow,
	narrows:  narrowByLocks,
}

// CheckLocked tests the instance's locked routes as a plan of their own, which
// may leave demand undelivered. It returns the first violation of each vehicle
// that has one, with Route an index into LockedRoutes.
func CheckLocked(in *Instance) []*Violation {
	if len(in.LockedRoutes) == 0 {
		return nil
	}
	_, violations := bookLocked(in)
	return violations
}

// bookLocked counts what the locked routes use up.
func bookLocked(in *Instance) (t *tally, violations []*Violation) {
	t = newTally(in)
	routes, locks, d := in.lockedTrips(), locksByVehicle(in), &day{in: in}
	for indices := range Days(routes) {
		d.reset(pick(nil, routes, indices), locks[vehicleOf(routes[indices[0]])])
		broken := d.check()
		if broken == nil {
			if broken = t.add(d, 0); broken != nil {
				t.undo() // or the next vehicle would be blamed too
			}
		}
		if broken != nil {
			violations = append(violations, &broken.on(indices[broken.Route]).Violation)
		}
	}
	return t, violations
}

func (in *Instance) lockedTrips() []Route { return tripsOf(in.LockedRoutes) }

func tripsOf(locks []LockedRoute) (trips []Route) {
	for _, locked := range locks {
		trips = append(trips, locked.Route)
	}
	return trips
}

func locksByVehicle(in *Instance) map[vehicle][]LockedRoute {
	locks := map[vehicle][]LockedRoute{}
	for _, locked := range in.LockedRoutes {
		locks[vehicleOf(locked.Route)] = append(locks[vehicleOf(locked.Route)], locked)
	}
	return locks
}

func locksOf(in *Instance, v vehicle) (locks []LockedRoute) {
	for _, locked := range in.LockedRoutes {
		if vehicleOf(locked.Route) == v {
			locks = append(locks, locked)
		}
	}
	return locks
}

func holdUntilNow(d *day, trip int) hold {
	if trip < len(d.locks) {
		return hold{}
	}
	return hold{until: d.in.Now, words: "it is now %[1]s"}
}

// checkLockedVehicles finds a vehicle with locked trips that the plan does not use.
func checkLockedVehicles(in *Instance, routes []Route) *breach {
	if len(in.LockedRoutes) == 0 {
		return nil
	}
	used := map[vehicle]bool{}
	for _, route := range routes {
		used[vehicleOf(route)] = true
	}
	for _, locked := range in.LockedRoutes {
		if !used[vehicleOf(locked.Route)] {
			return violation(RuleLocked, none, "the plan lacks the locked trip of vehicle %d%s", locked.Vehicle, ofType(&in.VehicleTypes[locked.VehicleType]))
		}
	}
	return nil
}

func checkLocks(d *day) *breach {
	in, kind, number := d.in, d.kind(), d.trips[0].Vehicle
	for trip, locked := range d.locks {
		if trip == len(d.trips) {
			return violation(RuleLocked, none, "is the last trip of vehicle %d%s, which has %d locked ones", number, ofType(kind), len(d.locks)).on(trip - 1)
		}
		if !slices.Equal(d.trips[trip].Visits, locked.Visits) {
			return violation(RuleLocked, none, "is trip %d of vehicle %d%s, which is locked with other visits or quantities", trip+1, number, ofType(kind)).on(trip)
		}
		if latest := d.latestHold(trip); late(latest.until, locked.StartTime) {
			return violation(RuleLocked, none, "is locked to start at %s, but %s", in.moment(locked.StartTime), in.holdWords(latest)).on(trip)
		}
	}
	if len(d.locks) > 1 && d.times().outcome == missedWindow {
		if t := &d.tasks[d.times().missed]; t.visit == loading && !math.IsInf(d.times().soonest, 1) {
			return violation(RuleLocked, none, "is locked to start at %s, but the trip before it ends at %s%s",
				in.moment(t.closes()), in.moment(d.times().soonest), d.lateOpening(d.times().missed)).on(t.trip)
		}
	}
	return nil
}

// lateOpening ends a sentence with an order whose hours alone keep a locked trip
// from loading in time, if the trip before it has one.
func (d *day) lateOpening(loads int) string {
	busy := 0.0
	for i := loads - 1; d.tasks[i].visit != loading; i-- {
		t := &d.tasks[i]
		busy += t.lasts
		if opens := t.windows()[0].Start; opens > 0 && late(opens+busy, d.tasks[loads].closes()) {
			return fmt.Sprintf(" (%s opens at %s)", describe(d.in, t.location), d.in.moment(opens))
		}
		busy += t.driving
	}
	return ""
}

func narrowByLocks(p *probe) {
	if p.tripsLeft(p.kindIndex) == 0 {
		p.bar(ReasonFleetFull, func() string { return "cannot be served: no vehicle has a trip left after its locked ones" })
	}
}
