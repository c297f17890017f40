package roster

import (
	"github.com/twpayne/go-polyline"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Place is a location on Earth or in the plane, as a depot or a customer is.
type Place interface {
	GetPoint() *pb.Point
	GetLatLng() *pb.LatLng
}

// Legs returns the way to each of the trip's drops, and then to its last depot. A leg
// has the places at both its ends, and between them the road's bends if the plan has
// shapes.
func (t *Trip) Legs() (legs [][]Place) {
	var at Place = t.From
	driveTo := func(next Place, shape string) {
		leg := []Place{at}
		// A shape that cannot be read leaves a straight line, as a missing one does.
		if coordinates, _, err := polyline.DecodeCoords([]byte(shape)); err == nil {
			for _, c := range coordinates {
				leg = append(leg, bend{&pb.LatLng{Latitude: c[0], Longitude: c[1]}})
			}
		}
		legs, at = append(legs, append(leg, next)), next
	}
	for _, drop := range t.Drops {
		driveTo(drop.Order, drop.GetPolyline())
	}
	if t.To != nil {
		driveTo(t.To, t.GetReturnPolyline())
	}
	return legs
}

// bend is a point of a road.
type bend struct{ at *pb.LatLng }

func (bend) GetPoint() *pb.Point     { return nil }
func (b bend) GetLatLng() *pb.LatLng { return b.at }
