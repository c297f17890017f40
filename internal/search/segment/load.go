package segment

import "math"

// MaxMeasures is the most further measures of a load, such as weight and volume.
const MaxMeasures = 8

// Load is what a vehicle has on board for a run of visits, at its fullest. It is also
// the limit on that, with +Inf or 0 for a measure that nothing has.
type Load struct {
	Units    int64
	Measures [MaxMeasures]float64
}

// Weights are what one unit of an order has of each measure.
type Weights []float64

// Add puts a quantity of an order on board, or takes it off if that is negative.
func (l *Load) Add(weights Weights, quantity int64) {
	l.Units += quantity
	for i, weight := range weights {
		l.Measures[i] += weight * float64(quantity)
	}
}

// Then returns the load of one run followed by another.
func (l *Load) Then(next *Load) Load {
	joined := Load{Units: l.Units + next.Units}
	for i := range joined.Measures {
		joined.Measures[i] = l.Measures[i] + next.Measures[i]
	}
	return joined
}

// Room returns how many more units of an order fit under a limit.
func (l *Load) Room(limit *Load, weights Weights) int64 {
	room := limit.Units - l.Units
	for i, weight := range weights {
		if left := limit.Measures[i] - l.Measures[i]; weight*float64(room) > left && weight > 0 {
			room = int64(max(left, 0) / weight)
		}
	}
	return max(room, 0)
}

// InTheWay returns how many units of another order must leave for a quantity of an
// order to fit. It passes over a measure that the other order does not have.
func (l *Load) InTheWay(limit *Load, weights Weights, quantity int64, other Weights) int64 {
	units := l.Units + quantity - limit.Units
	for i, weight := range weights {
		if over := l.Measures[i] + weight*float64(quantity) - limit.Measures[i]; over > 0 && other[i] > 0 {
			units = max(units, int64(min(math.Ceil(over/other[i]), math.MaxInt64/4)))
		}
	}
	return units
}

// Excess returns how far the load is above a limit by its first few measures, in units: the share
// of a measure that is too much counts as that share of a full load. It is 0 if the load fits.
func (l *Load) Excess(limit *Load, measures int) float64 {
	excess := float64(max(l.Units-limit.Units, 0))
	for i, amount := range l.Measures[:measures] {
		if amount > limit.Measures[i] {
			excess += float64(limit.Units) * (amount - limit.Measures[i]) / amount
		}
	}
	return excess
}

// Fullness returns the share that the load takes of the tightest of a limit's first few measures.
func (l *Load) Fullness(limit *Load, measures int) float64 {
	share := float64(l.Units) / float64(limit.Units)
	for i, amount := range l.Measures[:measures] {
		if amount > share*limit.Measures[i] {
			share = amount / limit.Measures[i]
		}
	}
	return share
}
