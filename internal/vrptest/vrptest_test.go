package vrptest_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestOptimumPassesCheckAndBoundsThatOverPieces(t *testing.T) {
	const seeds = 150
	var feasible, shared, dearer int
	for seed := range uint64(seeds) {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		free, ok := vrptest.Optimum(in)
		cut, cutOK := vrptest.OptimumOverPieces(in, vrptest.Pieces(seed, in))
		if cutOK && (!ok || cut.Cost < free.Cost-1e-9) {
			t.Errorf("%s: pieces cost %v, less than the optimum %v", in.Name, cut.Cost, free.Cost)
		}
		if cutOK {
			mustPass(t, in, cut)
		}
		if !ok {
			continue
		}
		mustPass(t, in, free)
		feasible++
		if visits(free) > len(in.Customers) {
			shared++
		}
		if !cutOK || cut.Cost > free.Cost+1e-9 {
			dearer++
		}
	}
	t.Logf("of %d: %d feasible, %d share an order, %d dearer over pieces", seeds, feasible, shared, dearer)
	if feasible < seeds*3/4 || feasible == seeds || shared < seeds/5 || dearer == 0 {
		t.Error("the instances are too much alike to test an engine")
	}
}

// The judge here is Check alone, on every plan of up to three routes.
func TestOptimumEqualsPlainEnumeration(t *testing.T) {
	compared := 0
	for seed := uint64(0); compared < 15; seed++ {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		if len(in.Customers) < 2 || len(in.Customers) > 3 || in.TotalDemand() > 6 {
			continue
		}
		solution, ok := vrptest.Optimum(in)
		if len(solution.Routes) > 3 {
			continue
		}
		compared++
		want := cheapestPlan(in, nil, everyRoute(in), 3)
		if ok == math.IsInf(want, 1) || ok && math.Abs(solution.Cost-want) > 1e-9 {
			t.Errorf("%s: got %v (%v), want %v", in.Name, solution.Cost, ok, want)
		}
	}
}

func everyRoute(in *vrp.Instance) (routes []vrp.Route) {
	var extend func(route vrp.Route, seen int)
	extend = func(route vrp.Route, seen int) {
		if _, err := vrp.EvaluateRoute(in, route); err == nil {
			routes = append(routes, route)
		}
		for c := range in.Customers {
			for q := int64(1); q <= in.Customers[c].Demand && seen&(1<<c) == 0; q++ {
				visits := append([]vrp.Visit{{Customer: c, Quantity: q}}, route.Visits...)
				extend(vrp.Route{VehicleType: route.VehicleType, Visits: visits}, seen|1<<c)
			}
		}
	}
	for kind := range in.VehicleTypes {
		extend(vrp.Route{VehicleType: kind}, 0)
	}
	return routes
}

func cheapestPlan(in *vrp.Instance, plan, candidates []vrp.Route, more int) float64 {
	best := math.Inf(1)
	if evaluation, err := vrp.Evaluate(in, plan); err == nil {
		best = evaluation.Cost()
	} else if err.(*vrp.Violation).Route >= 0 { //nolint:errorlint // Evaluate does not wrap
		return best
	}
	for i := 0; i < len(candidates) && more > 0; i++ {
		best = min(best, cheapestPlan(in, append(plan, candidates[i]), candidates[i:], more-1))
	}
	return best
}

func TestRealisticCanBeServedByDirectTrips(t *testing.T) {
	for seed := range uint64(50) {
		in := vrptest.Realistic(seed, 40, vrptest.Everything.Mix(seed))
		if _, err := vrp.Evaluate(in, vrptest.DirectTrips(in)); err != nil {
			t.Errorf("%s: %v", in.Name, err)
		}
	}
}

func TestPlantedPlanKeepsTheRules(t *testing.T) {
	for seed := range uint64(50) {
		in, routes := vrptest.Planted(seed, 40, vrptest.All.Mix(seed))
		if _, err := vrp.Evaluate(in, routes); err != nil {
			t.Errorf("%s: %v", in.Name, err)
		}
	}
}

func TestEachRuleChangesTheInstanceAndSeedsRepeat(t *testing.T) {
	base := vrptest.VehicleTypes
	for rule := base << 1; rule < vrptest.Everything; rule <<= 1 {
		plain, with := vrptest.Realistic(1, 30, base), vrptest.Realistic(1, 30, base|rule)
		if !reflect.DeepEqual(with, vrptest.Realistic(1, 30, base|rule)) {
			t.Errorf("%s differs between calls", with.Name)
		}
		if with.Name = plain.Name; reflect.DeepEqual(plain, with) {
			t.Errorf("%v changes nothing", rule)
		}
	}
}

func mustPass(t *testing.T, in *vrp.Instance, solution vrp.Solution) {
	t.Helper()
	if _, err := vrp.Check(in, solution); err != nil {
		t.Errorf("%s: %v", in.Name, err)
	}
}

func visits(solution vrp.Solution) (count int) {
	for _, route := range solution.Routes {
		count += len(route.Visits)
	}
	return count
}
