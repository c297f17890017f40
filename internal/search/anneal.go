package search

import "math"

// run describes a stretch of annealing.
type run struct {
	iterations int64
	// hot and cold are the first and last temperatures, in units of the problem's scale.
	hot, cold float64
	// softness is the first and last softness of fixed costs.
	soft0, soft1 float64
	// focus, if not empty, holds the orders around which to work.
	focus []int32
	// report, if set, hears now and then of a new best plan.
	report func(*plan)
}

// change ruins and recreates the plan around an order, and reports whether the
// outcome is feasible and within the limit.
func (s *state) change(centre int32, limit float64) bool {
	if length := s.meanLength(); s.rng.chance(min(s.boldness(), 100/length)) {
		s.crossTails(centre)
	}
	s.ruin(centre)
	if s.maxFixed > 0 || s.mixedFleet() {
		s.shakeFleet()
	}
	if s.rng.chance(s.wanderRate()) || s.completing && s.rng.chance(0.02) {
		return s.wander(centre, limit)
	}
	return s.recreate(limit)
}

// step tries one change, and keeps it unless it adds more than tolerance.
func (s *state) step(centre int32, tolerance float64) bool {
	if !s.change(centre, s.cost+tolerance) {
		s.undo()
		return false
	}
	s.commit()
	return true
}

func (s *state) randomOrder() int32 { return s.first + int32(s.rng.below(s.size())) }

// anneal improves the committed plan, and keeps in best any plan better than
// best was. A nil best keeps none.
func (s *state) anneal(b *budget, r run, best *plan) {
	const batch = 64
	// Copying and reporting a plan take time in proportion to its size.
	interval := int64(max(4, len(s.nodes)/batch)) * batch
	unreported := false
	defer func() { s.softness = 0 }()
	for done := int64(0); done < r.iterations; {
		temperature := s.scale * r.hot * math.Pow(r.cold/r.hot, float64(done)/float64(r.iterations))
		if s.maxFixed > 0 || gather > 0 {
			s.softness = max(0, r.soft0+(r.soft1-r.soft0)*float64(done)/float64(r.iterations))
		}
		count := min(batch, r.iterations-done)
		for range count {
			if b.stopped() {
				return
			}
			centre := s.randomOrder()
			if len(r.focus) > 0 {
				centre = r.focus[s.rng.below(len(r.focus))]
			}
			if s.step(centre, temperature*s.rng.exponential()) && best != nil && better(s.cost, best.cost) {
				s.snapshot(best)
				unreported = true
			}
		}
		b.count(count)
		if done += count; unreported && r.report != nil && done%interval == 0 {
			r.report(best)
			unreported = false
		}
	}
}
