package search

import "math"

// Where amounts take time, the largest that fits a day is found by bisection.

// precision says whether a day with breaks or several windows gets a timetable, or
// only a quick bound that may be too hopeful. Other days are always timed exactly.
type precision bool

const roughly, exactly precision = false, true

// sizeUp cuts an option's room down to what there is time for, and sets its cost.
// It reports whether the option is then within the ceiling and beats the best so
// far. Only for such an option is a timetable worked out.
func (p *problem) sizeUp(o *option, k *kind, need *demand, ceiling float64, best *option, cost func(int64, precision) float64) bool {
	holdsUp := func(how precision) bool {
		o.room, o.cost = p.mostInTime(need.floor, o.room, func(quantity int64) float64 { return cost(quantity, how) })
		o.cost = p.netCost(o.cost, need.order, o.room)
		return o.room > 0 && o.cost <= ceiling && o.beats(best)
	}
	return holdsUp(roughly) && (!k.intricate || holdsUp(exactly))
}

// handlingCost returns what unloading an amount costs on any vehicle that is not
// waiting anyway.
func (p *problem) handlingCost(order int32, quantity int64) float64 {
	return p.minTimeRate * p.nodes[order].unloading * float64(quantity)
}

// netCost leaves the handling out of a visit's cost, so that options of different
// sizes can be compared.
func (p *problem) netCost(cost float64, order int32, quantity int64) float64 {
	return max(cost-p.handlingCost(order, quantity), min(cost, 0))
}

// mostInTime returns the largest quantity from low to high for which a day has a
// finite value, and that value. It is 0 if there is none.
func (p *problem) mostInTime(low, high int64, value func(int64) float64) (most int64, ofMost float64) {
	if ofHigh := value(high); ofHigh <= math.MaxFloat64 {
		return high, ofHigh
	}
	if !p.handling {
		return 0, 0
	}
	high--
	for tried := low; low <= high; tried = low + (high-low)/2 {
		if v := value(tried); v <= math.MaxFloat64 {
			most, ofMost, low = tried, v, tried+1
		} else {
			high = tried - 1
		}
	}
	return most, ofMost
}
