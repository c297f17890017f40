package vrp

import "math"

// Geometry says how the distance between two sites is measured.
type Geometry int

const (
	// Plane measures straight lines.
	Plane Geometry = iota
	// Sphere measures great circles on Earth, in kilometres.
	Sphere
)

// Rounding says how a distance becomes a cost.
type Rounding int

const (
	// Exact does not round.
	Exact Rounding = iota
	// Nearest rounds to the nearest whole number, halves up.
	Nearest
	// Trunc1 cuts off after one decimal.
	Trunc1
)

// apply rounds a distance.
func (r Rounding) apply(distance float64) float64 {
	switch r {
	case Nearest:
		return math.Floor(distance + 0.5)
	case Trunc1:
		// The nudge keeps a distance such as 2.3, stored just below itself, at 2.3.
		return math.Floor(distance*10+1e-9) / 10
	default:
		return distance
	}
}

// Cost returns the cost of driving from one location to another, which is +Inf
// if either matrix rules the arc out.
func (in *Instance) Cost(from, to int) float64 {
	cell := from*in.Locations() + to
	if in.TravelTimes != nil && math.IsInf(in.TravelTimes[cell], 1) {
		return math.Inf(1)
	}
	if in.Costs != nil {
		return in.Costs[cell]
	}
	a, b := in.Site(from), in.Site(to)
	if in.Geometry == Sphere {
		return in.Rounding.apply(greatCircle(a, b))
	}
	dx, dy := a.X-b.X, a.Y-b.Y
	return in.Rounding.apply(math.Sqrt(dx*dx + dy*dy))
}

// TravelTime returns the time it takes to drive from one location to another.
func (in *Instance) TravelTime(from, to int) float64 {
	if in.TravelTimes != nil {
		return in.TravelTimes[from*in.Locations()+to]
	}
	return in.travelTimeAt(from, to, in.Cost(from, to))
}

// travelTimeAt is TravelTime for an arc whose cost is known. It is +Inf where that is.
func (in *Instance) travelTimeAt(from, to int, cost float64) float64 {
	switch {
	case in.TravelTimes != nil && !math.IsInf(cost, 1):
		return in.TravelTimes[from*in.Locations()+to]
	case in.Speed != 0:
		return cost / in.Speed
	default:
		return cost
	}
}

// greatCircle is the haversine formula.
func greatCircle(a, b *Site) float64 {
	const earthRadiusKm, radian = 6371.0088, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radian/2), math.Sin((b.X-a.X)*radian/2)
	h := north*north + math.Cos(a.Y*radian)*math.Cos(b.Y*radian)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(h, 1)))
}
