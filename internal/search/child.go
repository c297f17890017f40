package search

import "slices"

var (
	settling = schedule{hot: coldest, cold: coldest}
	growing  = schedule{hot: childHeat, cold: coldest, fine: childFine}
)

// raise makes a child of two plans, and returns the iterations that it used. It
// works only where the child differs from its mother, and gives up early on one
// that lags far behind her. A child that cannot be completed is left as it was.
func (s *state) raise(b *budget, mother, father *plan, iterations int64, child *plan) int64 {
	tours, grafted := s.cross(mother, father)
	if tours == nil {
		tours, grafted = mother.tours, s.near[s.randomOrder()]
	}
	used, missing := s.complete(b, s.rebuild(b, tours), iterations)
	if missing != nil {
		return used
	}
	s.snapshot(child)
	iterations = min(iterations-used, int64(perRepaired*len(s.repaired)+perGrafted*len(grafted)+perChild))
	focus, trial := slices.Concat(s.repaired, grafted), int64(childTrial*float64(iterations))
	s.anneal(b, run{schedule: settling, iterations: trial, focus: focus}, child)
	if trial > 0 && child.cost > mother.cost+childLag*s.scale {
		return used + trial
	}
	s.anneal(b, run{schedule: growing, iterations: iterations - trial, focus: focus}, child)
	return used + iterations
}
