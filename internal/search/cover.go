package search

import "math"

// takeOption removes and returns the first step of the cheapest way to cover a need: one
// option, two, or all those with the lowest cost per unit. It also returns what that way
// costs, or +Inf if that is not known. Without any option, the step has no room.
func (s *state) takeOption(need int64) (step option, cost float64) {
	if len(s.options) == 0 {
		return option{}, math.Inf(1)
	}
	options := s.options
	for i, o := range options {
		for ; i > 0 && options[i-1].cost*float64(o.room) > o.cost*float64(options[i-1].room); i-- {
			options[i] = options[i-1]
		}
		options[i] = o
	}
	pick, cost := 0, math.Inf(1)
	if options[0].room < need && !s.byRate {
		pick, cost = cheapestCover(options, need)
	}
	taken := options[pick]
	options[pick] = options[len(options)-1]
	s.options = options[:len(options)-1]
	return taken, cost
}

func cheapestCover(byRate []option, need int64) (first int, best float64) {
	left := need
	for i := 0; i < len(byRate) && left > 0; i++ {
		best, left = best+byRate[i].cost, left-byRate[i].room
	}
	if left > 0 {
		return 0, math.Inf(1)
	}
	for i := range byRate {
		a := &byRate[i]
		if a.room >= need {
			if a.cost <= best {
				first, best = i, a.cost
			}
			continue
		}
		for _, b := range byRate[i+1:] {
			if a.room+b.room >= need && a.cost+b.cost < best {
				first, best = i, a.cost+b.cost
			}
		}
	}
	return first, best
}
