package solve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// roundTrips reads "ab c" as vehicle 1 with a trip to a and one to b, and vehicle 2
// with one to c. A vehicle that is not used is "-".
func roundTrips(days string) (routes []vrp.Route) {
	for i, day := range strings.Fields(days) {
		for _, name := range strings.Trim(day, "-") {
			routes = append(routes, vrp.Route{Vehicle: i + 1, Visits: []vrp.Visit{{Customer: int(name - 'a'), Quantity: 10}}})
		}
	}
	return routes
}

func TestTripsReturnToTheirVehicles(t *testing.T) {
	for _, c := range []struct {
		name, initial, found, want string
		change                     func(*vrp.Instance)
	}{
		{"days change places", "ab cd", "cd ab", "ab cd", nil},
		{"a number is left free", "- - abcd", "abcd", "- - abcd", nil},
		{"a trip moves", "abc d", "ab dc", "abc d", nil},
		{"trips swap", "ab cd", "ad cb", "ab cd", func(in *vrp.Instance) { in.VehicleTypes[0].MaxTrips = new(2) }},
		{"no vehicle is added", "a bcd", "abcd", "- abcd", nil},
		{"a locked vehicle keeps its number", "a bcd", "abc d", "a dbc", func(in *vrp.Instance) {
			in.LockedRoutes = []vrp.LockedRoute{{Route: roundTrips("a")[0]}}
		}},
		{"waiting would cost", "ab cd", "ac bd", "ac bd", func(in *vrp.Instance) {
			in.VehicleTypes[0].CostPerTime = 1
			in.Customers[0].Windows, in.Customers[2].Windows = []vrp.Window{{End: 20}}, []vrp.Window{{End: 20}}
			in.Customers[1].ReleaseTime, in.Customers[3].ReleaseTime = 90, 90
		}},
	} {
		in := &vrp.Instance{Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: 10, MaxTrips: new(0)}}}
		in.Customers = slices.Repeat([]vrp.Customer{{Site: vrp.Site{X: 5}, Demand: 10}}, 4)
		if c.change != nil {
			c.change(in)
		}
		if got := newKeeper(in, roundTrips(c.initial)).arrange(roundTrips(c.found)); fmt.Sprint(got) != fmt.Sprint(roundTrips(c.want)) {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}

func TestArrangingCostsNothing(t *testing.T) {
	changed := 0
	for seed := range uint64(500) {
		in, random := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)|vrptest.Trips), rand.New(rand.NewPCG(seed, 0))
		in.UnservedPenalty = new(1.0)
		var plans [2][]vrp.Route
		for i := range plans {
			for range 6 {
				visit := vrp.Visit{Customer: random.IntN(len(in.Customers)), Quantity: 1 + random.Int64N(2)}
				plans[i] = append(plans[i], vrp.Route{VehicleType: random.IntN(len(in.VehicleTypes)), Vehicle: 1 + random.IntN(3), Visits: []vrp.Visit{visit}})
			}
		}
		found, _ := vrp.Trim(t.Context(), in, plans[1])
		before, _ := vrp.Evaluate(in, found)
		arranged := newKeeper(in, plans[0]).arrange(found)
		if after, err := vrp.Evaluate(in, arranged); err != nil || cheaper(before.Cost(), after.Cost()) || len(arranged) != len(found) {
			t.Fatalf("%s: %v became %v: %v", in.Name, found, arranged, err)
		}
		if fmt.Sprint(arranged) != fmt.Sprint(found) {
			changed++
		}
	}
	if changed < 100 {
		t.Errorf("only %d plans were changed", changed)
	}
}

// twoLoads has plans of cost 20 with one vehicle or two.
const twoLoads = `"instance": {"depots": [{"id": "d", "point": {}}], "vehicleTypes": [{"capacity": 10, "maxTrips": 0}],
	"customers": [{"id": "a", "point": {"x": 5}, "demand": 10}, {"id": "b", "point": {"x": -5}, "demand": 10}]}`

func reporting(days ...string) script {
	return func(_ context.Context, _ vrp.Options, improved func(vrp.Incumbent)) error {
		for _, plan := range days {
			improved(vrp.Incumbent{Solution: vrp.Solution{Routes: roundTrips(plan), Cost: 20}})
		}
		return nil
	}
}

func vehiclesOf(plan *pb.Solution) (numbers []int32) {
	for _, route := range plan.GetRoutes() {
		numbers = append(numbers, route.GetVehicle())
	}
	return numbers
}

func TestTheResultHasFewerVehiclesAtTheSameCost(t *testing.T) {
	const given = `, "initial": {"routes": [{"vehicle": 4, "visits": [{"customerId": "a", "quantity": 10}]}, {"vehicle": 7, "visits": [{"customerId": "b", "quantity": 10}]}]}`
	for found, want := range map[string][]int32{"ab": {4, 4}, "b a": {4, 7}} {
		if got := play(t, twoLoads+given, reporting(found)); !slices.Equal(vehiclesOf(got.GetSolution()), want) || len(got.costs) != 1 {
			t.Errorf("%s: got incumbents %v and %v", found, got.costs, got.Result)
		}
	}
}

func TestAResumedSolveKeepsItsDays(t *testing.T) {
	first := play(t, twoLoads, reporting("- ba"))
	var given []vrp.Route
	engine := script(func(_ context.Context, options vrp.Options, _ func(vrp.Incumbent)) error {
		given = options.Initial
		return nil
	})
	got := solveWith(t.Context(), t, solverWith(engine), twoLoads, Resume{Best: &pb.Incumbent{Solution: first.GetSolution()}})
	if fmt.Sprint(given) != fmt.Sprint(roundTrips("- ba")) || !slices.Equal(vehiclesOf(got.GetSolution()), []int32{2, 2}) {
		t.Errorf("the engine got %v, and the result is %v", given, got.Result)
	}
}

// underWay has two vans that left at 0, each for a round trip of 10 and a break of 1.
const underWay = `"instance": {"depots": [{"id": "d", "point": {}}], "now": 9,
	"vehicleTypes": [{"id": "van", "capacity": 10, "breaks": [{"window": {"start": 2, "end": 3}, "duration": 1}]}],
	"customers": [{"id": "a", "point": {"x": 5}, "demand": 10}, {"id": "b", "point": {"x": -5}, "demand": 10}],
	"lockedRoutes": [{"vehicle": 2, "visits": [{"customerId": "a", "quantity": 10}]}, {"vehicle": 1, "visits": [{"customerId": "b", "quantity": 10}]}]}`

func TestAPlanUnderWayListsItsVehiclesInOrder(t *testing.T) {
	if got := vehiclesOf(play(t, underWay, reporting()).GetSolution()); !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("got vehicles %v", got)
	}
}

func TestABreakInThePastIsNotedUnlessItWasPlannedThere(t *testing.T) {
	const given = `, "initial": {"routes": [
		{"vehicle": 2, "visits": [{"customerId": "a", "quantity": 10}], "breaks": [{"startTime": 2}]},
		{"vehicle": 1, "visits": [{"customerId": "b", "quantity": 10}], "breaks": [{"startTime": %d}]}]}`
	for start, want := range map[int][]string{
		3: nil,
		9: {`The plan counts on a break that has already begun for vehicle "van 1": make sure that it has.`},
	} {
		if got := play(t, underWay+fmt.Sprintf(given, start), reporting()).GetNotes(); !slices.Equal(got, want) {
			t.Errorf("with a break planned for %d: got %q", start, got)
		}
	}
}
