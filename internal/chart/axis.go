package chart

import (
	"math"
	"slices"
	"strconv"
)

// Axis says how values are spread along one side of a chart.
type Axis struct {
	Label string
	// Unit follows each tick's number.
	Unit string
	// LogAbove, if not zero, makes the axis logarithmic for magnitudes above it and
	// linear below, so that it still holds zero and negative values.
	LogAbove float64
	// Zero keeps zero on the axis, however far the values are from it.
	Zero bool
}

// scale is an axis fitted to a range of values.
type scale struct {
	Axis
	low, high float64
}

func (a Axis) fit(values []float64) scale {
	if len(values) == 0 {
		return scale{a, 0, 1}
	}
	low, high := slices.Min(values), slices.Max(values)
	if a.Zero {
		low, high = min(low, 0), max(high, 0)
	}
	if margin := max(math.Abs(low), 1) * 1e-9; high-low < margin {
		margin = max(math.Abs(low)/10, a.LogAbove, 0.01)
		return scale{a, low - margin, high + margin}
	}
	return scale{a, low, high}
}

// share returns where a value lies, from 0 at the low end to 1 at the high end.
func (s scale) share(value float64) float64 {
	return (s.warp(value) - s.warp(s.low)) / (s.warp(s.high) - s.warp(s.low))
}

func (s scale) warp(value float64) float64 {
	if s.LogAbove == 0 {
		return value
	}
	return math.Asinh(value / s.LogAbove)
}

// ticks returns round values in the range, in order, and about most at most.
func (s scale) ticks(most int) []float64 {
	if s.LogAbove != 0 && s.warp(s.high)-s.warp(s.low) > 2 {
		return s.logTicks(most)
	}
	rough := (s.high - s.low) / float64(most)
	exponent := int(math.Floor(math.Log10(rough)))
	step := 10.0
	for _, multiple := range []float64{5, 2, 1} {
		if decimal(multiple, exponent) >= rough {
			step = multiple
		}
	}
	var ticks []float64
	for i := math.Floor(s.low / decimal(step, exponent)); decimal(i*step, exponent) <= s.high; i++ {
		if tick := decimal(i*step, exponent); tick >= s.low {
			ticks = append(ticks, tick)
		}
	}
	return ticks
}

// logTicks takes the densest of three patterns that fits.
func (s scale) logTicks(most int) []float64 {
	var ticks []float64
	for _, multiples := range [][]float64{{1, 2, 5}, {1, 3}, {1}} {
		ticks = []float64{0}
		for exponent := int(math.Floor(math.Log10(s.LogAbove))); decimal(1, exponent) <= max(s.high, -s.low); exponent++ {
			for _, multiple := range multiples {
				if tick := decimal(multiple, exponent); tick >= s.LogAbove {
					ticks = append(ticks, tick, -tick)
				}
			}
		}
		ticks = slices.DeleteFunc(ticks, func(tick float64) bool { return tick < s.low || tick > s.high })
		if len(ticks) <= most {
			break
		}
	}
	slices.Sort(ticks)
	return ticks
}

func (s scale) text(tick float64) string {
	return strconv.FormatFloat(tick, 'f', -1, 64) + s.Unit
}

// decimal returns the float nearest to digits × 10^exponent, which prints short.
func decimal(digits float64, exponent int) float64 {
	if exponent < 0 {
		return digits / math.Pow10(-exponent)
	}
	return digits * math.Pow10(exponent)
}
