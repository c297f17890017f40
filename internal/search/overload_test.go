package search

import (
	"sync/atomic"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// overloading returns a state with a first plan over pieces, in which fines apply.
func overloading(t *testing.T, seed uint64) *state {
	t.Helper()
	in := vrptest.Realistic(seed, 40, (vrptest.Windows | vrptest.VehicleTypes | vrptest.FixedCosts).Mix(seed))
	expansion, err := split.Expand(in, split.Options{MaxTrucks: 2, Threshold: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	s := startedOn(newProblem(in, expansion.Pieces), true)
	s.rng, s.unitWorth = random(seed), s.cost/float64(in.TotalDemand())
	return s
}

func TestTheExcessIsKnownAfterEachStepAndAfterResuming(t *testing.T) {
	overloaded := 0
	for seed := range uint64(10) {
		s := overloading(t, seed)
		s.fine = s.unitWorth / 2
		for range 100 {
			var p plan
			s.step(s.randomOrder(), s.scale*s.rng.exponential())
			s.snapshot(&p)
			want, stepped := s.excessOf(&p), s.excess
			if s.resume(&p); stepped != want || s.excess != want {
				t.Fatalf("seed %d: the excess is %d after the step and %d after resuming, want %d", seed, stepped, s.excess, want)
			}
			if want > 0 {
				overloaded++
			}
		}
	}
	if overloaded < 100 {
		t.Errorf("only %d plans were overloaded", overloaded)
	}
}

func TestAnnealingEndsWithinTheCapacities(t *testing.T) {
	for seed := range uint64(10) {
		s := overloading(t, seed)
		var best plan
		s.snapshot(&best)
		s.anneal(&budget{counter: new(atomic.Int64)}, run{schedule: thorough(50), iterations: 2000}, &best)
		audit(t, s)
		if _, err := vrp.Evaluate(s.in, s.solution(&best, nil).Routes); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
