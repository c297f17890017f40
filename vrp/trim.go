package vrp

import (
	"context"
	"encoding/binary"
	"slices"
)

// Cut is something that [Trim] took out of a plan.
type Cut struct {
	Rule Rule
	// VehicleType is that of the route. Customer is -1 if the whole route went.
	VehicleType, Customer int
	// Lowered says that the visit stays, with a smaller quantity.
	Lowered bool
	// Why is a clause about such routes or visits: "they did not fit the vehicle".
	Why string
}

// Trim cuts a plan down to routes that break no rule, though they may leave demand
// undelivered. The locked routes are among them, whether or not the plan had them.
// Vehicles keep their numbers where the fleet has these.
//
// Cutting a day visit by visit takes quadratic time. So a day that needs very many cuts
// loses its end instead, and once ctx has ended a day that breaks a rule loses all its
// trips but the locked ones.
func Trim(ctx context.Context, in *Instance, routes []Route) (kept []Route, cuts []Cut) {
	t := newTrimmer(ctx, in)
	var days [][]Route
	routes = renumber(withLocked(in, routes), func(v vehicle) bool {
		return v.kind >= 0 && v.kind < len(in.VehicleTypes) && v.number > in.VehicleTypes[v.kind].Available()
	})
	for indices := range Days(routes) {
		days = append(days, t.trim(pick(nil, routes, indices)))
	}
	return slices.Concat(days...), t.cuts
}

type trimmer struct {
	ctx   context.Context
	in    *Instance
	locks map[vehicle][]LockedRoute
	tally *tally
	day   day
	cuts  []Cut
	// booked counts the visits of all the days that were tried.
	booked int
}

func newTrimmer(ctx context.Context, in *Instance) *trimmer {
	t := &trimmer{ctx: ctx, in: in, locks: locksByVehicle(in), day: day{in: in}}
	t.tally, _ = bookLocked(in)
	t.day.clerk.hurried = func() bool { return ctx.Err() != nil }
	return t
}

func (t *trimmer) effort() int { return t.booked + t.day.effort() }

// A day may be checked checksPerDay times, and more often while the effort for the
// whole plan is below effortToTrim, which is about half a second.
const (
	checksPerDay = 16
	effortToTrim = 10_000_000
)

// trim returns what is left of one vehicle's trips.
func (t *trimmer) trim(trips []Route) []Route {
	locks := t.locks[vehicleOf(trips[0])]
	for i := range trips {
		trips[i].Visits = slices.Clone(trips[i].Visits)
	}
	for checks := 1; len(trips) > len(locks); checks++ {
		broken := t.book(trips, locks)
		if broken == nil {
			break
		}
		if broken.Route < len(locks) { // the trips that follow are at fault
			last := len(trips) - 1
			broken = broken.on(last).drop(len(trips[last].Visits)-1, "they did not fit beside the locked trips")
		}
		if t.ctx.Err() != nil || checks >= checksPerDay && t.effort() > effortToTrim {
			return t.shorten(trips, locks, broken.Rule)
		}
		trips = t.cut(trips, broken)
	}
	return trips
}

// shorten bisects for a beginning of the day that breaks no rule, and cuts the rest.
func (t *trimmer) shorten(trips []Route, locks []LockedRoute, rule Rule) []Route {
	valid := visitsOf(trips[:len(locks)])
	for broken := visitsOf(trips); valid+1 < broken && t.ctx.Err() == nil; {
		middle := (valid + broken) / 2
		if head, _ := splitAt(trips, middle); t.book(head, locks) == nil {
			t.tally.undo()
			valid = middle
		} else {
			broken = middle
		}
	}
	const why = "there was no time to repair them"
	kind := trips[0].VehicleType
	head, tail := splitAt(trips, valid)
	for _, v := range tail {
		t.cuts = append(t.cuts, Cut{Rule: rule, VehicleType: kind, Customer: v.Customer, Why: why})
	}
	for range trips[len(head):] {
		t.cuts = append(t.cuts, Cut{Rule: rule, VehicleType: kind, Customer: none, Why: why})
	}
	t.day.reset(head, locks)
	_ = t.tally.add(&t.day, len(locks)) // it has passed
	return head
}

// splitAt returns the trips that make so many visits, and what the last of them loses.
func splitAt(trips []Route, visits int) (head []Route, tail []Visit) {
	for _, trip := range trips {
		if visits == 0 {
			break
		}
		n := min(visits, len(trip.Visits))
		trip.Visits, tail, visits = trip.Visits[:n:n], trip.Visits[n:], visits-n
		head = append(head, trip)
	}
	return head, tail
}

// book counts a day in unless it breaks a rule. What the whole plan limits comes
// first, so that no visit makes way for an order that is cancelled.
func (t *trimmer) book(trips []Route, locks []LockedRoute) *breach {
	t.booked += len(trips) + visitsOf(trips)
	for trip, route := range trips {
		if broken := checkRoute(t.in, route); broken != nil {
			return broken.on(trip)
		}
	}
	t.day.reset(trips, locks)
	broken := t.tally.add(&t.day, len(locks))
	if broken == nil {
		broken = t.day.check()
	}
	if broken != nil {
		t.tally.undo()
	}
	return broken
}

func (t *trimmer) cut(trips []Route, broken *breach) []Route {
	route := &trips[broken.Route]
	cut := Cut{Rule: broken.Rule, VehicleType: route.VehicleType, Customer: none, Why: broken.why}
	if broken.visit == wholeTrip {
		route.Visits = nil
	} else if v := &route.Visits[broken.visit]; broken.keep > 0 && broken.keep >= t.in.Customers[v.Customer].LeastDelivery() {
		cut.Customer, cut.Lowered, v.Quantity = v.Customer, true, broken.keep
	} else {
		cut.Customer = v.Customer
		route.Visits = slices.Delete(route.Visits, broken.visit, broken.visit+1)
	}
	t.cuts = append(t.cuts, cut)
	if len(route.Visits) == 0 {
		return slices.Delete(trips, broken.Route, broken.Route+1)
	}
	return trips
}

// withLocked puts the locked routes first, in place of the plan's copies of them.
// A copy has the same type and visits, and the same number or none.
func withLocked(in *Instance, routes []Route) []Route {
	if len(in.LockedRoutes) == 0 {
		return routes
	}
	// unmatched counts the locked routes by their likeness, and numbers lists who drives
	// them under the likeness without a number.
	unmatched, numbers := map[likeness]int{}, map[likeness][]int{}
	for _, locked := range in.LockedRoutes {
		like := likenessOf(locked.Route)
		unmatched[like]++
		like.number = 0
		numbers[like] = append(numbers[like], locked.Vehicle)
	}
	all := in.lockedTrips()
	for _, route := range routes {
		like := likenessOf(route)
		for anyones := like; unmatched[like] == 0 && len(numbers[anyones]) > 0; {
			like.number, numbers[anyones] = numbers[anyones][0], numbers[anyones][1:]
		}
		if unmatched[like] > 0 {
			unmatched[like]--
		} else {
			all = append(all, route)
		}
	}
	return all
}

// likeness is a route as the key of a map.
type likeness struct {
	vehicle
	visits string
}

func likenessOf(route Route) likeness {
	var visits []byte
	for _, v := range route.Visits {
		visits = binary.AppendVarint(binary.AppendVarint(visits, int64(v.Customer)), v.Quantity)
	}
	return likeness{vehicleOf(route), string(visits)}
}
