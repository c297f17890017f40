package search

import "math"

// cool anneals the best plan for one round, in sweeps at a steady temperature.
func (s *solver) cool(r round, gentle bool) {
	current, start := s.best, 0.0
	for !r.over() {
		if r.done() == 0 || start == 0 {
			start = startTemperature(float64(r.length()) / float64(s.size()))
			if gentle {
				start = gentleT
			}
		}
		if gentle && r.left() < 20*r.done() {
			return
		}
		iterations := min(max(r.length()/int64(sweeps), 64), int64(sweepMost)*int64(s.size()))
		regions := s.partition(&current)
		if len(regions) > 1 {
			iterations = max(iterations, min(int64(sweepLeast)*int64(s.size()), r.length()/3), int64(s.size()))
		}
		sweep := run{iterations: min(iterations, max(r.length()-r.done(), 64))}
		sweep.hot = start * math.Pow(cold/start, r.progress())
		sweep.cold = start * math.Pow(cold/start, min(1, r.progress()+float64(sweep.iterations)/float64(r.length())))
		if !gentle {
			sweep.soft0 = softMost * (1 - r.progress()/softUntil)
			sweep.soft1 = softMost * (1 - (r.progress()+float64(sweep.iterations)/float64(r.length()))/softUntil)
		}
		if len(regions) > 1 {
			current = s.sweepRegions(&current, regions, sweep)
		} else {
			current = s.sweepWhole(&current, sweep)
		}
		s.offer(&current)
	}
}

// startTemperature is lower where there is less time to cool from it.
func startTemperature(iterationsPerOrder float64) float64 {
	return min(hotMost, hotBase*math.Pow(max(iterationsPerOrder, 1)/1000, 0.33))
}

func (s *solver) sweepWhole(from *plan, sweep run) (next plan) {
	st := s.crew.state(0, s.rng.fork())
	st.resume(from)
	var best *plan
	if s.from != nil {
		best = &plan{cost: s.best.cost}
	}
	sweep.iterations = s.budget.grant(sweep.iterations)
	st.anneal(s.budget, sweep, best)
	if best != nil {
		s.offer(best)
	}
	st.snapshot(&next)
	return next
}
