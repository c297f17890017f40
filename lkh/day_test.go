package lkh

import (
	"errors"
	"math"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

type change func(in *vrp.Instance, truck *vrp.VehicleType)

func weigh(in *vrp.Instance, limit float64, kg ...float64) {
	for i := range kg {
		in.Customers[i].Loads = map[string]float64{"kg": kg[i]}
	}
	in.VehicleTypes[0].LoadLimits = map[string]float64{"kg": limit}
}

func withBreak(truck *vrp.VehicleType, start float64) {
	truck.Shift = &vrp.Window{End: 100}
	truck.Breaks = []vrp.Break{{Window: vrp.Window{Start: start, End: start + 5}, Duration: 5}}
}

// Each changes a day whose two orders cost 24 together, and 40 apart.
func TestRulesOfADayThatAreHonoured(t *testing.T) {
	cases := map[string]struct {
		change change
		want   float64
	}{
		"a cost rate":    {func(_ *vrp.Instance, v *vrp.VehicleType) { v.CostPerDistance, v.FixedCost = new(2.0), 5 }, 53},
		"a shift":        {func(_ *vrp.Instance, v *vrp.VehicleType) { v.Shift = &vrp.Window{Start: 7, End: 30} }, 40},
		"a speed factor": {func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxDuration, v.SpeedFactor = new(42.0), 0.5 }, 40},
		"a distance":     {func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxDistance = new(23.0) }, 40},
		"loading": {func(in *vrp.Instance, v *vrp.VehicleType) {
			v.MaxDuration, in.Depots[0].LoadingTime = new(30.0), 8
		}, 40},
		"now":              {func(in *vrp.Instance, _ *vrp.VehicleType) { in.Now, in.Depots[0].Window = 8, &vrp.Window{End: 30} }, 40},
		"goods alike":      {func(in *vrp.Instance, _ *vrp.VehicleType) { weigh(in, 100, 100, 100) }, 40},
		"light goods":      {func(in *vrp.Instance, _ *vrp.VehicleType) { weigh(in, 100, 10, 90) }, 24},
		"stops to spare":   {func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxStops = 2 }, 24},
		"a break too late": {func(_ *vrp.Instance, v *vrp.VehicleType) { withBreak(v, 95) }, 24},
		"skills and names": {func(in *vrp.Instance, v *vrp.VehicleType) {
			v.Skills = []string{"cold", "crane"}
			in.Customers[0].Name, in.Customers[0].Skills = "Mill", []string{"cold"}
		}, 24},
		"trips without hours": {func(_ *vrp.Instance, v *vrp.VehicleType) {
			v.Capacity, v.Count, v.MaxTrips, v.FixedCost = 4, new(1), new(0), 100
		}, 140},
	}
	eachProgram(t, func(t *testing.T, program string) {
		e := strict(t, program)
		for name, c := range cases {
			in := neighbours()
			c.change(in, &in.VehicleTypes[0])
			pieces := vrp.Options{Pieces: piecesOf(t, in, split.Options{MaxTrucks: 2})}
			for _, got := range []vrp.Solution{best(t, e, in, vrp.Options{IterationLimit: 4}), best(t, e.With(brief), in, pieces)} {
				if got.Cost != c.want {
					t.Errorf("%s: cost %v, want %v", name, got.Cost, c.want)
				}
			}
		}
	})
}

func neighbours() *vrp.Instance {
	in := planar(10, [3]float64{0, 0, 4}, [3]float64{0, 0, 4})
	in.Costs = []float64{0, 10, 10, 10, 0, 4, 10, 4, 0}
	return in
}

