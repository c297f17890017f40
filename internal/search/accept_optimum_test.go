package search_test

import (
	"errors"
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

var tinySeeds = flag.Uint64("tiny.seeds", 300, "how many tiny instances to compare with exhaustive search")

func TestTinyInstancesReachTheOptimum(t *testing.T) {
	for seed := range *tinySeeds {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		optimum, feasible := vrptest.Optimum(in)
		reachOptimum(t, in, vrp.Options{Seed: seed}, optimum, feasible)
	}
}

func TestTinyInstancesReachTheOptimumOverPieces(t *testing.T) {
	for seed := range *tinySeeds {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		pieces := vrptest.Pieces(seed, in)
		optimum, feasible := vrptest.OptimumOverPieces(in, pieces)
		reachOptimum(t, in, vrp.Options{Seed: seed, Pieces: pieces}, optimum, feasible)
	}
}

func TestTinyDaysReachTheOptimum(t *testing.T) {
	for seed := range *tinySeeds {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		optimum, feasible := vrptest.DayOptimum(in)
		reachOptimum(t, in, vrp.Options{Seed: seed}, optimum, feasible)
	}
}

// Its best plan drives one round twice, with each order shared between the two.
func TestADayThatOnlyChanceSolvesIsSolvedFromEverySeed(t *testing.T) {
	in := vrptest.TinyDay(135, vrptest.Everything.Mix(135))
	optimum, feasible := vrptest.DayOptimum(in)
	for seed := range uint64(10) {
		reachOptimum(t, in, vrp.Options{Seed: seed}, optimum, feasible)
	}
}

func TestTinyDaysReachTheOptimumOverPieces(t *testing.T) {
	for seed := range *tinySeeds / 3 {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		pieces := vrptest.Pieces(seed, in)
		optimum, feasible := vrptest.DayOptimumOverPieces(in, pieces)
		reachOptimum(t, in, vrp.Options{Seed: seed, Pieces: pieces}, optimum, feasible)
	}
}

func reachOptimum(t *testing.T, in *vrp.Instance, options vrp.Options, optimum vrp.Solution, feasible bool) {
	t.Helper()
	if !feasible {
		optimum.Cost = math.Inf(1)
	}
	o := solveToward(t, in, options, optimum.Cost)
	// The exhaustive search never comes back to a customer, which can be cheaper.
	if got := o.best(); costsMore(got.Cost, optimum.Cost) || costsMore(optimum.Cost, got.Cost) && !slices.ContainsFunc(got.Routes, comesBack) {
		t.Errorf("%s, pieces %v:\n got %v\nwant %v", in.Name, options.Pieces, got, optimum)
	}
	if noPlan, ok := errors.AsType[*vrp.NoPlanError](o.err); o.err != nil && (!ok || len(noPlan.Unplanned) == 0) {
		t.Errorf("%s: %#v does not say what was left", in.Name, o.err)
	}
}

// solveToward gives more iterations only to the few instances that need them to
// reach a cost.
func solveToward(t *testing.T, in *vrp.Instance, options vrp.Options, cost float64) (o outcome) {
	t.Helper()
	for _, options.IterationLimit = range []int64{300, 3000, 30_000} {
		if o = solveChecked(t, in, options); !costsMore(o.best().Cost, cost) {
			break
		}
	}
	return o
}

func comesBack(route vrp.Route) bool {
	for i, v := range route.Visits {
		if slices.ContainsFunc(route.Visits[:i], func(earlier vrp.Visit) bool { return earlier.Customer == v.Customer }) {
			return true
		}
	}
	return false
}
