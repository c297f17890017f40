package bench

import (
	"math"

	"github.com/splitroute/splitroute/internal/report"
)

// Run is how one solver did on one case with one seed.
type Run struct {
	Solver, Suite, Name, Seed string
	// Trace holds each better plan, in order. It is empty if none was found.
	Trace []Step
	// FinalOnly says that the plans before the last were not recorded.
	FinalOnly bool
}

// Step is one better plan.
type Step struct {
	Seconds float64 `json:"seconds"`
	Cost    float64 `json:"cost"`
}

// best returns the last step, or NaNs if there is no plan.
func (r Run) best() Step {
	if len(r.Trace) == 0 {
		return Step{math.NaN(), math.NaN()}
	}
	return r.Trace[len(r.Trace)-1]
}

// gapCeiling is the gap, in percent, that counts for a worse plan or none.
const gapCeiling = 10.0

// gapAt returns the gap, up to the ceiling, of the plan in hand at a time.
func (r Run) gapAt(seconds, reference float64) float64 {
	held := gapCeiling
	for _, step := range r.Trace {
		if step.Seconds > seconds {
			break
		}
		held = min(held, report.Gap(step.Cost, reference))
	}
	return held
}

// primalIntegral returns the mean of gapAt from 0 to the time limit.
func (r Run) primalIntegral(limit, reference float64) float64 {
	if r.FinalOnly {
		return math.NaN()
	}
	area, since, held := 0.0, 0.0, gapCeiling
	for _, step := range r.Trace {
		if step.Seconds > limit {
			break
		}
		area += held * (step.Seconds - since)
		since, held = step.Seconds, min(held, report.Gap(step.Cost, reference))
	}
	return (area + held*(limit-since)) / limit
}
