package plot

import (
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/roster"
)

type point struct{ x, y float64 }

// frame fits a plan into a map, north up.
type frame struct {
	width, height float64
	// home is the longitude in the middle of the projection.
	home   float64
	centre point
	zoom   float64
}

// newFrame takes in every site, and the roads between them.
func newFrame(in *pb.Instance, trips []*roster.Trip) frame {
	const margin, leastSide = 48, 360
	f := frame{home: in.GetDepots()[0].GetLatLng().GetLongitude()}
	low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	include := func(place roster.Place) {
		p := f.project(place)
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
	}
	for site := range source.Sites(in) {
		include(site)
	}
	for _, trip := range trips {
		for _, leg := range trip.Legs() {
			for _, place := range leg {
				include(place)
			}
		}
	}
	if span := max(high.x-low.x, high.y-low.y); span > 0 {
		f.zoom = (mapSide - 2*margin) / span
	}
	f.centre = point{(low.x + high.x) / 2, (low.y + high.y) / 2}
	f.width, f.height = max(leastSide, (high.x-low.x)*f.zoom+2*margin), max(leastSide, (high.y-low.y)*f.zoom+2*margin)
	return f
}

// project maps the Earth by Mercator, as street maps do, centred on home so that
// the date line does not tear a region apart.
func (f frame) project(place roster.Place) point {
	at := place.GetLatLng()
	if at == nil {
		return point{place.GetPoint().GetX(), place.GetPoint().GetY()}
	}
	const radian, fullTurn, furthestNorth = math.Pi / 180, 360, 85
	east := math.Remainder(at.GetLongitude()-f.home, fullTurn)
	north := max(-furthestNorth, min(furthestNorth, at.GetLatitude()))
	return point{east * radian, math.Asinh(math.Tan(north * radian))}
}

// pixel returns where a place is in the drawing.
func (f frame) pixel(place roster.Place) point {
	p := f.project(place)
	return point{f.width/2 + (p.x-f.centre.x)*f.zoom, top + f.height/2 - (p.y-f.centre.y)*f.zoom}
}
