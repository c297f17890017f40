package search

import "math"

// schedule says how a search cools down.
type schedule struct {
	// hot and cold are the first and last temperatures, in units of the problem's scale.
	hot, cold float64
	// pressure, in full at first, has faded away before the search is cold.
	pressure pressure
	// fine is the first level of the fines, in units of the usual ones. Zero forbids every breach.
	fine float64
	// thin says that the run begins with a few routes less.
	thin bool
}

// run is a stretch of annealing.
type run struct {
	schedule
	iterations int64
	// skip and leave are the shares of the schedule before and after the run.
	skip, leave float64
	// focus, if not empty, holds the orders around which to work.
	focus []int32
	// report, if set, hears now and then of a new best plan.
	report func(*plan)
}

// anneal changes the committed plan, and keeps in best any plan better than best
// was. A nil best keeps none.
func (s *state) anneal(b *budget, r run, best *plan) {
	// A report takes time in proportion to the plan.
	interval := int64(max(batchesPerReport, len(s.nodes)/batch)) * batch
	unreported := false
	for done := int64(0); done < r.iterations && !b.stopped(); {
		progress := r.skip + (1-r.skip-r.leave)*float64(done)/float64(r.iterations)
		temperature := s.scale * r.hot * math.Pow(r.cold/r.hot, progress)
		s.pressure, s.fines = r.pressure.fadedAt(progress), s.finesAt(r.schedule, progress)
		count := int64(0)
		for ; count < min(batch, r.iterations-done) && !b.stopped(); count++ {
			centre := s.randomOrder()
			if len(r.focus) > 0 {
				centre = r.focus[s.rng.below(len(r.focus))]
			}
			if s.step(centre, temperature*s.rng.exponential()) && best != nil && s.breaches == 0 && better(s.cost, best.cost) {
				s.snapshot(best)
				unreported = true
			}
		}
		b.count(count)
		done += count
		if unreported && r.report != nil && done%interval == 0 {
			r.report(best)
			unreported = false
		}
	}
	s.pressure, s.fines = pressure{}, fines{}
}

// step tries one change, and keeps it unless it adds more than tolerance. Drawing
// the tolerance first lets a repair stop as soon as it is lost.
func (s *state) step(centre int32, tolerance float64) bool {
	if !s.change(centre, s.cost+tolerance) {
		s.undo()
		return false
	}
	s.commit()
	return true
}

// change ruins and recreates the plan around an order, and reports whether the
// outcome is within the limit.
func (s *state) change(centre int32, limit float64) bool {
	if routes := s.deliveries[centre].routes; s.reloading && len(routes) > 0 && s.rng.chance(tripsOnlyChance) {
		s.reshuffle(routes[s.rng.below(len(routes))].day)
		return s.recreate(limit)
	}
	s.ruin(centre)
	if s.daily {
		s.shakeDays()
	} else if s.maxFixed > 0 || s.mixedFleet() || s.optional {
		s.shakeFleet()
	}
	if s.rng.chance(s.wanderRate()) {
		return s.wander(centre, limit)
	}
	return s.recreate(limit)
}

func (s *state) randomOrder() int32 { return s.first + int32(s.rng.below(s.size())) }
