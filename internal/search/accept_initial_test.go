package search_test

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestACompleteInitialPlanIsNeverMadeWorse(t *testing.T) {
	startFrom := func(in *vrp.Instance, routes []vrp.Route, pieces [][]int64) {
		given, err := vrp.Evaluate(in, routes)
		if err != nil {
			t.Fatal(err)
		}
		if got := firstPlan(t, in, vrp.Options{IterationLimit: 1, Initial: routes, Pieces: pieces}); costsMore(got.Cost, given.Cost()) {
			t.Errorf("%s, pieces %v: the first plan costs %v, and the initial one %v", in.Name, pieces, got.Cost, given.Cost())
		}
	}
	for seed := range uint64(40) {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		if optimum, _ := vrptest.Optimum(in); len(optimum.Routes) > 0 {
			startFrom(in, optimum.Routes, nil)
		}
		pieces := vrptest.Pieces(seed, in)
		if optimum, _ := vrptest.OptimumOverPieces(in, pieces); len(optimum.Routes) > 0 {
			startFrom(in, optimum.Routes, pieces)
		}
		in = vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		if optimum, _ := vrptest.DayOptimum(in); len(optimum.Routes) > 0 {
			startFrom(in, optimum.Routes, nil)
		}
		in, planted := vrptest.Planted(seed, 40, vrptest.All.Mix(seed))
		startFrom(in, planted, nil)
	}
}

func TestAPartialInitialPlanIsCompleted(t *testing.T) {
	for seed := range uint64(30) {
		in, routes := vrptest.Planted(seed, 30, vrptest.All.Mix(seed))
		routes = routes[1:]
		for r := range routes {
			if v := &routes[r].Visits[0]; r%2 == 0 {
				v.Quantity = max(v.Quantity/2, in.Customers[v.Customer].LeastDelivery())
			}
		}
		firstPlan(t, in, vrp.Options{IterationLimit: 200_000, Seed: seed, Initial: routes})
	}
}

func TestAnInitialPlanNeedNotBeMadeOfThePieces(t *testing.T) {
	for seed := range uint64(10) {
		in, routes := vrptest.Planted(seed, 20, (vrptest.Asymmetric | vrptest.ServiceTimes | vrptest.ZeroDemands).Mix(seed))
		in.VehicleTypes[0].Count = nil
		firstPlan(t, in, vrp.Options{IterationLimit: 1000, Initial: routes, Pieces: vrptest.Pieces(seed, in)})
	}
}

func TestAnInitialPlanMayVisitACustomerTwiceOnARoute(t *testing.T) {
	in := oneWayRing(false)
	in.Customers[0].Demand = 2
	in.Costs = []float64{0, 1, 9, 1, 0, 1, 9, 1, 0} // the second customer lies behind the first
	there := []vrp.Visit{{Customer: 0, Quantity: 1}, {Customer: 1, Quantity: 1}}
	initial := []vrp.Route{{Visits: slices.Concat(there, there[:1])}}
	firstPlan(t, in, vrp.Options{IterationLimit: 100, Initial: initial})
}
