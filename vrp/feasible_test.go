package vrp_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestScreenSaysWhy(t *testing.T) {
	inf := math.Inf(1)
	for _, test := range []struct {
		spoil    func(in *vrp.Instance)
		customer int
		reason   string
	}{
		{func(in *vrp.Instance) { in.VehicleTypes[0].Count, in.Unit = new(1), 0.1 },
			-1, `the total demand is 1.7 but the fleet holds 1`},
		{func(in *vrp.Instance) { in.Customers[0].MaxVisits = 1 },
			0, `customer "A" needs 2 visits for a demand of 12, as a vehicle holds 10, but accepts at most 1`},
		{func(in *vrp.Instance) { in.Customers[0].MinDelivery = 7 },
			0, `customer "A" has a demand of 12 that cannot be made of deliveries of at least 7, as a vehicle holds 10`},
		{func(in *vrp.Instance) { in.Costs = []float64{0, 3, inf, 3, 0, inf, 5, 4, 0} },
			1, `customer "B" cannot be reached: no arcs lead there from depot "home"`},
		{func(in *vrp.Instance) { in.Costs, in.Customers[0].Demand = []float64{0, 3, inf, 3, 0, 4, 5, 4, 0}, 0 },
			1, `customer "B" cannot be reached: no arcs lead there from depot "home"`},
		{func(in *vrp.Instance) { in.TravelTimes = []float64{0, 3, 5, 3, 0, 4, inf, inf, 0} },
			1, `customer "B" is a dead end: no arcs lead back to depot "home"`},
		{func(in *vrp.Instance) { in.Customers[1].Windows = []vrp.Window{{End: 4}} },
			1, `customer "B" cannot be reached in time: no vehicle arrives before 5, and the window ends at 4`},
		{func(in *vrp.Instance) { in.Depots[0].Window = &vrp.Window{End: 9} },
			1, `customer "B" cannot be served in time: no vehicle is back before 10, and depot "home" closes at 9`},
		{func(in *vrp.Instance) { in.VehicleTypes[0].MaxDuration = new(9.0) },
			1, `customer "B" needs a route of at least 10, longer than the 9 allowed`},
		{func(in *vrp.Instance) {
			in.VehicleTypes[0].MaxDuration = new(9.0)
			in.VehicleTypes = append(in.VehicleTypes, vrp.VehicleType{ID: "bike", Capacity: 2, MaxDuration: new(7.0)})
		}, 1, `customer "B" needs a route of at least 10, longer than the 9 allowed (for vehicle type "van", and no other type can serve it)`},
	} {
		in := corner()
		test.spoil(in)
		err := vrp.Screen(t.Context(), in)
		if got, ok := errors.AsType[*vrp.InfeasibleError](err); !ok || got.Customer != test.customer || got.Error() != "infeasible: "+test.reason {
			t.Errorf("got %#v\nwant customer %d: %s", err, test.customer, test.reason)
		}
		if in.UnservedPenalty = new(1.0); vrp.Screen(t.Context(), in) != nil {
			t.Errorf("refused although demand may be left: %s", test.reason)
		}
	}
}

func TestScreenPassesWhatHasAPlan(t *testing.T) {
	inf := math.Inf(1)
	for name, change := range map[string]func(in *vrp.Instance){
		"only a detour leads there": func(in *vrp.Instance) { in.Costs = []float64{0, 3, inf, 3, 0, 4, 5, 4, 0} },
		"only a detour leads back":  func(in *vrp.Instance) { in.Costs = []float64{0, 3, 5, 3, 0, 4, inf, 4, 0} },
		"rounding makes a detour quicker": func(in *vrp.Instance) {
			in.Rounding, in.Customers[0].X = vrp.Nearest, 1.4
			in.Customers[1].Site, in.Customers[1].Windows = vrp.Site{X: 2.8}, []vrp.Window{{End: 2}}
		},
		"the fleet holds more than an int64": func(in *vrp.Instance) {
			in.VehicleTypes[0] = vrp.VehicleType{Capacity: math.MaxInt64 / 2, Count: new(4)}
		},
		"a timestamp is one step late": func(in *vrp.Instance) {
			in.Depots[0].Window = &vrp.Window{Start: 1.8e9, End: inf}
			in.Customers[0].Windows = []vrp.Window{{End: math.Nextafter(1.8e9+3, 0)}}
		},
	} {
		in := corner()
		change(in)
		if _, ok := vrptest.Optimum(in); !ok {
			t.Fatalf("%s: there is no plan", name)
		}
		if err := vrp.Screen(t.Context(), in); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestScreenNeverRefusesWhatExhaustiveSearchSolves(t *testing.T) {
	refused := 0
	for seed := range uint64(1500) {
		in := vrptest.Tiny(seed, (vrptest.All &^ vrptest.Penalty).Mix(seed))
		if err := vrp.Screen(t.Context(), in); err != nil {
			refused++
			if _, ok := vrptest.Optimum(in); ok {
				t.Errorf("%s has a plan, but: %v", in.Name, err)
			}
		}
	}
	if refused < 50 {
		t.Errorf("only %d instances were refused", refused)
	}
}

func TestScreenStopsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := vrp.Screen(ctx, corner()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
