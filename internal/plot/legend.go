package plot

import (
	"fmt"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

const (
	legendWidth = 320.0
	legendInner = legendWidth - 28
	// The heights of a line of text, of a bar below one, and between two vehicles.
	linePitch, barPitch, entryGap = 16.0, 10.0, 6.0
	// loadsPerLine is how many of a trip's loads stand side by side.
	loadsPerLine = 2
)

// drawLegend lists as many vehicles as fit, with a bar for each load of each trip.
func (d drawing) drawLegend() {
	y := top + linePitch
	for i, vehicle := range d.Vehicles {
		if y+d.entryHeight(vehicle) > top+d.pageHeight-linePitch {
			noun := "more route"
			if d.days {
				noun = "more vehicle"
			}
			d.Add(`<text class="faint" x="%v" y="%v">and %v</text>`, d.width, y, text.Count(len(d.Vehicles)-i, noun))
			return
		}
		d.drawEntry(vehicle, y)
		y += d.entryHeight(vehicle)
	}
}

// legendHeight is what a legend of all vehicles takes.
func (d drawing) legendHeight() float64 {
	height := 2 * linePitch
	for _, vehicle := range d.Vehicles {
		height += d.entryHeight(vehicle)
	}
	return height
}

func (d drawing) entryHeight(vehicle *roster.Vehicle) float64 {
	height := entryGap
	if d.days {
		height += linePitch + entryGap
	}
	for _, trip := range vehicle.Trips {
		height += (linePitch + barPitch) * float64(len(loadLines(trip)))
	}
	return height
}

func (d drawing) drawEntry(vehicle *roster.Vehicle, y float64) {
	const nameLength = 24
	name, color := chart.Shorten(vehicle.Title(), nameLength), d.colors[vehicle.Index]
	if d.days {
		d.Add(`<text class="ink" x="%v" y="%v" font-weight="600">%v</text>`, d.width, y, name)
		d.drawFigure(d.width+legendInner, y, d.hours(vehicle.Start(), vehicle.End()))
		y += linePitch
	}
	for _, trip := range vehicle.Trips {
		if d.days {
			name = tripName(trip)
		}
		d.Add(`<g><title>%v</title><text class="ink" x="%v" y="%v">%v</text>`, d.describe(trip), d.width, y, name)
		for _, loads := range loadLines(trip) {
			d.drawLoads(y, loads, color)
			y += linePitch + barPitch
		}
		d.Add(`</g>`)
	}
}

// drawLoads shares a line among the loads, each a figure above a bar.
func (d drawing) drawLoads(y float64, loads []roster.Load, color string) {
	const gap, measureLength = 8, 8
	width := (legendInner+gap)/float64(len(loads)) - gap
	for i, load := range loads {
		x := d.width + float64(i)*(width+gap)
		d.drawFigure(x+width, y, strings.TrimSpace(text.Rounded(load.Amount)+" / "+text.Rounded(load.Limit)+" "+chart.Shorten(load.Measure, measureLength)))
		d.Add(`<rect class="well" x="%v" y="%v" width="%v" height="5" rx="2.5"/>`, x, y+5, width)
		d.Add(`<rect x="%v" y="%v" width="%v" height="5" rx="2.5" fill="%v"/>`, x, y+5, width*load.Share(), color)
	}
}

func (d drawing) drawFigure(right, y float64, figure string) {
	d.Add(`<text class="faint" x="%v" y="%v" text-anchor="end">%v</text>`, right, y, figure)
}

// loadLines returns the trip's loads that have a limit, line by line.
func loadLines(trip *roster.Trip) [][]roster.Load {
	limited := slices.DeleteFunc(slices.Clone(trip.Aboard), func(l roster.Load) bool { return !l.Limited })
	return slices.Collect(slices.Chunk(limited, loadsPerLine))
}

func tripName(trip *roster.Trip) string {
	if trip.GetLocked() {
		return fmt.Sprintf("Trip %d, locked", trip.InDay)
	}
	return fmt.Sprintf("Trip %d", trip.InDay)
}
