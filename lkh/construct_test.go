package lkh

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

func firstPlan(t *testing.T, in *vrp.Instance, options vrp.Options) (solution vrp.Solution) {
	t.Helper()
	trips, err := construct(t.Context(), newModel(in), options)
	check(t, err)
	for _, stops := range trips {
		solution.Routes = append(solution.Routes, vrp.Route{Visits: stops})
	}
	solution.Routes = split.Merge(in, solution.Routes)
	if _, err := vrp.Evaluate(in, solution.Routes); err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	checkPieces(t, in, solution, options.Pieces)
	return solution
}

func TestTheFirstPlanFitsTheSmallestFleet(t *testing.T) {
	for seed, customers := range []int{3, 30, 200, 1100} {
		in := vrptest.Realistic(uint64(seed), customers, 0)
		kind := &in.VehicleTypes[0]
		kind.Count = new(int((in.TotalDemand() + kind.Capacity - 1) / kind.Capacity))
		firstPlan(t, in, vrp.Options{})
	}
}

func TestTheFirstPlanKeepsEveryRuleAndFinishesAnInitialOne(t *testing.T) {
	for seed := range uint64(60) {
		in := vrptest.Realistic(seed, 30, (plainRules &^ vrptest.Unreachable &^ vrptest.NonMetric).Mix(seed))
		if supportsInstance(in) != nil {
			continue
		}
		for _, pieces := range [][][]int64{nil, piecesOf(t, in, split.Options{MaxTrucks: 3})} {
			whole := firstPlan(t, in, vrp.Options{Pieces: pieces})
			firstPlan(t, in, vrp.Options{Pieces: pieces, Initial: whole.Routes[len(whole.Routes)/2:]})
			if again := firstPlan(t, in, vrp.Options{Initial: whole.Routes}); !reflect.DeepEqual(again, whole) {
				t.Errorf("%s: a whole initial plan was changed", in.Name)
			}
		}
	}
}

func TestAnInitialPlanIsKeptWhereItCanBeFinished(t *testing.T) {
	in := opposite()
	in.VehicleTypes[0].Count = new(2)
	initial := []vrp.Route{{Visits: []vrp.Visit{{Customer: 0, Quantity: 5}}}, {Visits: []vrp.Visit{{Customer: 2, Quantity: 3}}}}
	if got := firstPlan(t, in, vrp.Options{Initial: initial}); !slices.Contains(got.Routes[1].Visits, initial[1].Visits[0]) {
		t.Errorf("got %v", got)
	}
	in.Customers[0].MinDelivery = 4 // the 1 that is left cannot be delivered
	firstPlan(t, in, vrp.Options{Initial: initial})
	in.Customers[0].MinDelivery = 0
	firstPlan(t, in, vrp.Options{Initial: initial, Pieces: [][]int64{{3, 3}, {3, 3}, {3}}})
}

func TestConstructionStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := construct(ctx, newModel(planar(1, [3]float64{1, 1, 1e15})), vrp.Options{}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkConstruct(b *testing.B) {
	for name, in := range map[string]*vrp.Instance{
		"200":           vrptest.Realistic(1, 200, 0),
		"1000, windows": vrptest.Realistic(1, 1000, vrptest.Windows|vrptest.ServiceTimes),
		"50000":         vrptest.Realistic(1, 50_000, 0),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := construct(b.Context(), newModel(in), vrp.Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
