package search_test

import (
	"reflect"
	"testing"
	"time"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// midSized mixes the rules for most seeds, and has them all for every fourth.
func midSized(seed uint64, customers int, rules vrptest.Rules) *vrp.Instance {
	if seed%4 != 0 {
		rules = rules.Mix(seed)
	}
	return vrptest.Realistic(seed, customers, rules)
}

// onRoutesAndDays runs a test for a plain fleet, and with the rules of a day.
func onRoutesAndDays(t *testing.T, test func(t *testing.T, rules vrptest.Rules)) {
	t.Run("routes", func(t *testing.T) { test(t, vrptest.All) })
	t.Run("days", func(t *testing.T) { test(t, vrptest.Everything) })
}

// The size, the iterations and the threads decide how the engine searches.
var searchShapes = []struct {
	customers  int
	iterations int64
	seeds      uint64
}{
	{10, 1000, 3},
	{40, 200, 20},
	{250, 400, 3},
}

func TestEveryIncumbentKeepsTheRules(t *testing.T) { onRoutesAndDays(t, everyIncumbentKeepsTheRules) }

func everyIncumbentKeepsTheRules(t *testing.T, rules vrptest.Rules) {
	solves, improved := 0, 0
	for _, shape := range searchShapes {
		for seed := range shape.seeds {
			in := midSized(seed, shape.customers, rules)
			options := vrp.Options{IterationLimit: shape.iterations, Threads: 1 + int(seed%3), Seed: seed}
			if seed%5 == 3 && rules == vrptest.All {
				in.VehicleTypes[0].Capacity = in.MaxCapacity() // the unlimited type must hold any piece
				options.Pieces = vrptest.Pieces(seed, in)
			} else if seed%5 == 3 {
				options.Pieces = directPieces(in)
			}
			if o := solveChecked(t, in, options); o.err != nil {
				t.Errorf("%s, pieces %v: %v", in.Name, options.Pieces != nil, o.err)
			} else if !o.incumbents[0].Constructed {
				t.Errorf("%s: the first plan is not marked as constructed", in.Name)
			} else if solves++; len(o.incumbents) > 1 {
				improved++
			}
		}
	}
	if improved < solves/2 {
		t.Errorf("only %d of %d solves improved on their first plan", improved, solves)
	}
}

func TestTheSameSeedGivesTheSamePlan(t *testing.T) { onRoutesAndDays(t, theSameSeedGivesTheSamePlan) }

func theSameSeedGivesTheSamePlan(t *testing.T, rules vrptest.Rules) {
	for _, shape := range searchShapes {
		for _, threads := range []int{1, 3} {
			in := midSized(uint64(3+threads), shape.customers, rules)
			options := vrp.Options{IterationLimit: shape.iterations, Threads: threads, Seed: 7}
			first := solveChecked(t, in, options).best()
			options.TimeLimit = time.Hour // a limit that is not reached changes nothing
			if again := solveChecked(t, in, options).best(); len(first.Routes) == 0 || !reflect.DeepEqual(first, again) {
				t.Errorf("%s, %d threads: a plan of cost %v, then another of %v", in.Name, threads, first.Cost, again.Cost)
			}
			if !reflect.DeepEqual(in, midSized(uint64(3+threads), shape.customers, rules)) {
				t.Errorf("%s: the instance was changed", in.Name)
			}
		}
	}
}

// directPieces cuts the orders as the direct trips deliver them.
func directPieces(in *vrp.Instance) [][]int64 {
	pieces := make([][]int64, len(in.Customers))
	for _, route := range vrptest.DirectTrips(in)[len(in.LockedRoutes):] {
		for _, v := range route.Visits {
			pieces[v.Customer] = append(pieces[v.Customer], v.Quantity)
		}
	}
	return pieces
}

func TestSeedsGiveDifferentPlans(t *testing.T) {
	in := vrptest.Realistic(1, 100, 0)
	a := solveChecked(t, in, vrp.Options{IterationLimit: 300, Seed: 1}).best()
	b := solveChecked(t, in, vrp.Options{IterationLimit: 300, Seed: 2}).best()
	if reflect.DeepEqual(a, b) {
		t.Error("the seed changes nothing")
	}
}

func TestTightInstancesGetAPlan(t *testing.T) {
	for seed := range uint64(30) {
		rules := vrptest.All.Mix(seed)
		if seed%2 == 0 {
			rules |= vrptest.Windows
		}
		in, _ := vrptest.Planted(seed, 30, rules)
		firstPlan(t, in, vrp.Options{IterationLimit: 200_000, Seed: seed})
	}
}

func TestAFleetWithNoRoomToSpareGetsAPlan(t *testing.T) {
	for seed := range uint64(10) {
		in := vrptest.Realistic(seed, 60, (vrptest.Asymmetric | vrptest.NonMetric | vrptest.Unreachable | vrptest.OpenRoutes).Mix(seed))
		kind := &in.VehicleTypes[0]
		in.Customers[0].Demand += kind.Capacity - in.TotalDemand()%kind.Capacity
		kind.Count = new(int(in.TotalDemand() / kind.Capacity))
		firstPlan(t, in, vrp.Options{IterationLimit: 200_000, Seed: seed})
	}
}

func TestAnInstanceTooLargeForTablesIsImprovedByRegions(t *testing.T) {
	in := vrptest.Realistic(1, 1300, vrptest.Windows|vrptest.VehicleTypes|vrptest.Counts|vrptest.MaxVisits|vrptest.MinDelivery|vrptest.Penalty)
	o := solveChecked(t, in, vrp.Options{IterationLimit: 1000, Threads: 2})
	if o.err != nil || len(o.incumbents) < 2 {
		t.Errorf("got %d plans and %v, want the first plan improved", len(o.incumbents), o.err)
	}
}