func TestRulesOfADayThatAreRefusedByName(t *testing.T) {
	e := newEngine(t, standin)
	for field, change := range map[string]change{
		"customers[0].loads":                   func(in *vrp.Instance, _ *vrp.VehicleType) { weigh(in, 100, 20, 100) },
		"customers[1].release_time":            func(in *vrp.Instance, _ *vrp.VehicleType) { in.Customers[1].ReleaseTime = 5 },
		"customers[1].service_time_per_amount": func(in *vrp.Instance, _ *vrp.VehicleType) { in.Customers[1].ServiceTimePerAmount = 1 },
		"customers[1].unserved_penalty":        func(in *vrp.Instance, _ *vrp.VehicleType) { in.Customers[1].UnservedPenalty = new(1.0) },
		"depots[0].loading_time_per_amount":    func(in *vrp.Instance, _ *vrp.VehicleType) { in.Depots[0].LoadingTimePerAmount = 1 },
		"vehicle_types[0].max_trips":           func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxTrips = new(2) },
		"vehicle_types[0].max_stops":           func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxStops = 1 },
		"vehicle_types[0].max_distance":        func(_ *vrp.Instance, v *vrp.VehicleType) { v.MaxDistance = new(23.0) },
		"vehicle_types[0].cost_per_time":       func(_ *vrp.Instance, v *vrp.VehicleType) { v.CostPerTime = 1 },
		"vehicle_types[0].breaks":              func(_ *vrp.Instance, v *vrp.VehicleType) { withBreak(v, 10) },
		"locked_routes": func(in *vrp.Instance, _ *vrp.VehicleType) {
			in.LockedRoutes = []vrp.LockedRoute{{Route: vrp.Route{Vehicle: 1, Visits: []vrp.Visit{{Quantity: 1}}}}}
		},
	} {
		in := neighbours()
		in.Depots[0].Window, in.Depots[0].LoadingTime, in.VehicleTypes[0].Shift = &vrp.Window{End: 99}, 1, &vrp.Window{End: 90}
		change(in, &in.VehicleTypes[0])
		if refusal, ok := errors.AsType[*vrp.UnsupportedError](e.Supports(in, vrp.Options{})); !ok || refusal.Field != "instance."+field {
			t.Errorf("got %v, want a refusal of %s", refusal, field)
		}
	}
}

func TestTinyDaysAreRefusedOrSolved(t *testing.T) {
	const rules = plainRules | vrptest.Day&^(vrptest.Skills|vrptest.EndDepots|vrptest.Locks|vrptest.OrderPenalties|vrptest.TimeCosts)
	eachProgram(t, func(t *testing.T, program string) {
		e, seeds := strict(t, program), uint64(60)
		if program != standin {
			seeds = 600
		}
		var feasible, optimal int
		for seed := range seeds {
			in := vrptest.TinyDay(seed, rules.Mix(seed)&(vrptest.All|rules.Mix(seed+seeds)))
			if honoured.Refuse(in, "") == nil || e.Supports(in, vrp.Options{}) != nil || vrp.Screen(t.Context(), in) != nil {
				continue
			}
			all, _ := incumbents(t, e, in, vrp.Options{IterationLimit: 10, Seed: seed})
			if optimum, exists := vrptest.DayOptimum(in); exists {
				if feasible++; len(all) > 0 && all[len(all)-1].Solution.Cost <= optimum.Cost+1e-4 {
					optimal++
				}
			}
		}
		t.Logf("of %d feasible, %d optimal", feasible, optimal)
		if feasible < int(seeds)/8 || optimal < feasible*9/10 {
			t.Fail()
		}
	})
}

func TestANumberForNoRoadLeavesTheOthersTheirDigits(t *testing.T) {
	const noRoad = math.MaxInt32
	in := planar(10, [3]float64{0, 0, 1}, [3]float64{0, 0, 1})
	in.Costs = []float64{0, 11, noRoad, noRoad, 0, 12, 13, noRoad, 0}
	m := newModel(in)
	m.vast = m.vastCost(t.Context())
	w, err := newWeights(t.Context(), newProblem(m, [][]vrp.Visit{{{Customer: 0, Quantity: 1}, {Customer: 1, Quantity: 1}}}, 1))
	check(t, err)
	if road, none := w.between(0, 1), w.between(1, 0); road != 110_000 || none != barredWeight {
		t.Errorf("got weights of %d and %d", road, none)
	}
}
