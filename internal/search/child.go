package search

import "slices"

// maxChildhood is the most iterations that one child gets.
const maxChildhood = 4000

var (
	settling = schedule{hot: 0.04, cold: 0.04}
	growing  = schedule{hot: 0.28, cold: 0.04}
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
	iterations = min(iterations-used, int64(40*len(s.repaired)+20*len(grafted)+80))
	focus, trial := slices.Concat(s.repaired, grafted), iterations*15/100
	s.anneal(b, run{schedule: settling, iterations: trial, focus: focus}, child)
	if trial > 0 && child.cost > mother.cost+3*s.scale {
		return used + trial
	}
	s.anneal(b, run{schedule: growing, iterations: iterations - trial, focus: focus}, child)
	return used + iterations
}
