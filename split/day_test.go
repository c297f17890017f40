package split

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// lock locks a trip of the first vehicle.
func lock(route vrp.Route) vrp.LockedRoute {
	route.Vehicle = 1
	return vrp.LockedRoute{Route: route}
}

func TestPiecesFitAVehicleThatCanBringThem(t *testing.T) {
	for name, c := range map[string]struct {
		change func(in *vrp.Instance, order *vrp.Customer, truck *vrp.VehicleType)
		want   []int64
	}{
		"the largest": {func(*vrp.Instance, *vrp.Customer, *vrp.VehicleType) {}, []int64{10, 2}},
		"a skill": {func(in *vrp.Instance, order *vrp.Customer, _ *vrp.VehicleType) {
			order.Skills, in.VehicleTypes[1].Skills = []string{"small"}, []string{"small"}
		}, []int64{5, 5, 2}},
		"a weight": {func(_ *vrp.Instance, order *vrp.Customer, truck *vrp.VehicleType) {
			order.Loads = map[string]float64{"t": 1.2}
			truck.LoadLimits = map[string]float64{"t": 0.7}
		}, []int64{7, 5}},
		"unloading until the depot closes": {func(in *vrp.Instance, order *vrp.Customer, _ *vrp.VehicleType) {
			order.ServiceTimePerAmount, in.Depots[0].Window = 3, &vrp.Window{End: 27}
		}, []int64{8, 4}},
		"a shift too short": {func(_ *vrp.Instance, _ *vrp.Customer, truck *vrp.VehicleType) {
			truck.Shift = &vrp.Window{End: 1}
		}, []int64{5, 5, 2}},
		"the truck's one trip is locked": {func(in *vrp.Instance, _ *vrp.Customer, truck *vrp.VehicleType) {
			truck.Count, in.LockedRoutes = new(1), []vrp.LockedRoute{lock(trip(0, 4))}
		}, []int64{5, 3}},
		"the truck comes back": {func(in *vrp.Instance, _ *vrp.Customer, truck *vrp.VehicleType) {
			truck.Count, truck.MaxTrips, in.LockedRoutes = new(1), new(2), []vrp.LockedRoute{lock(trip(0, 4))}
		}, []int64{8}},
	} {
		in := plain(10, 12)
		in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{Capacity: 5})
		c.change(in, &in.Customers[0], &in.VehicleTypes[0])
		if got := expand(t, in, Options{Rule: None}).Pieces[0]; !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestLockedStopsCountForTheWholeSite(t *testing.T) {
	in := plain(10, 8, 2, 2)
	for i := range in.Customers {
		in.Customers[i].X, in.Customers[i].Address, in.Customers[i].MaxVisits = 1, "yard", 3
	}
	in.LockedRoutes = []vrp.LockedRoute{lock(trip(1, 2, 2, 1))}
	if got, want := expand(t, in, Options{Rule: Unit}).Pieces, [][]int64{{4, 4}, {}, {1}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestDefaultTrucksCountTrips(t *testing.T) {
	in := plain(10, 12, 18)
	in.VehicleTypes[0].Count, in.VehicleTypes[0].MaxTrips = new(2), new(3)
	for _, step := range []struct {
		change func()
		want   int
	}{
		{func() {}, 6},
		{func() { in.LockedRoutes = []vrp.LockedRoute{lock(trip(0, 10))} }, 5},
		{func() { in.Customers[1].UnservedPenalty = new(1.0) }, 6},
		{func() { in.VehicleTypes[0].MaxTrips = new(0) }, 2},
	} {
		if step.change(); expand(t, in, Options{}).Report.MaxTrucks != step.want {
			t.Errorf("got %+v, want %d trucks", expand(t, in, Options{}).Report, step.want)
		}
	}
}

func TestTheReportSaysWhereTheProofFails(t *testing.T) {
	for want, change := range map[string]func(*vrp.Instance){
		`fails with several trips (customer "1" and 1 more)`: func(in *vrp.Instance) { in.VehicleTypes[0].MaxTrips = new(0) },
		`fails with loading time per amount (`:               func(in *vrp.Instance) { in.Depots[0].LoadingTimePerAmount = 1 },
		`fails with unloading time per amount and release times (customer "2")`: func(in *vrp.Instance) {
			in.Customers[1].ServiceTimePerAmount, in.Customers[1].ReleaseTime = 1, 5
		},
		`fails with load limits (customer "1")`: func(in *vrp.Instance) {
			in.Customers[0].Loads = map[string]float64{"kg": 5}
			in.VehicleTypes[0].LoadLimits = map[string]float64{"kg": 9}
		},
		"fails with different windows at one site": func(in *vrp.Instance) {
			in.Customers[0].Site = vrp.Site{ID: "1", X: 2, ServiceTime: 5}
			in.Customers[0].Windows = []vrp.Window{{Start: 50, End: 60}}
			in.Customers[0].Address, in.Customers[1].Address, in.Customers[1].ServiceTime = "yard", "yard", 5
		},
	} {
		in := plain(10, 8, 15)
		in.Depots[0].Window = &vrp.Window{End: 99}
		change(in)
		if losses := expand(t, in, Options{}).Report.Losses; len(losses) != 1 || !strings.Contains(losses[0], want) {
			t.Errorf("losses = %q, want one with %q", losses, want)
		}
		if report := expand(t, in, Options{Rule: Unit}).Report; !report.Lossless() {
			t.Errorf("single units lose %q", report.Losses)
		}
	}
}

func TestNothingIsLosslessUnderAFieldThatWasNotExamined(t *testing.T) {
	in := vrptest.Realistic(1, 30, vrptest.Everything)
	if sentence := describeUnexamined(in); sentence != "" {
		t.Error(sentence)
	}
	defer func(all vrp.Fields) { examined = all }(examined)
	examined = slices.DeleteFunc(slices.Clone(examined), func(f vrp.Field) bool { return f == vrp.FieldNow })
	in = plain(10, 3)
	in.Now = 5
	if losses := expand(t, in, Options{Rule: Unit}).Report.Losses; len(losses) != 1 || !strings.Contains(losses[0], "instance.now") {
		t.Errorf("losses = %q", losses)
	}
}

func TestWhatIsCalledLosslessKeepsTheOptimumOfADay(t *testing.T) {
	lossless, lost := countLosses(t, daySeeds, []Options{{}, {Rule: None}},
		func(seed uint64) *vrp.Instance { return vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)) },
		vrptest.DayOptimum, vrptest.DayOptimumOverPieces)
	if lossless < daySeeds/4 || lost < daySeeds/10 {
		t.Errorf("only %d lossless cases and %d real losses were met", lossless, lost)
	}
}

const daySeeds = 100

// The search knows nothing of pieces here: it solves Unsplit as any other day.
func TestAPlanOverPiecesIsAPlanOfTheDay(t *testing.T) {
	const mostCustomers = 5
	checked, exact := 0, 0
	for seed := range uint64(2 * daySeeds) {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		e := expand(t, in, Options{MaxTrucks: 2, Threshold: 0.7})
		if e.Report.Size-len(in.Depots) > mostCustomers {
			e = expand(t, in, Options{Rule: None})
		}
		unsplit := e.Unsplit()
		if len(unsplit.Customers) > mostCustomers+1 || !keepsTerms(in, e) {
			continue
		}
		over, found := vrptest.DayOptimum(unsplit)
		if !found {
			continue
		}
		back, err := e.FromPieces(over.Routes)
		if err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		evaluation, err := vrp.Evaluate(in, back)
		if err != nil || evaluation.Cost() > over.Cost+1e-6 {
			t.Fatalf("%s: %v at %v came back as %v: %+v, %v", in.Name, over.Routes, over.Cost, back, evaluation, err)
		}
		checked++
		if best, _ := vrptest.DayOptimumOverPieces(in, e.Pieces); over.Cost < best.Cost+1e-6 {
			exact++
		}
	}
	if checked < daySeeds || exact < checked*9/10 {
		t.Errorf("%d plans were checked, and %d were the best over their pieces", checked, exact)
	}
}

func keepsTerms(in *vrp.Instance, e *Expansion) bool {
	for i, stops := range stopsLeft(in) {
		if pieces := e.Pieces[i]; int64(len(pieces)) > stops || len(pieces) > 0 && slices.Min(pieces) < in.Customers[i].LeastDelivery() {
			return false
		}
	}
	return true
}

func TestADayGoesToPiecesAndBack(t *testing.T) {
	for seed := range uint64(daySeeds) {
		in := vrptest.TinyDay(seed, (vrptest.Everything &^ (vrptest.MaxVisits | vrptest.MinDelivery)).Mix(seed))
		optimum, feasible := vrptest.DayOptimum(in)
		if !feasible || len(optimum.Routes) == 0 {
			continue
		}
		e := expand(t, in, Options{Rule: Unit})
		over, err := e.ToPieces(optimum.Routes)
		if err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		if !in.Uses(vrp.FieldServiceTimePerAmount) && !in.Uses(vrp.FieldSite) && !in.Uses(vrp.FieldBreaks) && !in.Uses(vrp.FieldSpeedFactor) {
			if _, err := vrp.Check(e.Unsplit(), vrp.Solution{Routes: over, Cost: optimum.Cost}); err != nil {
				t.Errorf("%s: over pieces: %v", in.Name, err)
			}
		}
		if back, err := e.FromPieces(over); err != nil || !reflect.DeepEqual(back, optimum.Routes) {
			t.Errorf("%s: %v came back as %v, %v", in.Name, optimum.Routes, back, err)
		}
	}
}

func TestMergeKeepsDaysValidAndNoDearer(t *testing.T) {
	joined := 0
	for seed := range uint64(daySeeds) {
		in, random := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)), rand.New(rand.NewPCG(seed, 0))
		plan, feasible := vrptest.DayOptimum(in)
		if !feasible || len(plan.Routes) == 0 {
			continue
		}
		// Move single units to visits of their own, for as long as the plan stays valid.
		for range 20 {
			routes := slices.Clone(plan.Routes)
			route := &routes[random.IntN(len(routes))]
			visits, from := slices.Clone(route.Visits), random.IntN(len(route.Visits))
			visits[from].Quantity--
			route.Visits = slices.Insert(visits, random.IntN(len(visits)+1), vrp.Visit{Customer: visits[from].Customer, Quantity: 1})
			if evaluation, err := vrp.Evaluate(in, routes); err == nil {
				plan = vrp.Solution{Routes: routes, Cost: evaluation.Cost()}
			}
		}
		merged := Merge(in, plan.Routes)
		if evaluation, err := vrp.Evaluate(in, merged); err != nil || evaluation.Cost() > plan.Cost+1e-9 {
			t.Fatalf("%s: %v at %v became %v: %+v, %v", in.Name, plan.Routes, plan.Cost, merged, evaluation, err)
		}
		if !reflect.DeepEqual(merged, plan.Routes) {
			joined++
		}
	}
	if joined < daySeeds/3 {
		t.Errorf("only %d plans had visits to join", joined)
	}
}

func TestMergeLeavesLockedTripsAndPausesForBreaks(t *testing.T) {
	in := plain(10, 10)
	in.VehicleTypes[0].MaxTrips, in.LockedRoutes = new(2), []vrp.LockedRoute{lock(trip(0, 1, 0, 1))}
	second := lock(trip(0, 3, 0, 5)).Route
	if got := Merge(in, []vrp.Route{in.LockedRoutes[0].Route, second}); len(got[0].Visits) != 2 || len(got[1].Visits) != 1 || got[1].Vehicle != 1 {
		t.Errorf("got %v", got)
	}

	// Unloading runs from 1 to 11, and the break must start at 6.
	in = plain(10, 10)
	in.Customers[0].ServiceTimePerAmount, in.Customers[0].Windows = 1, []vrp.Window{{End: 7}}
	in.VehicleTypes[0].Breaks = []vrp.Break{{Window: vrp.Window{Start: 6, End: 6}, Duration: 1}}
	in.Depots[0].Window = &vrp.Window{End: 13}
	if got, want := Merge(in, []vrp.Route{trip(0, 2, 0, 3, 0, 5)}), []vrp.Route{trip(0, 5, 0, 5)}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
