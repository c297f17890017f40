package vrp

import (
	"context"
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
// Cutting a day can take quadratic time, so once ctx has ended a day that breaks a
// rule loses all its trips but the locked ones.
func Trim(ctx context.Context, in *Instance, routes []Route) (kept []Route, cuts []Cut) {
	t := trimmer{ctx: ctx, in: in, locks: locksByVehicle(in), day: day{in: in}}
	t.tally, _ = bookLocked(in)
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
}

// trim returns what is left of one vehicle's trips.
func (t *trimmer) trim(trips []Route) []Route {
	locks := t.locks[vehicleOf(trips[0])]
	for i := range trips {
		trips[i].Visits = slices.Clone(trips[i].Visits)
	}
	for len(trips) > len(locks) {
		broken := t.book(trips, locks)
		if broken == nil {
			break
		}
		if broken.Route < len(locks) { // the trips that follow are at fault
			last := len(trips) - 1
			broken = broken.on(last).drop(len(trips[last].Visits)-1, "they did not fit beside the locked trips")
		}
		if t.ctx.Err() != nil {
			for _, trip := range trips[len(locks):] {
				t.cuts = append(t.cuts, Cut{Rule: broken.Rule, VehicleType: trip.VehicleType, Customer: none, Why: "there was no time to repair them"})
			}
			return trips[:len(locks)]
		}
		trips = t.cut(trips, broken)
	}
	return trips
}

// book counts a day in unless it breaks a rule. What the whole plan limits comes
// first, so that no visit makes way for an order that is cancelled.
func (t *trimmer) book(trips []Route, locks []LockedRoute) *breach {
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
	byFirstVisit := map[Visit][]Route{}
	for _, locked := range in.LockedRoutes {
		if len(locked.Visits) > 0 {
			byFirstVisit[locked.Visits[0]] = append(byFirstVisit[locked.Visits[0]], locked.Route)
		}
	}
	all := in.lockedTrips()
	for _, route := range routes {
		if len(route.Visits) > 0 {
			unmatched := byFirstVisit[route.Visits[0]]
			if i := slices.IndexFunc(unmatched, route.copies); i >= 0 {
				byFirstVisit[route.Visits[0]] = slices.Delete(unmatched, i, i+1)
				continue
			}
		}
		all = append(all, route)
	}
	return all
}

func (r Route) copies(locked Route) bool {
	return r.VehicleType == locked.VehicleType && (r.Vehicle == 0 || r.Vehicle == locked.Vehicle) && slices.Equal(r.Visits, locked.Visits)
}
