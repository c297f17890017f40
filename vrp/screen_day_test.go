package vrp_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestScreenNamesEveryCause(t *testing.T) {
	kg := func(value float64) map[string]float64 { return map[string]float64{"kg": value} }
	for _, test := range []struct {
		spoil  func(dayParts)
		causes string
	}{
		{func(d dayParts) { d.van.Count, d.a.Demand = new(1), 20 },
			`the total demand is 25 but the fleet holds 20 on all trips together`},
		{func(d dayParts) { d.van.Count, d.a.Demand, d.b.UnservedPenalty = new(1), 21, new(1.0) },
			`the demand that must be delivered is 21 but the fleet holds 20 on all trips together`},
		{func(d dayParts) { d.van.Count = new(1); d.trips[0].Visits[0].Quantity = 6; d.lock(0, 0) },
			`the total demand after the locked trips is 11 but the fleet holds 10 on the trips that are left`},
		{func(d dayParts) { d.van.Count, d.a.Loads, d.van.LoadLimits = new(1), kg(240), kg(100) },
			`the total load of "kg" is 240 but the fleet takes 200 on all trips together`},
		{func(d dayParts) { d.van.Count, d.van.MaxStops = new(1), 2 },
			`the orders need at least 3 stops but the fleet makes at most 2`},
		{func(d dayParts) {
			d.van.Count, d.van.MaxTrips, d.van.Skills, d.a.Skills = new(1), nil, []string{"cold"}, []string{"cold"}
			d.VehicleTypes = append(d.VehicleTypes, vrp.VehicleType{ID: "dry", Capacity: 99})
		}, `the total demand for the skill "cold" is 12 but the vehicles that have it hold 10`},
		{func(d dayParts) {
			d.a.Address, d.b.Address, d.a.MaxVisits, d.b.MaxVisits, d.a.Demand = "yard", "yard", 1, 1, 6
		}, `site "yard" needs 2 visits for a demand of 11, as a vehicle holds 10, but accepts at most 1`},
		{func(d dayParts) {
			d.a.Skills, d.b.Loads, d.van.LoadLimits = []string{"cold"}, kg(505), kg(100)
		}, `customer "A" needs the skill "cold", which no vehicle has; ` +
			`customer "B" is too heavy: its smallest delivery, of 1, has 101 of "kg", and a vehicle takes 100`},
		{func(d dayParts) {
			d.a.Skills, d.a.UnservedPenalty, d.van.MaxDistance = []string{"cold"}, new(1.0), new(9.0)
		},
			`customer "B" is too far: it needs a distance of at least 10, above the 9 allowed`},
		{func(d dayParts) { d.b.ReleaseTime, d.b.Windows = 50, []vrp.Window{{End: 54}} },
			`customer "B" cannot be reached in time: no vehicle arrives before 55, and the window ends at 54 (customer "B" is released at 50)`},
		{func(d dayParts) { d.van.Shift = &vrp.Window{End: 9} },
			`customer "B" cannot be served in time: no trip there ends before 10, and the shift ends at 9`},
		{func(d dayParts) {
			d.b.Windows, d.van.Breaks = []vrp.Window{{End: 12}}, []vrp.Break{{Window: vrp.Window{Start: 1, End: 2}, Duration: 10}}
		}, `customer "B" can be served in time only without the break of 10 that starts from 1 to 2`},
		{func(d dayParts) {
			d.van.Count, d.van.MaxTrips, d.van.Shift, d.Depots[0].LoadingTime, d.b.Demand = new(1), new(0), &vrp.Window{End: 45}, 10, 25
		}, `customer "B" has a demand of 25, but the vehicles can bring it at most 20`},
		{func(d dayParts) {
			d.b.MaxVisits, d.b.ServiceTimePerAmount, d.Depots[0].Window = 1, 3, &vrp.Window{End: 22}
		},
			`customer "B" needs 2 visits for a demand of 5, as a vehicle holds 4, but accepts at most 1`},
		{func(d dayParts) { d.van.Count, d.b.Windows = new(1), []vrp.Window{{End: 10}}; d.lock(0, 0) },
			`customer "B" cannot be reached in time: no vehicle arrives before 11, and the window ends at 10 (no vehicle is back from its locked trips before 6)`},
		{func(d dayParts) { d.a.MinDelivery = 5; d.lock(0, 0) },
			`customer "A" has 4 left after the locked trips, and takes no less than 5`},
		{func(d dayParts) { d.UnservedPenalty, d.a.Windows = new(1.0), []vrp.Window{{End: 3}}; d.lock(0, 1) },
			`locked route 1: reaches customer "A" at 4, after its window ends at 3 (the trip is locked to start at 1)`},
	} {
		in, _ := spoiledDay(test.spoil)
		if err := vrp.Screen(t.Context(), in); err == nil || err.Error() != "infeasible: "+test.causes {
			t.Errorf("got %v\nwant %s", err, test.causes)
		}
	}
}

func TestScreenCountsTheCausesThatItsMessageLeavesOut(t *testing.T) {
	in := corner()
	for i := range 30 {
		in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{ID: fmt.Sprint(i)}, Demand: 11, MaxVisits: 1})
	}
	first, _ := errors.AsType[*vrp.InfeasibleError](vrp.Screen(t.Context(), in))
	causes := 0
	for cause := first; cause != nil && cause.Customer == 2+causes; cause = cause.Next {
		causes++
	}
	if causes != 30 || !strings.HasSuffix(first.Error(), "; and 10 more causes") {
		t.Errorf("got %d causes in order: %v", causes, first)
	}
}

