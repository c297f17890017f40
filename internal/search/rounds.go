package search

import (
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
)

// cool anneals the best plan for one round. It goes in sweeps, and between them
// reads the clock, redraws the regions and offers its plan.
func (s *solver) cool(r round, how schedule) {
	current := s.best
	if how.lenient {
		m := s.resumed(&s.best)
		m.Prices = s.penalties
		if s.Windowed && !s.Reloading {
			m.Thin(thinnedWindowed)
		} else {
			m.Thin(thinnedShare)
		}
		m.Prices = plan.Prices{}
		current = snapshot(m)
	}
	for ; !r.over(); s.offer(&current) {
		size, length := int64(s.Size()), r.length()
		groups := s.partition(&current)
		iterations := min(max(length/sweepsPerRound, batch), longestSweep*size)
		if groups != nil {
			// The last sweeps are shorter, since the clock may cut one off.
			iterations = min(max(iterations, regionSweep*size), max(2*(length-r.done())/3, shortestRegionSweep*size))
		} else if !s.Tabulated() {
			iterations = max(iterations, size) // or loading the plan would take longer
		}
		sweep := run{schedule: how, iterations: min(iterations, max(length-r.done(), batch), r.most-r.done()), skip: r.progress()}
		sweep.leave = max(0, 1-sweep.skip-float64(sweep.iterations)/float64(max(length, 1)))
		if groups != nil {
			current = s.sweepRegions(&current, groups, sweep)
			continue
		}
		m, best := s.resumed(&current), plan.Plan{Cost: s.best.Cost}
		sweep.iterations = s.budget.grant(sweep.iterations)
		s.anneal(m, sweep, &best)
		s.offer(&best)
		current = snapshot(m)
	}
}

// resumed returns the first thread's mover, with a plan.
func (s *solver) resumed(p *plan.Plan) *move.Mover {
	m := s.crew.mover(0, s.rng.Fork())
	m.Resume(p.Tours)
	return m
}

func snapshot(m *move.Mover) (p plan.Plan) {
	m.Snapshot(&p)
	return p
}
