package lkh

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

const plainRules = vrptest.All &^ (vrptest.VehicleTypes | vrptest.Depots | vrptest.Penalty | vrptest.TravelTimes)

// strict makes the test fail on any failed attempt, which a solve would get over.
func strict(t *testing.T, program string) *Engine {
	e := newEngine(t, program)
	e.config.Logger = failingLogger(t)
	return e
}

func TestKnownCases(t *testing.T) {
	never := math.Inf(1)
	p := func(capacity int64, demand float64) *vrp.Instance { return planar(capacity, [3]float64{3, 4, demand}) }
	three := func() *vrp.Instance {
		in := planar(3, [3]float64{0, 0, 2}, [3]float64{0, 0, 2}, [3]float64{0, 0, 2})
		in.Costs = []float64{0, 10, 10, 10, 10, 0, 1, 1, 10, 1, 0, 1, 10, 1, 1, 0}
		return in
	}
	ring := func() *vrp.Instance {
		in := planar(10, [3]float64{0, 0, 1}, [3]float64{0, 0, 1})
		in.Costs = []float64{0, 1, 10, 10, 0, 1, 1, 10, 0}
		return in
	}
	scaled := func(factor float64) func(*vrp.Instance) {
		return func(in *vrp.Instance) {
			for i := range in.Customers {
				in.Customers[i].X *= factor
			}
		}
	}
	cases := map[string]struct {
		in     *vrp.Instance
		change func(*vrp.Instance)
		want   float64
	}{
		"no customers":          {planar(10), nil, 0},
		"no demand":             {p(10, 0), nil, 0},
		"all at the depot":      {planar(10, [3]float64{0, 0, 7}, [3]float64{0, 0, 7}), nil, 0},
		"one above a load":      {p(10, 25), nil, 30},
		"three":                 {three(), nil, 42},
		"three, one visit each": {three(), func(in *vrp.Instance) { each(in, func(c *vrp.Customer) { c.MaxVisits = 1 }) }, 60},
		"three, two at least":   {three(), func(in *vrp.Instance) { each(in, func(c *vrp.Customer) { c.MinDelivery = 2 }) }, 60},
		"three, no arcs between": {three(), func(in *vrp.Instance) {
			for _, cell := range []int{6, 7, 9, 11, 13, 14} {
				in.Costs[cell] = never
			}
		}, 60},
		"service is paid once": {p(10, 10), func(in *vrp.Instance) {
			in.Customers[0].ServiceTime, in.Depots[0].Window = 30, &vrp.Window{End: 40}
		}, 10},
		"service is paid once by each": {opposite(), func(in *vrp.Instance) {
			each(in, func(c *vrp.Customer) { c.ServiceTime = 30 })
			in.Depots[0].Window = &vrp.Window{Start: 1.7e9, End: 1.7e9 + 102}
		}, 42},
		"one way round":      {ring(), nil, 3},
		"an open route":      {ring(), func(in *vrp.Instance) { in.VehicleTypes[0].OpenRoute = true }, 2},
		"only one way round": {ring(), func(in *vrp.Instance) { in.Costs = []float64{0, 1, never, never, 0, 1, 1, never, 0} }, 3},
		"spare vehicles":     {opposite(), func(in *vrp.Instance) { in.VehicleTypes[0].Count = new(9) }, 42},
		"a type with no count": {opposite(), func(in *vrp.Instance) {
			in.VehicleTypes = slices.Insert(in.VehicleTypes, 0, vrp.VehicleType{Capacity: 99, Count: new(0)})
		}, 42},
		"one vast arc": {opposite(), func(in *vrp.Instance) {
			in.Costs = []float64{0, 11, 10, 9, 11, 0, 1e18, 20, 10, 21, 0, 1, 9, 20, 1, 0}
		}, 42},
		"a fixed cost": {opposite(), func(in *vrp.Instance) { in.VehicleTypes[0].FixedCost = 1e12 }, 2e12 + 42},
		"huge costs":   {opposite(), scaled(1e15), 42e15},
		"tiny costs":   {opposite(), scaled(1e-9), 42e-9},
		"huge amounts": {opposite(), func(in *vrp.Instance) {
			each(in, func(c *vrp.Customer) { c.Demand <<= 57 })
			in.VehicleTypes[0].Capacity <<= 57
		}, 42},
	}
	eachProgram(t, func(t *testing.T, program string) {
		e := strict(t, program)
		for name, c := range cases {
			in := *c.in
			in.Name, in.Customers, in.VehicleTypes = name, slices.Clone(in.Customers), slices.Clone(in.VehicleTypes)
			if c.change != nil {
				c.change(&in)
			}
			got := []vrp.Solution{best(t, e, &in, vrp.Options{IterationLimit: 6})}
			if name != "huge amounts" { // too many pieces for so brief a search
				got = append(got, best(t, e.With(brief), &in, vrp.Options{Pieces: piecesOf(t, &in, split.Options{MaxTrucks: 3})}))
			}
			for method, solution := range got {
				if math.Abs(solution.Cost-c.want) > 1e-12*c.want {
					t.Errorf("%s, method %d: cost %v, want %v", name, method, solution.Cost, c.want)
				}
			}
		}
	})
}

