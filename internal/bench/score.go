package bench

import (
	"math"

	"github.com/splitroute/splitroute/internal/report"
)

// entry is one solver's runs on one case, whose reference is never NaN unless no
// solver found a plan.
type entry struct {
	Case
	solver string
	runs   []Run
}

// standing is one solver's entries in one suite.
type standing struct {
	suite, solver string
	entries       []entry
}

// enter sorts runs into entries, by case and then by solver. A case without a
// reference is measured against the best of its runs. Runs of other cases are
// left out.
func enter(cases []Case, runs []Run) []entry {
	byCase := map[[2]string][]Run{}
	for _, run := range runs {
		key := [2]string{run.Suite, run.Name}
		byCase[key] = append(byCase[key], run)
	}
	solvers := distinct(runs, func(r Run) string { return r.Solver })
	var entries []entry
	for _, c := range cases {
		all := byCase[[2]string{c.Suite, c.Name}]
		if math.IsNaN(c.Reference) {
			c.Reference = least(values(all, func(r Run) float64 { return r.best().Cost }))
		}
		for _, solver := range solvers {
			if own := filter(all, func(r Run) bool { return r.Solver == solver }); len(own) > 0 {
				entries = append(entries, entry{c, solver, own})
			}
		}
	}
	return entries
}

// rank sorts entries into standings, by suite and then by solver.
func rank(entries []entry) []standing {
	var standings []standing
	for _, suite := range distinct(entries, func(e entry) string { return e.Suite }) {
		for _, solver := range distinct(entries, func(e entry) string { return e.solver }) {
			if own := filter(entries, func(e entry) bool { return e.Suite == suite && e.solver == solver }); len(own) > 0 {
				standings = append(standings, standing{suite, solver, own})
			}
		}
	}
	return standings
}

func (e entry) costs() []float64 { return values(e.runs, func(r Run) float64 { return r.best().Cost }) }

func (e entry) meanGap() float64  { return report.Gap(mean(e.costs()), e.Reference) }
func (e entry) bestGap() float64  { return report.Gap(least(e.costs()), e.Reference) }
func (e entry) worstGap() float64 { return report.Gap(greatest(e.costs()), e.Reference) }

// reached allows for references that are published with two decimals.
func (e entry) reached() bool { return least(e.costs()) < e.Reference+0.005 }

func (e entry) timeToBest() float64 {
	return mean(values(e.runs, func(r Run) float64 { return r.best().Seconds }))
}

func (e entry) primalIntegral(limit float64) float64 {
	return mean(values(e.runs, func(r Run) float64 { return r.primalIntegral(limit, e.Reference) }))
}

func (e entry) gapAt(seconds float64) float64 {
	return mean(values(e.runs, func(r Run) float64 { return r.gapAt(seconds, e.Reference) }))
}

// mean gives each case the same weight, however many runs it has.
func (s standing) mean(measure func(entry) float64) float64 { return mean(values(s.entries, measure)) }

// count returns the number of runs, and of those that found a plan.
func (s standing) count() (runs, plans int) {
	for _, e := range s.entries {
		runs, plans = runs+len(e.runs), plans+len(e.costs())
	}
	return runs, plans
}
