package plot

import (
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
)

type point struct{ x, y float64 }

func (p point) xy() (x, y float64) { return p.x, p.y }

// project maps the Earth by Mercator, as street maps do, centred on home so that
// the date line does not tear a region apart.
func project(s, home source.Site) point {
	at := s.GetLatLng()
	if at == nil {
		return point{s.GetPoint().GetX(), s.GetPoint().GetY()}
	}
	const radian = math.Pi / 180
	east := math.Remainder(at.GetLongitude()-home.GetLatLng().GetLongitude(), 360)
	north := max(-85, min(85, at.GetLatitude()))
	return point{east * radian, math.Asinh(math.Tan(north * radian))}
}

// place fits the sites into a map, north up, and returns them by id with its size.
func place(in *pb.Instance) (depots, customers map[string]point, width, height float64) {
	const margin, leastSide = 48, 360
	all := slices.Collect(source.Sites(in))
	low, high := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	for _, s := range all {
		p := project(s, all[0])
		low, high = point{min(low.x, p.x), min(low.y, p.y)}, point{max(high.x, p.x), max(high.y, p.y)}
	}
	zoom := 0.0
	if span := max(high.x-low.x, high.y-low.y); span > 0 {
		zoom = (mapSide - 2*margin) / span
	}
	width, height = max(leastSide, (high.x-low.x)*zoom+2*margin), max(leastSide, (high.y-low.y)*zoom+2*margin)

	depots, customers = map[string]point{}, map[string]point{}
	for i, s := range all {
		p, byID := project(s, all[0]), customers
		if i < len(in.GetDepots()) {
			byID = depots
		}
		byID[s.GetId()] = point{width/2 + (p.x-(low.x+high.x)/2)*zoom, top + height/2 - (p.y-(low.y+high.y)/2)*zoom}
	}
	return depots, customers, width, height
}
