package search

import (
	"cmp"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// maxTabulated is the most nodes for which arcs are kept in tables. Larger
// problems measure arcs on demand, and are searched region by region.
const maxTabulated = 1200

// metric holds the arcs of a problem.
type metric struct {
	// from, to and times are square tables, or nil. Row a of from holds the costs
	// of leaving a; row a of to, those of reaching it.
	from, to, times []float64
	stride          int32
	symmetric       bool
	// blocked is the cost of an arc that cannot be driven. It is finite so that a
	// repair can pass through such an arc on its way to a route without one.
	blocked float64
	// slowness is the time for each unit of an arc's cost, or 0 unless that is the same for all.
	slowness float64
	// places holds each location's coordinates, for measuring without tables. It is nil
	// unless the costs are distances as they are.
	places [][3]float64
}

// surveyArcs finds out whether arcs are symmetric and whether any is missing.
func (p *problem) surveyArcs() {
	in, n := p.in, p.in.Locations()
	p.symmetric, p.blocked = true, math.Inf(1)
	for _, table := range [][]float64{in.Costs, in.TravelTimes} {
		for _, value := range table {
			p.sparse = p.sparse || value > math.MaxFloat64
		}
	}
	if in.Costs != nil || p.sparse {
		for a := 0; a < n && p.symmetric; a++ {
			for b := 0; b < a && p.symmetric; b++ {
				p.symmetric = in.Cost(a, b) == in.Cost(b, a)
			}
		}
	}
	// A route of pieces serves a customer once for several of them.
	sharedService := p.pieces && p.clustered && !p.daily
	if in.TravelTimes == nil && !p.sparse && !sharedService {
		p.slowness = 1 / cmp.Or(in.Speed, 1)
	}
	if in.Costs == nil && in.Rounding == vrp.Exact && !p.sparse && len(p.nodes) > maxTabulated {
		for location := range n {
			p.places = append(p.places, coordinates(in, location))
		}
	}
	if p.sparse {
		dearest := 1.0
		for cell := range n * n {
			if cost := in.Cost(cell/n, cell%n); cost > dearest && cost <= math.MaxFloat64 {
				dearest = cost
			}
		}
		p.blocked = 8 * (dearest + p.maxFixed)
	}
}

// tabulate fills the tables, unless the problem is too large for them.
func (p *problem) tabulate() {
	n := int32(len(p.nodes))
	if n > maxTabulated {
		return
	}
	p.stride, p.from = n, make([]float64, n*n)
	p.to = p.from
	if !p.symmetric {
		p.to = make([]float64, n*n)
	}
	for a := range n {
		for b := range n {
			if p.symmetric && b > a {
				break
			}
			cost := p.measureCost(a, b)
			p.from[a*n+b], p.to[b*n+a] = cost, cost
		}
	}
	if (p.daily || p.timed) && p.slowness == 0 {
		p.times = make([]float64, n*n)
		for a := range n {
			for b := range n {
				p.times[a*n+b] = p.measureTime(a, b)
			}
		}
	}
}

// arc returns the cost of driving from a to b.
func (p *problem) arc(a, b int32) float64 {
	if p.from == nil {
		return p.measureCost(a, b)
	}
	return p.from[a*p.stride+b]
}

// arcInto is arc, read from b's row of the tables, for many arcs into the same node.
func (p *problem) arcInto(a, b int32) float64 {
	if p.to == nil {
		return p.measureCost(a, b)
	}
	return p.to[b*p.stride+a]
}

// drive returns the time that a vehicle of a daily problem takes for an arc of known cost.
func (p *problem) drive(k *kind, a, b int32, cost float64) float64 {
	if p.slowness == 0 {
		return k.pace * p.lag(a, b)
	}
	return k.pace * p.slowness * cost
}

// lag returns the time from the start of service at a to the arrival at b. In a
// daily problem, where service varies, it is the driving alone.
func (p *problem) lag(a, b int32) float64 {
	if p.times == nil {
		return p.measureTime(a, b)
	}
	return p.times[a*p.stride+b]
}

// lagAlong is lag for a problem that is not daily, and an arc of known cost. It
// mostly needs no table, which leaves the cache to the costs.
func (p *problem) lagAlong(a, b int32, cost float64) float64 {
	if p.slowness == 0 {
		return p.lag(a, b)
	}
	return p.nodes[a].service + p.slowness*cost
}

// trip returns the cost of a route that serves one order.
func (p *problem) trip(k *kind, order int32) float64 {
	return k.fixed + k.rate*(p.arc(k.start, order)+p.arc(order, k.end))
}

func (p *problem) measureCost(a, b int32) float64 {
	from, to := p.nodes[a].location, p.nodes[b].location
	if a == b || p.oneVisit(a, b) || from == nowhere || to == nowhere {
		return 0
	}
	if p.places == nil {
		return min(p.in.Cost(from, to), p.blocked)
	}
	here, there := &p.places[from], &p.places[to]
	dx, dy, dz := here[0]-there[0], here[1]-there[1], here[2]-there[2]
	straight := math.Sqrt(dx*dx + dy*dy + dz*dz)
	if p.in.Geometry == vrp.Sphere {
		const earthDiameterKm = 2 * 6371.0088
		return earthDiameterKm * math.Asin(min(straight/2, 1))
	}
	return straight
}

// coordinates places a location in the plane, or on a sphere of radius 1.
func coordinates(in *vrp.Instance, location int) [3]float64 {
	site := in.Site(location)
	if in.Geometry != vrp.Sphere {
		return [3]float64{site.X, site.Y}
	}
	sinNorth, cosNorth := math.Sincos(site.Y * math.Pi / 180)
	sinEast, cosEast := math.Sincos(site.X * math.Pi / 180)
	return [3]float64{cosNorth * cosEast, cosNorth * sinEast, sinNorth}
}

func (p *problem) measureTime(a, b int32) float64 {
	from, to := p.nodes[a].location, p.nodes[b].location
	service := p.nodes[a].service
	if p.daily {
		service = 0
	}
	switch {
	case a == b || p.oneVisit(a, b) || from == nowhere:
		return 0 // pieces delivered together are one visit, and one service
	case to == nowhere || p.sparse && p.measureCost(a, b) == p.blocked:
		return service
	}
	return service + p.in.TravelTime(from, to)
}
