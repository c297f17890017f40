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
		temperature := start * math.Pow(cold/start, r.progress())
		iterations := min(max(r.length()/int64(sweeps), 64), int64(sweepMost)*int64(s.size()), r.most-r.done())
		if regions := s.partition(&current); len(regions) > 1 {
			current = s.sweepRegions(&current, regions, max(iterations, 2*int64(s.size())), temperature)
		} else {
			current = s.sweepWhole(&current, iterations, temperature)
		}
		s.offer(&current)
	}
}

// startTemperature is lower where there is less time to cool from it.
func startTemperature(iterationsPerOrder float64) float64 {
	return min(hotMost, hotBase*math.Pow(max(iterationsPerOrder, 1)/1000, 0.33))
}

func (s *solver) sweepWhole(from *plan, iterations int64, temperature float64) (next plan) {
	st := s.crew.state(0, s.rng.fork())
	st.resume(from)
	var best *plan
	if s.from != nil {
		best = &plan{cost: s.best.cost}
	}
	st.anneal(s.budget, run{iterations: s.budget.grant(iterations), hot: temperature, cold: temperature}, best)
	if best != nil {
		s.offer(best)
	}
	st.snapshot(&next)
	return next
}
