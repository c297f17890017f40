package vrp_test

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// cornerDay is cornerPlan on one vehicle, whose trips take 6 and 12.
func cornerDay() (*vrp.Instance, []vrp.Route) {
	in, trips := corner(), cornerPlan().Routes
	in.VehicleTypes[0].MaxTrips = new(2)
	trips[0].Vehicle, trips[1].Vehicle = 1, 1
	return in, trips
}

type dayParts struct {
	*vrp.Instance
	van   *vrp.VehicleType
	a, b  *vrp.Customer
	trips []vrp.Route
}

func spoiledDay(spoil func(dayParts)) (*vrp.Instance, []vrp.Route) {
	in, trips := cornerDay()
	spoil(dayParts{in, &in.VehicleTypes[0], &in.Customers[0], &in.Customers[1], trips})
	return in, trips
}

func (d dayParts) lock(trip int, start float64) {
	route := d.trips[trip]
	route.Visits = slices.Clone(route.Visits)
	d.LockedRoutes = append(d.LockedRoutes, vrp.LockedRoute{Route: route, StartTime: start})
}

func TestADayNamesTheBrokenRule(t *testing.T) {
	for _, test := range []struct {
		spoil   func(dayParts)
		rule    vrp.Rule
		message string
	}{
		{func(d dayParts) { d.van.MaxTrips = nil },
			vrp.RuleMaxTrips, `route 2: is trip 2 of vehicle 1 of type "van", which makes at most 1`},
		{func(d dayParts) { d.van.Count, d.trips[1].Vehicle = new(2), 3 },
			vrp.RuleVehicleCount, `route 2: needs vehicle 3 of type "van", but the fleet has 2`},
		{func(d dayParts) { d.van.Count, d.trips[1].Vehicle = new(1), 0 },
			vrp.RuleVehicleCount, `route 2: needs vehicle 2 of type "van", but the fleet has 1`},
		{func(d dayParts) { d.trips[1].Vehicle = -1 },
			vrp.RuleRoute, `route 2: has vehicle -1, but vehicles are numbered from 1`},
		{func(d dayParts) { d.b.Skills, d.van.Skills = []string{"cold", "crane"}, []string{"cold"} },
			vrp.RuleSkills, `route 2: customer "B" needs the skill "crane", which the vehicle of type "van" lacks`},
		{func(d dayParts) {
			d.a.Loads, d.b.Loads = map[string]float64{"kg": 120}, map[string]float64{"kg": 50, "m3": 99}
			d.van.LoadLimits = map[string]float64{"kg": 89}
		}, vrp.RuleLoadLimit, `route 2: adding 50 of "kg" for customer "B" to a load of 40 exceeds the limit of 89`},
		{func(d dayParts) { d.van.MaxDistance = new(17.0) },
			vrp.RuleMaxDistance, `route 2: ends a day with a distance of 18, above the 17 allowed`},
		{func(d dayParts) { d.van.MaxStops = 2 },
			vrp.RuleMaxStops, `route 2: makes stop 3 of the day at customer "B", and the vehicle makes at most 2`},
		{func(d dayParts) { d.van.MaxDuration, d.Depots[0].LoadingTime = new(19.0), 1 },
			vrp.RuleMaxDuration, `route 2: ends a day that lasts 20, longer than the 19 allowed`},
		{func(d dayParts) { d.van.Shift, d.van.SpeedFactor = &vrp.Window{Start: 1, End: 36}, 0.5 },
			vrp.RuleShift, `route 2: ends at 37, after the shift ends at 36 (the shift starts at 1)`},
		{func(d dayParts) { d.b.Windows, d.b.ReleaseTime = []vrp.Window{{End: 5}, {Start: 9, End: 26}}, 20 },
			vrp.RuleWindow, `route 2: reaches customer "B" at 27, after its last window ends at 26 (customer "B" is released at 20)`},
		{func(d dayParts) { d.Now, d.ClockTimes, d.a.Windows = 690, true, []vrp.Window{{End: 692}} },
			vrp.RuleWindow, `route 1: reaches customer "A" at 11:33, after its window ends at 11:32 (it is now 11:30)`},
		{func(d dayParts) {
			d.b.Windows = []vrp.Window{{End: 14}}
			d.van.Breaks = []vrp.Break{{Window: vrp.Window{Start: 50, End: 60}, Duration: 9}, {Window: vrp.Window{Start: 4, End: 5}, Duration: 2}}
		}, vrp.RuleBreak, `route 2: is on time only without the break of 2 that starts from 4 to 5, and with it fails at customer "B"`},
		{func(d dayParts) { d.a.Address, d.b.Address, d.a.MaxVisits, d.b.MaxVisits = "yard", "yard", 1, 1 },
			vrp.RuleMaxVisits, `route 2: makes stop 2 at site "yard", which accepts at most 1`},
		{func(d dayParts) { d.a.Demand, d.b.Demand, d.a.UnservedPenalty = 20, 6, new(1.0) },
			vrp.RuleDemand, `customer "B" gets 5 of its demand of 6`},
		{func(d dayParts) { d.lock(1, 0) },
			vrp.RuleLocked, `route 1: is trip 1 of vehicle 1 of type "van", which is locked with other visits or quantities`},
		{func(d dayParts) { d.lock(0, 0); d.trips[0].Vehicle, d.trips[1].Vehicle = 0, 2 },
			vrp.RuleLocked, `the plan lacks the locked trip of vehicle 1 of type "van"`},
		{func(d dayParts) { d.lock(0, 0); d.lock(1, 6); d.trips[1].Vehicle = 2 },
			vrp.RuleLocked, `route 1: is the last trip of vehicle 1 of type "van", which has 2 locked ones`},
		{func(d dayParts) { d.lock(0, 3); d.a.ReleaseTime = 4 },
			vrp.RuleLocked, `route 1: is locked to start at 3, but customer "A" is released at 4`},
		{func(d dayParts) { d.lock(0, 3); d.lock(1, 8) },
			vrp.RuleLocked, `route 2: is locked to start at 8, but the trip before it ends at 9`},
		{func(d dayParts) { d.lock(0, 0); d.lock(1, 6); d.a.Windows = []vrp.Window{{Start: 5, End: 50}} },
			vrp.RuleLocked, `route 2: is locked to start at 6, but the trip before it ends at 8 (customer "A" opens at 5)`},
	} {
		in, trips := spoiledDay(test.spoil)
		_, err := vrp.Evaluate(in, trips)
		if got, ok := errors.AsType[*vrp.Violation](err); !ok || got.Rule != test.rule || got.Error() != test.message {
			t.Errorf("got %#v\nwant %s: %s", err, test.rule, test.message)
		}
	}
}

