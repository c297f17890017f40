package sheet

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/vrp"
)

// noteStrays names the stops of a spreadsheet that lie far from all others, as
// after a failed look-up of an address, or with latitude and longitude swapped.
func (r *Reader) noteStrays() {
	if source.DistanceUnit(r.Instance, "") == "" || source.Locations(r.Instance) == 0 {
		return
	}
	places := &vrp.Instance{Geometry: vrp.Sphere, Depots: []vrp.Site{{}}}
	var east, north []float64
	for s := range source.Sites(r.Instance) {
		x, y := s.GetLatLng().GetLongitude(), s.GetLatLng().GetLatitude()
		places.Depots, east, north = append(places.Depots, vrp.Site{ID: s.GetId(), X: x, Y: y}), append(east, x), append(north, y)
	}
	places.Depots[0] = vrp.Site{X: median(east), Y: median(north)}
	km := make([]float64, len(east))
	for i := range km {
		km[i] = places.Cost(0, 1+i)
	}
	const leastKm, timesTheUsual = 500, 20
	limit := max(leastKm, timesTheUsual*median(km))
	var strays []string
	for i, distance := range km {
		if distance > limit {
			strays = append(strays, places.Depots[1+i].ID)
		}
	}
	if strays != nil {
		r.Notef("Check the latitudes and longitudes of these stops, which are over %.0f km from most others: %s.", limit, text.SomeOf(strays))
	}
}

func median(values []float64) float64 {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}

// noteDegrees points out X and Y that are likelier to be on Earth than in a plane: all have
// decimals, and lie close together, far from the origin.
func (r *Reader) noteDegrees() {
	const widest, timesTheWidth = 20, 2
	x, y := r.orders.column(roleX), r.orders.column(roleY)
	if x == nil || y == nil || x.chosen || r.Instance.GetCosts() != nil || source.Locations(r.Instance) < 2 {
		return
	}
	var xs, ys []float64
	whole := 0
	for s := range source.Sites(r.Instance) {
		p := s.GetPoint()
		if xs, ys = append(xs, p.GetX()), append(ys, p.GetY()); p.GetX() == math.Trunc(p.GetX()) && p.GetY() == math.Trunc(p.GetY()) {
			whole++
		}
	}
	farthest := func(values []float64) float64 { return max(-slices.Min(values), slices.Max(values)) }
	width := max(slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys))
	near, far := min(farthest(xs), farthest(ys)), max(farthest(xs), farthest(ys))
	if 2*whole > len(xs) || width > widest || far < timesTheWidth*width || near > pole || far > dateLine {
		return
	}
	if farthest(ys) > pole {
		x, y = y, x
	}
	r.Notef("%s: %s and %s look like degrees, but were taken for a plane. For distances in km give %s %s, or the other way round.",
		r.orders.Name(), text.Quote(x.header), text.Quote(y.header), r.orders.assign(x, roleLon), r.orders.assign(y, roleLat))
}
