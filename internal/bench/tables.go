package bench

import "github.com/splitroute/splitroute/internal/report"

func summaryTable(standings []standing, limit float64) *report.Table {
	type column = report.Column[standing]
	meanOf := func(measure func(entry) float64) func(standing) float64 {
		return func(s standing) float64 { return s.mean(measure) }
	}
	return report.NewTable(standings,
		column{Key: "suite", Title: "Suite", Text: func(s standing) string { return s.suite }},
		column{Key: "solver", Title: "Solver", Text: func(s standing) string { return s.solver }},
		column{Key: "instances", Title: "Instances", Number: func(s standing) float64 { return float64(len(s.entries)) }},
		column{Key: "reached", Title: "Reached", Number: func(s standing) float64 { return float64(len(filter(s.entries, entry.reached))) }},
		column{Key: "runs", Title: "Runs", Number: func(s standing) float64 { runs, _ := s.count(); return float64(runs) }},
		column{Key: "plans", Title: "Plans", Number: func(s standing) float64 { _, plans := s.count(); return float64(plans) }},
		column{Key: "mean_gap_percent", Title: "Mean gap", Format: report.GapFormat, Number: meanOf(entry.meanGap)},
		column{Key: "best_gap_percent", Title: "Best seed", Format: report.GapFormat, Number: meanOf(entry.bestGap)},
		column{Key: "worst_gap_percent", Title: "Worst run", Format: report.GapFormat, Number: func(s standing) float64 {
			return greatest(values(s.entries, entry.worstGap))
		}},
		column{Key: "seconds_to_best", Title: "Time to best", Format: report.TimeFormat, Number: meanOf(entry.timeToBest)},
		column{Key: "primal_integral", Title: "Primal integral", Format: "%.3f", Number: meanOf(func(e entry) float64 {
			return e.primalIntegral(limit)
		})},
	)
}

func instanceTable(entries []entry, limit float64) *report.Table {
	type column = report.Column[entry]
	return report.NewTable(entries,
		column{Key: "suite", Title: "Suite", Text: func(e entry) string { return e.Suite }},
		column{Key: "name", Title: "Instance", Text: func(e entry) string { return e.Name }},
		column{Key: "solver", Title: "Solver", Text: func(e entry) string { return e.solver }},
		column{Key: "plans", Title: "Plans", Number: func(e entry) float64 { return float64(len(e.costs())) }},
		column{Key: "reference", Title: "Reference", Format: report.CostFormat, Number: func(e entry) float64 { return e.Reference }},
		column{Key: "best_cost", Title: "Best cost", Format: report.CostFormat, Number: func(e entry) float64 { return least(e.costs()) }},
		column{Key: "mean_gap_percent", Title: "Mean gap", Format: report.GapFormat, Number: entry.meanGap},
		column{Key: "best_gap_percent", Title: "Best seed", Format: report.GapFormat, Number: entry.bestGap},
		column{Key: "seconds_to_best", Title: "Time to best", Format: report.TimeFormat, Number: entry.timeToBest},
		column{Key: "primal_integral", Title: "Primal integral", Format: "%.3f", Number: func(e entry) float64 {
			return e.primalIntegral(limit)
		}},
	)
}

// runTable starts with the columns that ReadOthers reads.
func runTable(entries []entry, limit float64) *report.Table {
	type line struct {
		Run
		reference float64
	}
	var lines []line
	for _, e := range entries {
		for _, run := range e.runs {
			lines = append(lines, line{run, e.Reference})
		}
	}
	type column = report.Column[line]
	return report.NewTable(lines,
		column{Key: "solver", Text: func(l line) string { return l.Solver }},
		column{Key: "suite", Text: func(l line) string { return l.Suite }},
		column{Key: "name", Text: func(l line) string { return l.Name }},
		column{Key: "seed", Text: func(l line) string { return l.Seed }},
		column{Key: "cost", Number: func(l line) float64 { return l.best().Cost }},
		column{Key: "seconds", Number: func(l line) float64 { return l.best().Seconds }},
		column{Key: "reference", Number: func(l line) float64 { return l.reference }},
		column{Key: "gap_percent", Number: func(l line) float64 { return report.Gap(l.best().Cost, l.reference) }},
		column{Key: "primal_integral", Number: func(l line) float64 { return l.primalIntegral(limit, l.reference) }},
	)
}
