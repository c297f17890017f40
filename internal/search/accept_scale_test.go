package search_test

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestAThousandLoadsAreSharedAsWellAsAFew(t *testing.T) {
	for _, count := range []*int{nil, new(3002)} {
		in := threeOrders(vrp.Customer{}, 1)
		in.VehicleTypes[0].Count = count
		for c := range in.Customers {
			in.Customers[c].Demand += 3 * 1000
		}
		if got, want := solveChecked(t, in, vrp.Options{IterationLimit: 500}).best().Cost, 3000*20+42.0; got != want {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestAThousandLoadsKeepEveryRule(t *testing.T) {
	for seed := range uint64(6) {
		in := midSized(seed, 10, vrptest.All)
		c := &in.Customers[0]
		if c.Demand += 1000 * in.VehicleTypes[0].Capacity; c.MaxVisits > 0 {
			c.MaxVisits += 1000
		}
		if o := solveChecked(t, in, vrp.Options{IterationLimit: 100, Seed: seed}); o.err != nil {
			t.Errorf("%s: %#v", in.Name, o.err)
		}
	}
}

// Finer quantities keep every plan possible, so the old optimum is a bound.
func TestQuantitiesNearATrillion(t *testing.T) {
	const factor = 999_999_999_989
	for seed := range uint64(40) {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		optimum, feasible := vrptest.Optimum(in)
		if !feasible {
			continue
		}
		in.Unit = in.Amount(1) / factor
		for c := range in.Customers {
			in.Customers[c].Demand *= factor
			in.Customers[c].MinDelivery *= factor
		}
		for i := range in.VehicleTypes {
			in.VehicleTypes[i].Capacity *= factor
		}
		if got := solveToward(t, in, vrp.Options{Seed: seed}, optimum.Cost).best(); costsMore(got.Cost, optimum.Cost) {
			t.Errorf("%s:\n got %v\nwant %v", in.Name, got, optimum)
		}
	}
}

func TestThousandsOfPiecesAtOnePlaceFillTheVehicles(t *testing.T) {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{{Site: vrp.Site{X: 3, Y: 4}, Demand: 2000}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 10}},
	}
	options := vrp.Options{IterationLimit: 1, Pieces: [][]int64{slices.Repeat([]int64{1}, 2000)}}
	if routes := len(solveChecked(t, in, options).best().Routes); routes < 200 || routes > 300 {
		t.Errorf("the first plan has %d routes for 200 loads", routes)
	}
}
