package plain_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/splitroute/splitroute/internal/plain"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

const oneKind = vrptest.Everything &^ (vrptest.VehicleTypes | vrptest.Depots | vrptest.Skills | vrptest.EndDepots | vrptest.Locks)

func TestABestPlanOfTheProblemIsABestPlanOfTheDay(t *testing.T) {
	const seeds = 300
	restated := 0
	for seed := range uint64(seeds) {
		rules := oneKind.Mix(seed) & (vrptest.All | oneKind.Mix(seed+seeds)) // few rules of a day at once
		in := vrptest.TinyDay(seed, rules)
		p := plain.Restate(in)
		if !reflect.DeepEqual(in, vrptest.TinyDay(seed, rules)) {
			t.Fatalf("%s was changed", in.Name)
		}
		if reflect.DeepEqual(p.Instance, in) {
			continue
		}
		restated++
		want, feasible := vrptest.DayOptimum(in)
		got, found := vrptest.DayOptimum(p.Instance)
		if found != feasible {
			t.Fatalf("%s: a plan exists: %v, and restated: %v", in.Name, feasible, found)
		}
		if evaluation, err := vrp.Evaluate(in, p.Assign(got.Routes)); found && (err != nil || math.Abs(evaluation.Cost()-want.Cost) > 1e-6) {
			t.Fatalf("%s: got %+v, %v, want a cost of %v", in.Name, evaluation, err, want.Cost)
		}
	}
	if restated < seeds/3 {
		t.Errorf("only %d days were restated", restated)
	}
}

func TestAPlainFleetStaysAsItIs(t *testing.T) {
	for seed := range uint64(100) {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		if p := plain.Restate(in); !reflect.DeepEqual(p.Instance, in) {
			t.Errorf("%s became %+v", in.Name, p.Instance)
		}
	}
}
