package search_test

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func weighing(demand int64, kg float64) vrp.Customer {
	return vrp.Customer{Site: vrp.Site{X: 3, Y: 4}, Demand: demand, Loads: map[string]float64{"kg": kg}}
}

// Two trucks are enough only if each takes exactly half of both orders.
func TestHeavyAndLightOrdersAreMixedToFillEveryLimit(t *testing.T) {
	for _, units := range []int64{10, 1000, 1_000_000} {
		in := &vrp.Instance{
			Depots:       []vrp.Site{{}},
			Customers:    []vrp.Customer{weighing(units, 1500), weighing(units, 500)},
			VehicleTypes: []vrp.VehicleType{{Capacity: units, LoadLimits: map[string]float64{"kg": 1000}}},
		}
		if got := solveToward(t, in, vrp.Options{}, 20).best(); got.Cost != 20 {
			t.Errorf("%d units: got %v, want a cost of 20", units, got)
		}
	}
}

func TestOneVehicleMakesHundredsOfTrips(t *testing.T) {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{{Site: vrp.Site{X: 3, Y: 4}, Demand: 6000}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 10, FixedCost: 100, MaxTrips: new(0)}},
	}
	if got := solveChecked(t, in, vrp.Options{IterationLimit: 20}).best().Cost; got != 100+600*10 {
		t.Errorf("got %v, want one vehicle and 600 trips", got)
	}
}

func TestAmongEqualPlansFewerVehiclesAndVisitsWin(t *testing.T) {
	at := func(x float64, demands ...int64) (orders []vrp.Customer) {
		for _, demand := range demands {
			orders = append(orders, vrp.Customer{Site: vrp.Site{X: x}, Demand: demand})
		}
		return orders
	}
	for name, c := range map[string]struct {
		orders           []vrp.Customer
		maxTrips         int
		vehicles, visits int
	}{
		"orders at the depot ride along": {append(at(0, 3, 2), at(10, 4, 3, 4)...), 1, 2, 5},
		"orders at one place stay whole": {at(10, 6, 5, 4, 3, 2, 4), 1, 3, 6},
		"trips share a free vehicle":     {append(at(10, 8, 8), at(-10, 8)...), 0, 1, 3},
	} {
		in := &vrp.Instance{Depots: []vrp.Site{{}}, Customers: c.orders, VehicleTypes: []vrp.VehicleType{{Capacity: 8, MaxTrips: &c.maxTrips}}}
		for seed := range uint64(10) {
			best := solveChecked(t, in, vrp.Options{IterationLimit: 300, Seed: seed}).best()
			visits := 0
			for _, route := range best.Routes {
				visits += len(route.Visits)
			}
			if vehicles := len(slices.Collect(vrp.Days(best.Routes))); vehicles != c.vehicles || visits != c.visits {
				t.Errorf("%s, seed %d: got %v, want %d vehicles and %d visits", name, seed, best, c.vehicles, c.visits)
			}
		}
	}
}
