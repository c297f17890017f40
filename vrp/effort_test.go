package vrp_test

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

// street has an order of 1 at each of the points 1, 2, … and one route to them all.
func street(orders int) (*vrp.Instance, vrp.Route) {
	in := &vrp.Instance{Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: int64(orders), Count: new(1)}}}
	route := vrp.Route{Vehicle: 1}
	for i := range orders {
		in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{X: float64(i + 1)}, Demand: 1})
		route.Visits = append(route.Visits, vrp.Visit{Customer: i, Quantity: 1})
	}
	return in, route
}

// shuttle has one order that takes so many trips, and those trips on one vehicle.
func shuttle(trips int) (*vrp.Instance, []vrp.Route) {
	in, route := street(1)
	in.Customers[0].Demand, in.VehicleTypes[0].MaxTrips = int64(trips), new(0)
	return in, slices.Repeat([]vrp.Route{route}, trips)
}

func TestALongDayIsNotCutVisitByVisit(t *testing.T) {
	const size, fit = 20_000, 5001
	long, route := street(size)
	busy, trips := shuttle(size)
	for in, day := range map[*vrp.Instance][]vrp.Route{long: {route}, busy: trips} {
		in.VehicleTypes[0].MaxDuration = new(2.0 * fit)
		effort, kept := vrp.EffortToTrim(in, day)
		if _, err := vrp.EvaluateDay(in, kept); err != nil || len(kept)*len(kept[0].Visits) != fit || effort > size*size/16 {
			t.Errorf("kept %d trips of %d visits with an effort of %d, %v", len(kept), len(kept[0].Visits), effort, err)
		}
	}
}

func TestEachLockedTripTakesThePlaceOfOneCopy(t *testing.T) {
	const locked = 1000
	in, trips := shuttle(locked + 2)
	for i, trip := range trips[:locked] {
		in.LockedRoutes = append(in.LockedRoutes, vrp.LockedRoute{Route: trip, StartTime: 2 * float64(i)})
		trips[i].Vehicle = i % 2
	}
	if kept, cuts := vrp.Trim(t.Context(), in, trips); len(kept) != len(trips) || cuts != nil {
		t.Errorf("kept %d trips, and cut %v", len(kept), cuts)
	}
}

func TestScreenDoesNotAskEveryTypeAboutEveryOrder(t *testing.T) {
	const orders, types = 5000, 1000
	in, _ := street(orders)
	in.VehicleTypes = slices.Repeat([]vrp.VehicleType{{Capacity: 1, MaxDuration: new(1.0)}}, types)
	if effort, causes := vrp.EffortToScreen(in); causes == 0 || effort > 3*orders*types {
		t.Errorf("with no type in time: %d causes for an effort of %d", causes, effort)
	}
	in.VehicleTypes[types-1].MaxDuration = new(2.0 * (orders - 1))
	if effort, causes := vrp.EffortToScreen(in); causes != 1 || effort > 20*(orders+types) {
		t.Errorf("with the last in time for all orders but one: %d causes for an effort of %d", causes, effort)
	}
}

func TestManyShortfallsDoNotEachTryALongDay(t *testing.T) {
	const size = 20_000
	in, route := street(2 * size)
	in.UnservedPenalty, in.VehicleTypes[0].MaxStops, route.Visits = new(9.0), size, route.Visits[:size]
	evaluation, err := vrp.Evaluate(in, []vrp.Route{route})
	if err != nil {
		t.Fatal(err)
	}
	if steps := vrp.StepsToExplain(in, []vrp.Route{route}, evaluation.Unserved); steps > size*size/50 {
		t.Errorf("took %d steps", steps)
	}
}
