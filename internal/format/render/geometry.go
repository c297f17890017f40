package render

import (
	"math"

	"github.com/splitroute/splitroute/internal/roster"
)

// position has the longitude first, as in RFC 7946.
type position [2]float64

func positionOf(place roster.Place) position {
	return position{place.GetLatLng().GetLongitude(), place.GetLatLng().GetLatitude()}
}

func pointAt(place roster.Place) object {
	return object{"type": "Point", "coordinates": positionOf(place)}
}

func lineOf(trip *roster.Trip) object {
	path := []position{positionOf(trip.From)}
	for _, leg := range trip.Legs() {
		for _, place := range leg[1:] {
			path = append(path, positionOf(place))
		}
	}
	parts := cutAtDateLine(path)
	if len(parts) == 1 {
		return object{"type": "LineString", "coordinates": parts[0]}
	}
	return object{"type": "MultiLineString", "coordinates": parts}
}

// cutAtDateLine parts a path wherever the short way between two of its positions
// crosses the antimeridian, as section 3.1.9 of RFC 7946 asks.
func cutAtDateLine(path []position) (parts [][]position) {
	const edge, fullTurn = 180, 360
	part := []position{path[0]}
	for _, to := range path[1:] {
		from := part[len(part)-1]
		side := math.Copysign(edge, from[0])
		switch {
		case math.Abs(to[0]-from[0]) <= edge:
		case math.Abs(to[0]) == edge: // It lies on the line, and so on this side as well.
			to[0] = side
		default:
			share := (side - from[0]) / (to[0] + math.Copysign(fullTurn, side) - from[0])
			latitude := withoutNoise(from[1] + share*(to[1]-from[1]))
			if from[0] != side {
				part = append(part, position{side, latitude})
			}
			if len(part) > 1 {
				parts = append(parts, part)
			}
			part = []position{{-side, latitude}}
		}
		part = append(part, to)
	}
	return append(parts, part)
}
