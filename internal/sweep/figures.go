package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/report"
)

// heat maps one measure of the grid. Neighbouring rows with the same pieces
// throughout are drawn as one.
func (s *Sweep) heat(title string, logAbove float64, measure func(cell) float64, marked *problem) string {
	h := chart.Heat{Title: title, XLabel: "Most vehicles to an order, k̄", YLabel: "Threshold, q", LogAbove: logAbove}
	for _, trucks := range s.config.MaxTrucks {
		h.Columns = append(h.Columns, fmt.Sprint(trucks))
	}
	from := 0
	for i, row := range s.grid {
		if i+1 < len(s.grid) && slices.EqualFunc(row, s.grid[i+1], func(a, b cell) bool { return a.problem == b.problem }) {
			continue
		}
		name := fmt.Sprint(s.config.Thresholds[i])
		if from < i {
			name = fmt.Sprint(s.config.Thresholds[from], "–", name)
		}
		cells := make([]chart.Cell, len(row))
		for j, c := range row {
			value := measure(c)
			cells[j] = chart.Cell{Value: value, Text: brief(value, c), Tip: c.tip(), Marked: c.problem == marked && c.split == c.first}
		}
		h.Rows, h.Cells, from = append(h.Rows, name), append(h.Cells, cells), i+1
	}
	return h.SVG()
}

// brief fits a value into a cell of a heat map.
func brief(value float64, c cell) string {
	switch {
	case math.IsNaN(value) && c.result == nil && c.refusal == nil:
		return ""
	case math.IsNaN(value):
		return "–"
	case math.Abs(value) < 0.005:
		return "0"
	case math.Abs(value) >= 100 || value == math.Trunc(value):
		return fmt.Sprintf("%.0f", value)
	default:
		return fmt.Sprintf("%.2f", value)
	}
}

// pareto plots size against cost.
func (s *Sweep) pareto(gap func(cell) float64) string {
	points := func(cells []cell) (points []chart.Point) {
		for _, c := range cells {
			if y := gap(c); !math.IsNaN(y) {
				points = append(points, chart.Point{X: float64(c.size), Y: y, Tip: c.tip()})
			}
		}
		return points
	}
	cells := slices.Concat(s.grid...)
	plot := chart.XY{
		Title: "Size against cost", Width: report.PageWidth, Height: 440,
		X: chart.Axis{Label: "Size: pieces and depots", LogAbove: 1},
		Y: chart.Axis{Label: "Gap", Unit: "%", LogAbove: 0.5},
		Series: []chart.Series{
			{Name: "Lossless rule", Color: chart.Color(11), Shape: chart.Dots, Points: points(planned(cells))},
			{Name: "Its Pareto frontier", Color: chart.Color(0), Shape: chart.Stairs, Points: points(frontier(cells))},
		},
	}
	for i, coin := range s.coins {
		series := chart.Series{Name: label(coin.split), Color: chart.Color(i + 1), Shape: chart.Diamonds, Points: points([]cell{coin})}
		if len(series.Points) == 0 {
			series.Name += " (no plan)"
		}
		plot.Series = append(plot.Series, series)
	}
	return plot.SVG()
}
