package bench

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/report"
)

// convergence plots each standing's mean gap over the last three decades of the
// time limit. A solver whose earlier plans are unknown gets one mark instead.
func convergence(title string, standings []standing, solvers []string, limit float64) chart.XY {
	const samples = 90
	start := limit / 1000
	plot := chart.XY{
		Title: title, Width: 800, Height: 400,
		X: chart.Axis{Label: "Search time (s)", LogAbove: start / 2},
		Y: chart.Axis{Label: "Mean gap to the reference", Unit: "%", LogAbove: 0.02, Zero: true},
	}
	for _, s := range standings {
		final := s.mean(entry.meanGap)
		if math.IsNaN(final) || math.IsInf(final, 0) {
			continue
		}
		series := chart.Series{Name: s.solver, Color: chart.Color(slices.Index(solvers, s.solver))}
		if s.entries[0].runs[0].FinalOnly {
			series.Shape = chart.Diamonds
			series.Points = []chart.Point{{X: s.mean(entry.timeToBest), Y: final, Tip: s.solver + ": " + report.Number(report.GapFormat, final)}}
		} else {
			for i := range samples + 1 {
				at := limit * math.Pow(start/limit, 1-float64(i)/samples)
				gap := s.mean(func(e entry) float64 { return e.gapAt(at) })
				series.Points = append(series.Points, chart.Point{X: at, Y: gap})
			}
		}
		plot.Series = append(plot.Series, series)
	}
	return plot
}

// smallPlots draws each case of one suite by itself.
func smallPlots(entries []entry, solvers []string, limit float64) []string {
	var drawings []string
	for _, name := range distinct(entries, func(e entry) string { return e.Name }) {
		own := filter(entries, func(e entry) bool { return e.Name == name })
		plot := convergence(name, rank(own), solvers, limit)
		plot.Width, plot.Height, plot.Y.Label = 392, 270, "Gap"
		drawings = append(drawings, plot.SVG())
	}
	return drawings
}
