package search

import "math"

// cool anneals the best plan for one round. It goes in sweeps, and between them
// reads the clock, redraws the regions and offers its plan.
func (s *solver) cool(r round, how schedule) {
	current := s.best
	if how.thin && s.usual.load > 0 {
		current = s.crew.state(0, s.rng.fork()).thinned(s.budget, &s.best, how)
	}
	for ; !r.over(); s.offer(&current) {
		size, length := int64(s.size()), r.length()
		groups := s.partition(&current)
		iterations := min(max(length/sweepsPerRound, batch), longestSweep*size)
		if len(groups) > 1 {
			// The last sweeps are shorter, since the clock may cut one off.
			iterations = min(max(iterations, regionSweep*size), max(int64(mostOfRest*float64(length-r.done())), shortestRegionSweep*size))
		}
		sweep := run{schedule: how, iterations: min(iterations, max(length-r.done(), batch), r.most-r.done()), skip: r.progress()}
		sweep.leave = max(0, 1-sweep.skip-float64(sweep.iterations)/float64(max(length, 1)))
		if len(groups) > 1 {
			current = s.sweepRegions(&current, groups, sweep)
		} else {
			current = s.sweepWhole(&current, sweep)
		}
	}
}

// gentle improves a plan without changing its shape.
var gentle = schedule{hot: gentleHeat, cold: coldest}

// thorough starts the hotter, the more time there is to cool down.
func (p *problem) thorough(iterationsPerOrder float64) schedule {
	hot := min(thoroughHeat*math.Cbrt(max(iterationsPerOrder, 1)/thoroughIterations), maxHeat)
	if p.windowed() {
		hot *= timedHeat
	}
	return schedule{hot: hot, cold: coldest, pressure: pressure{byLoad: 1, gather: gatherPerHeat * hot}, fine: firstFine, thin: true}
}

func (s *solver) sweepWhole(from *plan, sweep run) (next plan) {
	st := s.crew.state(0, s.rng.fork())
	st.resume(from)
	sweep.iterations = s.budget.grant(sweep.iterations)
	if s.from == nil {
		st.anneal(s.budget, sweep, nil) // too large to copy at every new best
	} else {
		best := plan{cost: s.best.cost}
		st.anneal(s.budget, sweep, &best)
		s.offer(&best)
	}
	st.snapshot(&next)
	return next
}
