// Package plot draws a plan as an SVG map.
package plot

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

const (
	mapSide = 860.0
	top     = 64.0
	// tallestPage is how far the drawing grows to fit its legend.
	tallestPage = 1200.0
	// labelled is the most customers whose names are written on the map.
	labelled = 60
)

// Supports returns an error if the instance cannot be drawn, which is worth
// knowing before it is solved.
func Supports(in *pb.Instance) error {
	for site := range source.Sites(in) {
		if site.GetPoint() == nil && site.GetLatLng() == nil {
			return fmt.Errorf("there is no map to draw: %q has no coordinates", site.GetId())
		}
	}
	if len(in.GetDepots()) == 0 {
		return errors.New("there is no map to draw: the instance has no depot")
	}
	return nil
}

// SVG draws a checked plan: a colour for each vehicle, and each customer as a disc
// whose slices are the vehicles' shares of its order.
func SVG(in *pb.Instance, plan *pb.Solution) (string, error) {
	if err := Supports(in); err != nil {
		return "", err
	}
	r := roster.New(in, plan)
	d := drawing{Roster: r, frame: newFrame(in, r.Trips), days: r.HasDays(), colors: colorsOf(r)}
	// Marks shrink as the map fills.
	d.radius = min(11, max(1.6, 75/math.Sqrt(float64(len(in.GetCustomers())))))
	d.pageHeight = max(d.height, min(d.legendHeight(), tallestPage))

	summary := render.Summary(in, plan)
	d.SVG = chart.NewSVG(max(d.width+legendWidth, chart.TextWidth(summary)), top+d.pageHeight, cmp.Or(in.GetName(), "Delivery plan"))
	d.Add(`<text class="faint" x="16" y="46">%v</text>`, summary)
	d.drawTrips()
	d.drawCustomers()
	d.drawDepots()
	d.drawLegend()
	return d.String(), nil
}

type drawing struct {
	*chart.SVG
	*roster.Roster
	frame
	// pageHeight is that of the map, or of the legend if it is taller.
	pageHeight float64
	// days is set if the plan numbers its vehicles.
	days bool
	// colors is by vehicle.
	colors []string
	// radius is that of the largest order.
	radius float64
}

// drawTrips keeps the legs to and from the depot faint, for they would hide the rest.
// A locked trip is dashed.
func (d drawing) drawTrips() {
	stroke, faint := max(0.7, d.radius/5.5), min(0.5, max(0.07, 3/math.Sqrt(float64(len(d.Trips)))/2))
	d.Add(`<g fill="none" stroke-width="%v" stroke-linejoin="round" stroke-linecap="round">`, stroke)
	for _, trip := range d.Trips {
		legs, dashes := trip.Legs(), "none"
		if trip.GetLocked() {
			dashes = "5 5"
		}
		out, between, back := legs[:1], legs[1:len(trip.Drops)], legs[len(trip.Drops):]
		d.Add(`<g stroke="%v" stroke-dasharray="%v"><title>%v</title><path d="%v" opacity="%v"/><path d="%v"/></g>`,
			d.colors[trip.By.Index], dashes, d.describe(trip), d.path(out)+d.path(back), text.Rounded(faint), d.path(between))
	}
	d.Add(`</g>`)
}

// path joins legs that follow one another.
func (d drawing) path(legs [][]roster.Place) string {
	var path chart.Path
	for i, leg := range legs {
		for _, place := range leg[min(i, 1):] {
			at := d.pixel(place)
			path.To(at.x, at.y)
		}
	}
	return path.String()
}

func (d drawing) drawDepots() {
	for _, depot := range d.Instance.GetDepots() {
		at := d.pixel(depot)
		d.Add(`<rect class="ink halo" x="%v" y="%v" width="14" height="14" rx="3" stroke-width="2"><title>Depot %v</title></rect>`,
			at.x-7, at.y-7, depot.GetId())
	}
}
