package move

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// takeOption removes and returns the first step of the cheapest way to cover what is missing: one
// option, two, or all those with the lowest cost per unit. It also returns what that way
// costs, or +Inf if that is not known. Without any option, the step has no room.
func (m *Mover) takeOption(missing int64) (step plan.Option, cost float64) {
	if len(m.options) == 0 {
		return plan.Option{}, math.Inf(1)
	}
	options := m.options
	for i, o := range options {
		for ; i > 0 && options[i-1].Cost*float64(o.Room) > o.Cost*float64(options[i-1].Room); i-- {
			options[i] = options[i-1]
		}
		options[i] = o
	}
	pick, cost := 0, math.Inf(1)
	if options[0].Room < missing && !m.byRate {
		pick, cost = cheapestCover(options, missing)
	}
	taken := options[pick]
	options[pick] = options[len(options)-1]
	m.options = options[:len(options)-1]
	return taken, cost
}

func cheapestCover(byRate []plan.Option, missing int64) (first int, best float64) {
	left := missing
	for i := 0; i < len(byRate) && left > 0; i++ {
		best, left = best+byRate[i].Cost, left-byRate[i].Room
	}
	if left > 0 {
		return 0, math.Inf(1)
	}
	for i := range byRate {
		a := &byRate[i]
		if a.Room >= missing {
			if a.Cost <= best {
				first, best = i, a.Cost
			}
			continue
		}
		for _, b := range byRate[i+1:] {
			if a.Room+b.Room >= missing && a.Cost+b.Cost < best {
				first, best = i, a.Cost+b.Cost
			}
		}
	}
	return first, best
}