func TestOneBadLockedTripDoesNotCondemnAnother(t *testing.T) {
	in, _ := spoiledDay(func(d dayParts) {
		d.van.Count, d.trips[0].Vehicle = new(1), 2
		d.lock(0, 0)
		d.lock(1, 0)
	})
	if got := vrp.CheckLocked(in); len(got) != 1 || got[0].Route != 0 || got[0].Rule != vrp.RuleVehicleCount {
		t.Errorf("got %v", got)
	}
}

func TestADayIsPaidForOnce(t *testing.T) {
	in, trips := spoiledDay(func(d dayParts) {
		d.van.FixedCost, d.van.CostPerDistance, d.van.CostPerTime, d.van.OpenRoute = 100, new(2.0), 0.5, true
		d.b.Demand, d.b.UnservedPenalty, d.UnservedPenalty = 6, new(7.0), new(1000.0)
		d.lock(0, 2)
		d.Now = 20
	})
	other := vrp.Route{Visits: []vrp.Visit{{Customer: 0, Quantity: 1}}}
	in.Customers[0].Demand++
	got, err := vrp.Evaluate(in, slices.Insert(trips, 1, other))
	if err != nil {
		t.Fatal(err)
	}
	if s := got.Schedules; s[0].StartTime != 2 || !s[0].Locked || s[1].StartTime != 20 || s[2].StartTime != 20 || s[2].Locked {
		t.Errorf("got %+v", s)
	}
	got.Schedules = nil
	want := &vrp.Evaluation{TravelCost: 2 * (6 + 3 + 7), TimeCost: 0.5 * (25 + 3), FixedCost: 200, PenaltyCost: 7, Unserved: []vrp.Shortfall{{Customer: 1, Quantity: 1}}}
	if !reflect.DeepEqual(got, want) || got.Cost() != 253 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestNumberFillsTheGaps(t *testing.T) {
	var got []int
	for _, route := range vrp.NumberVehicles([]vrp.Route{{}, {Vehicle: 2}, {VehicleType: 1}, {}, {Vehicle: 2}}) {
		got = append(got, route.Vehicle)
	}
	if want := []int{1, 2, 1, 3, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTimeMattersWhereItLimitsOrCosts(t *testing.T) {
	for name, change := range map[string]func(dayParts){
		"windows": func(d dayParts) { d.a.Windows = []vrp.Window{{End: 5}} },
		"shift":   func(d dayParts) { d.van.Shift = &vrp.Window{End: 5} },
		"breaks":  func(d dayParts) { d.van.Breaks = []vrp.Break{{Duration: 1}} },
		"cost":    func(d dayParts) { d.van.CostPerTime = 1 },
		"lock":    func(d dayParts) { d.lock(0, 0) },
	} {
		if in, _ := spoiledDay(change); !in.Timed() {
			t.Errorf("%s: not timed", name)
		}
	}
	if in, _ := spoiledDay(func(d dayParts) { d.Now, d.a.ReleaseTime = 5, 9 }); in.Timed() {
		t.Error("waiting alone rules nothing out")
	}
}

func BenchmarkEvaluate(b *testing.B) {
	const customers, perRoute = 50_000, 10
	in := vrptest.Realistic(1, customers, 0)
	in.VehicleTypes[0].Capacity = in.TotalDemand()
	routes := make([]vrp.Route, customers/perRoute)
	for i, c := range in.Customers {
		routes[i/perRoute].Visits = append(routes[i/perRoute].Visits, vrp.Visit{Customer: i, Quantity: c.Demand})
	}
	for b.Loop() {
		if _, err := vrp.Evaluate(in, routes); err != nil {
			b.Fatal(err)
		}
	}
}
