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
)

const (
	mapSide     = 860.0
	legendWidth = 250.0
	top         = 64.0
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

// SVG draws a checked plan: a colour for each route, and each customer as a disc
// whose slices are the vehicles' shares of its order.
func SVG(in *pb.Instance, plan *pb.Solution) (string, error) {
	if err := Supports(in); err != nil {
		return "", err
	}
	d := drawing{in: in, plan: plan, types: map[string]*pb.VehicleType{}}
	d.shares, d.colors = shareOut(plan.GetRoutes())
	d.depots, d.customers, d.width, d.height = place(in)
	for _, kind := range in.GetVehicleTypes() {
		d.types[kind.GetId()] = kind
	}
	// Marks shrink as the map fills.
	d.radius = min(11, max(1.6, 75/math.Sqrt(float64(len(d.customers)))))

	d.SVG = chart.NewSVG(d.width+legendWidth, top+d.height, cmp.Or(in.GetName(), "Delivery plan"))
	d.Add(`<text class="faint" x="16" y="46">%v</text>`, render.Summary(in, plan))
	d.drawRoutes()
	d.drawCustomers()
	d.drawDepots()
	d.drawLegend()
	return d.String(), nil
}

type drawing struct {
	*chart.SVG
	in    *pb.Instance
	plan  *pb.Solution
	types map[string]*pb.VehicleType
	// colors is by route.
	colors []string
	// These are by id.
	depots, customers map[string]point
	shares            map[string][]share

	width, height float64
	// radius is that of the largest order.
	radius float64
}

// drawRoutes keeps the legs to and from the depot faint, for they would hide the rest.
func (d drawing) drawRoutes() {
	stroke, faint := max(0.7, d.radius/5.5), min(0.5, max(0.07, 3/math.Sqrt(float64(len(d.plan.GetRoutes())))/2))
	d.Add(`<g fill="none" stroke-width="%v" stroke-linejoin="round" stroke-linecap="round">`, stroke)
	for r, route := range d.plan.GetRoutes() {
		var legs, between chart.Path
		visits := route.GetVisits()
		for _, visit := range visits {
			between.To(d.customers[visit.GetCustomerId()].xy())
		}
		legs.To(d.customers[visits[0].GetCustomerId()].xy())
		legs.To(d.depots[route.GetDepotId()].xy())
		if !d.types[route.GetVehicleType()].GetOpenRoute() {
			legs.To(d.customers[visits[len(visits)-1].GetCustomerId()].xy())
		}
		d.Add(`<g stroke="%v"><title>%v</title><path d="%v" opacity="%v"/><path d="%v"/></g>`,
			d.colors[r], d.routeName(r), legs.String(), text.Rounded(faint), between.String())
	}
	d.Add(`</g>`)
}

func (d drawing) drawDepots() {
	for _, depot := range d.in.GetDepots() {
		at := d.depots[depot.GetId()]
		d.Add(`<rect class="ink halo" x="%v" y="%v" width="14" height="14" rx="3" stroke-width="2"><title>Depot %v</title></rect>`,
			at.x-7, at.y-7, depot.GetId())
	}
}

// drawLegend lists as many routes as fit, each with a bar for its load.
func (d drawing) drawLegend() {
	const pitch, barWidth = 32.0, legendWidth - 28
	routes := d.plan.GetRoutes()
	shown := len(routes)
	if room := int((d.height - 16) / pitch); shown > room {
		shown = room - 1
		d.Add(`<text class="faint" x="%v" y="%v">and %v more routes</text>`, d.width, top+16+pitch*float64(shown), len(routes)-shown)
	}
	for r, route := range routes[:shown] {
		y, capacity := top+16+pitch*float64(r), d.types[route.GetVehicleType()].GetCapacity()
		d.Add(`<text class="ink" x="%v" y="%v">%v</text>`, d.width, y, chart.Shorten(d.routeName(r), 20))
		d.Add(`<text class="faint" x="%v" y="%v" text-anchor="end">%v / %v</text>`, d.width+barWidth, y, text.Rounded(route.GetLoad()), text.Rounded(capacity))
		d.Add(`<rect class="well" x="%v" y="%v" width="%v" height="5" rx="2.5"/>`, d.width, y+5, barWidth)
		d.Add(`<rect x="%v" y="%v" width="%v" height="5" rx="2.5" fill="%v"/>`, d.width, y+5, barWidth*route.GetLoad()/capacity, d.colors[r])
	}
}

func (d drawing) routeName(r int) string {
	name := fmt.Sprintf("Route %d", r+1)
	if len(d.types) > 1 {
		name += " · " + d.plan.GetRoutes()[r].GetVehicleType()
	}
	return name
}
