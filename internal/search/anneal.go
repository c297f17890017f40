package search

import (
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// run is a stretch of annealing.
type run struct {
	schedule
	iterations int64
	// skip and leave are the shares of the schedule before and after the run.
	skip, leave float64
	// focus, if not empty, holds the orders around which to work.
	focus []int32
	// report, if set, hears now and then of a new best plan.
	report func(*plan.Plan)
}

// anneal changes a mover's plan, and keeps in best any plan better than best was. A nil
// best keeps none. Any thread may call it.
func (s *solver) anneal(m *move.Mover, r run, best *plan.Plan) {
	// A report takes time in proportion to the plan.
	interval := int64(max(4, m.Size()/batch)) * batch
	centre, unreported := m.RandomOrder(), false
	for done := int64(0); done < r.iterations && !s.budget.stopped(); {
		progress, focus, count := r.skip+(1-r.skip-r.leave)*float64(done)/float64(r.iterations), r.focus, int64(0)
		temperature, prices := s.at(r.schedule, progress)
		if m.Prices = prices; progress >= breachesGoneAt && m.Breaches > 0 && m.Rand.Coin() {
			focus = m.InBreach() // one such day left would spoil the whole run
		}
		for ; count < min(batch, r.iterations-done) && !s.budget.stopped(); count++ {
			switch {
			case len(focus) > 0:
				centre = random.Pick(&m.Rand, focus)
			case m.Tabulated():
				centre = m.RandomOrder()
			case m.Rand.Coin(): // the next order is near, so its routes are in the cache
				centre = m.First + (centre-m.First+1)%int32(m.Size())
			}
			// A large plan is too slow to copy at every new best.
			if m.Step(centre, temperature*m.Rand.Exponential()) && m.Tabulated() && keepIfBest(m, best) {
				unreported = true
			}
		}
		s.budget.count(count)
		done += count
		if unreported && r.report != nil && done%interval == 0 {
			r.report(best)
			unreported = false
		}
	}
	m.Prices = plan.Prices{}
	keepIfBest(m, best)
}

func keepIfBest(m *move.Mover, best *plan.Plan) bool {
	better := best != nil && m.Breaches == 0 && plan.Better(m.Cost, best.Cost)
	if better {
		m.Snapshot(best)
	}
	return better
}
