package vrptest

import (
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// addMetric settles what arcs cost and how long they take.
func (g *generator) addMetric() {
	in := g.in
	if g.rules.has(Asymmetric) {
		in.Costs = g.matrix(g.road)
	}
	if g.rules.has(Sphere) {
		g.moveToEarth()
	}
	if g.rules.has(Rounded) {
		in.Rounding = []vrp.Rounding{vrp.Nearest, vrp.Trunc1}[g.IntN(2)]
	}
	if g.rules.has(NonMetric) {
		in.Costs = g.distort(func(cost float64) float64 { return math.Round(cost * g.between(2, 20) / 10) })
	}
	if g.rules.has(TravelTimes) {
		in.TravelTimes = g.distort(func(cost float64) float64 { return math.Round(cost*g.between(6, 14)) / 10 })
	} else if g.rules.has(Speed) {
		in.Speed = []float64{0.8, 1.5, 3}[g.IntN(3)]
	}
	if g.rules.has(Unreachable) {
		in.Costs = g.distort(func(cost float64) float64 {
			if g.applies(Unreachable, 0.15) {
				return math.Inf(1)
			}
			return cost
		})
	}
}

// road is a distance part way between the straight line and the street grid,
// with a surcharge for climbing. It keeps the triangle inequality.
func (g *generator) road(from, to int) float64 {
	height := func(s *vrp.Site) float64 { return 4 * (math.Sin(s.X/7) + math.Cos(s.Y/11)) }
	a, b := g.in.Site(from), g.in.Site(to)
	dx, dy := math.Abs(a.X-b.X), math.Abs(a.Y-b.Y)
	return (math.Hypot(dx, dy)+dx+dy)/2 + max(0, height(b)-height(a))
}

// moveToEarth lays the square out at 52° north, with its sides in kilometres.
func (g *generator) moveToEarth() {
	g.in.Geometry = vrp.Sphere
	for location := range g.in.Locations() {
		site := g.in.Site(location)
		site.X, site.Y = site.X/68-1, site.Y/111+52
	}
}

// distort returns the matrix of the present costs, each changed. It stays
// symmetric if the instance is.
func (g *generator) distort(change func(cost float64) float64) []float64 {
	values := g.matrix(func(from, to int) float64 { return change(g.in.Cost(from, to)) })
	if !g.rules.has(Asymmetric) {
		n := g.in.Locations()
		for from := range n {
			for to := range from {
				values[from*n+to] = values[to*n+from]
			}
		}
	}
	return values
}

func (g *generator) matrix(value func(from, to int) float64) []float64 {
	n := g.in.Locations()
	values := make([]float64, n*n)
	for from := range n {
		for to := range n {
			if from != to {
				values[from*n+to] = value(from, to)
			}
		}
	}
	return values
}