// tighten makes every order mandatory at what a plan delivers, and lowers each
// limit to what the plan needs, so that a proof that is slightly wrong shows.
func tighten(in *vrp.Instance, routes []vrp.Route, evaluation *vrp.Evaluation) {
	in.UnservedPenalty = nil
	for _, short := range evaluation.Unserved {
		c := &in.Customers[short.Customer]
		if loads := maps.Clone(c.Loads); loads != nil {
			for name := range loads {
				loads[name] *= float64(c.Demand-short.Quantity) / float64(c.Demand)
			}
			c.Loads = loads
		}
		c.Demand -= short.Quantity
	}
	for i := range in.Customers {
		in.Customers[i].UnservedPenalty = nil
	}
	for i := range in.VehicleTypes {
		kind := &in.VehicleTypes[i]
		count, trips, stops, capacity := 0, 1, 1, int64(1)
		distance, duration, ends, limits := 0.0, 0.0, kind.Hours().Start, map[string]float64{}
		for day := range vrp.Days(routes) {
			if routes[day[0]].VehicleType != i {
				continue
			}
			visits, driven := 0, 0.0
			for _, r := range day {
				visits, driven = visits+len(routes[r].Visits), driven+evaluation.Schedules[r].Distance
				capacity = max(capacity, evaluation.Schedules[r].Load)
				for name, load := range in.Loads(routes[r]) {
					limits[name] = max(limits[name], load)
				}
			}
			start, end := evaluation.Schedules[day[0]].StartTime, evaluation.Schedules[day[len(day)-1]].EndTime
			count, trips, stops = max(count+1, routes[day[0]].Vehicle), max(trips, len(day)), max(stops, visits)
			distance, duration, ends = max(distance, driven), max(duration, end-start), max(ends, end)
		}
		kind.Count, kind.MaxTrips, kind.MaxStops, kind.Capacity = &count, &trips, stops, capacity
		kind.MaxDistance, kind.MaxDuration, kind.Shift = &distance, &duration, &vrp.Window{Start: kind.Hours().Start, End: ends}
		kind.LoadLimits = limits
	}
}

func TestScreenNeverRefusesADayThatHasAPlan(t *testing.T) {
	refused := 0
	for seed := range uint64(200) {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)|vrptest.Trips*vrptest.Rules(seed%2))
		best, feasible := vrptest.DayOptimum(in)
		if err := vrp.Screen(t.Context(), in); err != nil && feasible {
			t.Errorf("%s has a plan, but: %v", in.Name, err)
		} else if err != nil {
			refused++
		} else if feasible {
			passesWhenTight(t, seed, in, best.Routes)
		}
	}
	if refused == 0 {
		t.Error("no day was refused")
	}
}

// Cutting a random plan gives trips that no best plan has, such as two visits to
// one order.
func TestTrimLeavesAPlanThatScreenAccepts(t *testing.T) {
	kept, cutBy := 0, map[vrp.Rule]bool{}
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		given := make([]vrp.Route, rng.IntN(8))
		for i := range given {
			given[i] = vrp.Route{VehicleType: rng.IntN(len(in.VehicleTypes)), Vehicle: rng.IntN(4)}
			for range rng.IntN(5) {
				given[i].Visits = append(given[i].Visits, vrp.Visit{Customer: rng.IntN(len(in.Customers)), Quantity: rng.Int64N(4)})
			}
		}
		before := fmt.Sprint(given)
		routes, cuts := vrp.Trim(t.Context(), in, given)
		if again, more := vrp.Trim(t.Context(), in, routes); fmt.Sprint(given) != before || len(more) > 0 || len(again) != len(routes) {
			t.Fatalf("%s: the plan given was changed, or a second cut found %v", in.Name, more)
		}
		for _, cut := range cuts {
			cutBy[cut.Rule] = true
			if cut.Why == "" {
				t.Fatalf("%s: %+v has no reason", in.Name, cut)
			}
		}
		kept += len(routes)
		in.UnservedPenalty = new(1.0)
		passesWhenTight(t, seed, in, routes)
	}
	if rules := slices.Sorted(maps.Keys(cutBy)); kept < 1000 || len(rules) < 16 {
		t.Errorf("only %d routes were kept, and only these rules cut: %v", kept, rules)
	}
}

func TestScreenAcceptsEveryDayThatHasATimetable(t *testing.T) {
	for seed := range uint64(2000) {
		in, trips := randomDay(rand.New(rand.NewPCG(seed, 0)))
		if _, err := vrp.Evaluate(in, trips); err == nil {
			passesWhenTight(t, seed, in, trips)
		}
	}
}

func passesWhenTight(t *testing.T, seed uint64, in *vrp.Instance, routes []vrp.Route) {
	t.Helper()
	evaluation, err := vrp.Evaluate(in, routes)
	if err == nil {
		tighten(in, routes, evaluation)
		_, err = vrp.Evaluate(in, routes)
	}
	if err != nil {
		t.Fatalf("seed %d: the plan is not valid: %v", seed, err)
	}
	if err := vrp.Screen(t.Context(), in); err != nil && len(vrp.CheckLocked(in)) == 0 {
		t.Errorf("seed %d has a tight plan, but: %v", seed, err)
	}
}