func each(in *vrp.Instance, change func(*vrp.Customer)) {
	for i := range in.Customers {
		change(&in.Customers[i])
	}
}

func TestTinyInstancesAgainstExhaustiveSearch(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		e, seeds := strict(t, program), uint64(40)
		if program != standin {
			seeds = 300
		}
		var feasible, planned, optimal [2]int
		for seed := range seeds {
			in := vrptest.Tiny(seed, plainRules.Mix(seed))
			if e.Supports(in, vrp.Options{}) != nil || vrp.Screen(t.Context(), in) != nil {
				continue
			}
			for method, pieces := range [][][]int64{nil, piecesOf(t, in, split.Options{MaxTrucks: 2})} {
				engine, options := e, vrp.Options{IterationLimit: 10, Seed: seed}
				optimum, exists := vrptest.Optimum(in)
				if pieces != nil {
					engine, options = e.With(brief), vrp.Options{Pieces: pieces, Seed: seed}
					optimum, exists = vrptest.OptimumOverPieces(in, pieces)
				}
				all, err := incumbents(t, engine, in, options)
				if _, none := errors.AsType[*vrp.NoPlanError](err); err != nil && !none || none == (len(all) > 0) {
					t.Fatalf("%s: %d plans, %v", in.Name, len(all), err)
				}
				for _, incumbent := range all {
					checkPieces(t, in, incumbent.Solution, pieces)
				}
				if !exists {
					continue
				}
				if feasible[method]++; len(all) > 0 {
					if planned[method]++; all[len(all)-1].Solution.Cost <= optimum.Cost+1e-4 {
						optimal[method]++
					}
				}
			}
		}
		summary := fmt.Sprintf("of %v feasible, %v planned and %v optimal", feasible, planned, optimal)
		t.Log(summary)
		for method, n := range feasible {
			if n < int(seeds)/2 || planned[method] < n*97/100 || optimal[method] < n*9/10 {
				t.Error(summary)
			}
		}
	})
}

// checkPieces makes sure that every visit delivers whole pieces, if there are any.
func checkPieces(t *testing.T, in *vrp.Instance, solution vrp.Solution, pieces [][]int64) {
	t.Helper()
	var forms func(pieces, shares []int64) bool
	forms = func(pieces, shares []int64) bool {
		for i := 0; i < len(shares) && len(pieces) > 0; i++ {
			left := slices.Clone(shares)
			if left[i] -= pieces[0]; left[i] >= 0 && forms(pieces[1:], left) {
				return true
			}
		}
		return len(pieces) == 0
	}
	var trips [][]vrp.Visit
	for _, r := range solution.Routes {
		trips = append(trips, r.Visits)
	}
	for customer, shares := range sharesOf(trips) {
		if pieces != nil && !forms(pieces[customer], shares) {
			t.Errorf("%s: %v cannot be made of %v", in.Name, shares, pieces[customer])
		}
	}
}
