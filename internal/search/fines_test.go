package search

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// fining returns a state with a first plan over pieces, and a tariff.
func fining(t *testing.T, seed uint64) *state {
	t.Helper()
	rules := vrptest.Windows | (vrptest.MaxDuration | vrptest.ServiceTimes | vrptest.VehicleTypes | vrptest.FixedCosts).Mix(seed)
	in := vrptest.Realistic(seed, 40, rules)
	expansion, err := split.Expand(in, split.Options{MaxTrucks: 2, Threshold: 0.5})
	if err != nil {
		t.Fatal(err)
	}
	s := startedOn(newProblem(in, expansion.Pieces), true)
	var first plan
	s.snapshot(&first)
	s.rng, s.tariff = random(seed), s.tariffFor(&first)
	return s
}

func TestTheBreachesAreThoseThatVRPFinds(t *testing.T) {
	full, late := 0, 0
	for seed := range uint64(10) {
		s := fining(t, seed)
		s.fines = s.finesAt(schedule{fine: 0.2}, 0)
		for range 60 {
			var p plan
			s.step(s.randomOrder(), s.scale*s.rng.exponential())
			s.snapshot(&p)
			want := 0
			for _, one := range p.tours {
				if _, err := vrp.EvaluateRoute(s.in, s.solution(&plan{tours: []tour{one}}, nil).Routes[0]); err != nil {
					want++
				}
			}
			stepped := s.breaches
			if s.resume(&p); stepped != want || s.breaches != want || p.breached != (want > 0) {
				t.Fatalf("seed %d: %d breaches after the step and %d after resuming, want %d", seed, stepped, s.breaches, want)
			}
			for _, r := range s.routes {
				if !r.empty() && r.free < 0 {
					full++
				} else if !r.empty() && r.lateness > 0 {
					late++
				}
			}
		}
	}
	if full < 100 || late < 100 {
		t.Errorf("only %d routes were too full, and %d late", full, late)
	}
}

func TestTheDelayOfAVisitIsPredicted(t *testing.T) {
	delayed := 0
	for seed := range uint64(10) {
		s := fining(t, seed)
		s.fines = s.finesAt(schedule{fine: 0.2}, 0)
		for range 100 {
			s.step(s.randomOrder(), s.scale*s.rng.exponential())
			order, r := s.randomOrder(), s.deliveries[s.randomOrder()].routes[0]
			if r.find(order) >= 0 {
				continue
			}
			at, before := s.rng.below(len(r.visits)), r.lateness
			predicted := s.delayWith(r, at, order)
			s.withdraw(order)
			s.insert(r, at, order, s.nodes[order].demand)
			if s.schedule(r); !near(predicted, max(r.lateness-before, 0)) {
				t.Fatalf("seed %d: predicted a delay of %v, and the lateness went from %v to %v", seed, predicted, before, r.lateness)
			}
			if s.undo(); predicted > 0 && before > 0 {
				delayed++
			}
		}
	}
	if delayed < 50 {
		t.Errorf("only %d late routes got later", delayed)
	}
}

func TestAThinnedPlanDeliversAllOnFewerRoutes(t *testing.T) {
	thinner := 0
	for seed := range uint64(10) {
		s := fining(t, seed)
		var first plan
		s.snapshot(&first)
		thin := s.thinned(&budget{}, &first, s.thorough(50))
		if slices.ContainsFunc(s.deliveries, func(d delivery) bool { return d.missing != 0 }) || len(thin.tours) > len(first.tours) {
			t.Errorf("seed %d: %d routes became %v", seed, len(first.tours), thin.tours)
		}
		if len(thin.tours) < len(first.tours) {
			thinner++
		}
	}
	if thinner < 5 {
		t.Errorf("only %d of 10 plans lost a route", thinner)
	}
}

func TestAnnealingEndsWithinTheLimits(t *testing.T) {
	for seed := range uint64(10) {
		s, b := fining(t, seed), &budget{counter: new(atomic.Int64)}
		var best plan
		s.snapshot(&best)
		s.thinned(b, &best, s.thorough(50))
		s.anneal(b, run{schedule: s.thorough(50), iterations: 1000}, &best)
		audit(t, s)
		if _, err := vrp.Evaluate(s.in, s.solution(&best, nil).Routes); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
