package model

import (
	"cmp"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// maxTabulated is the most nodes for which arcs are kept in tables. Larger problems
// measure arcs on demand.
const maxTabulated = 1200

// metric holds the arcs of a problem.
type metric struct {
	// from, to and times are square tables, or nil. Row a of from holds the costs
	// of leaving a; row a of to, those of reaching it.
	from, to, times []float64
	stride          int32
	Symmetric       bool
	// Blocked is the cost of an arc that cannot be driven. It is finite so that a
	// repair can pass through such an arc on its way to a route without one.
	Blocked float64
	// slowness is the time for each unit of an arc's cost, or 0 unless that is the same for all.
	slowness float64
	// places holds the coordinates of each node. It is nil unless the problem is large and
	// its costs are distances as they are.
	places [][3]float64
}

// surveyArcs finds out whether arcs are symmetric and whether any is missing.
func (p *Problem) surveyArcs() {
	in, n := p.Instance, p.Instance.Locations()
	p.Symmetric, p.Blocked = true, math.Inf(1)
	for _, table := range [][]float64{in.Costs, in.TravelTimes} {
		for _, value := range table {
			p.Sparse = p.Sparse || value > math.MaxFloat64
		}
	}
	if in.Costs != nil || p.Sparse {
		for a := 0; a < n && p.Symmetric; a++ {
			for b := 0; b < a && p.Symmetric; b++ {
				p.Symmetric = in.Cost(a, b) == in.Cost(b, a)
			}
		}
	}
	if in.TravelTimes == nil && !p.Sparse {
		p.slowness = 1 / cmp.Or(in.Speed, 1)
	}
	if in.Costs == nil && in.Rounding == vrp.Exact && !p.Sparse && len(p.Nodes) > maxTabulated {
		p.places = make([][3]float64, len(p.Nodes))
		for node := 1; node < len(p.Nodes); node++ {
			p.places[node] = coordinates(in, int(p.Nodes[node].location))
		}
	}
	if p.Sparse {
		dearest, fixed := 1.0, 0.0
		for cell := range n * n {
			if cost := in.Cost(cell/n, cell%n); cost > dearest && cost <= math.MaxFloat64 {
				dearest = cost
			}
		}
		for i := range p.Kinds {
			fixed = max(fixed, p.Kinds[i].Fixed)
		}
		p.Blocked = 8 * (dearest + fixed)
	}
}

// Tabulated reports whether the problem is small enough to keep its arcs in tables.
func (p *Problem) Tabulated() bool { return p.from != nil }

func (p *Problem) tabulate() {
	n := int32(len(p.Nodes))
	if n > maxTabulated {
		return
	}
	p.stride, p.from = n, make([]float64, n*n)
	p.to = p.from
	if !p.Symmetric {
		p.to = make([]float64, n*n)
	}
	for a := range n {
		for b := range n {
			if p.Symmetric && b > a {
				break
			}
			cost := p.measureCost(a, b)
			p.from[a*n+b], p.to[b*n+a] = cost, cost
		}
	}
	if p.Timed && p.slowness == 0 {
		times := make([]float64, n*n)
		for a := range n {
			for b := range n {
				times[a*n+b] = p.travelTime(a, b)
			}
		}
		p.times = times
	}
}

// Arc returns the cost of driving from a to b.
func (p *Problem) Arc(a, b int32) float64 {
	if p.from == nil {
		return p.measureCost(a, b)
	}
	return p.from[a*p.stride+b]
}

// ArcInto is Arc, read from b's row of the tables, for many arcs into the same node.
func (p *Problem) ArcInto(a, b int32) float64 {
	if p.to == nil {
		return p.measureCost(a, b)
	}
	return p.to[b*p.stride+a]
}

// Rows is room for the arcs of one order, where the problem has no tables.
type Rows struct{ from, to []float64 }

// ArcsOf returns the costs from an order and to it, by node. They hold at least for a
// route's start and visits, until the rows are used again.
func (p *Problem) ArcsOf(order, start int32, visits []Visit, rows *Rows) (from, to []float64) {
	if p.from == nil {
		return p.measureRows(order, start, visits, rows)
	}
	return p.from[order*p.stride:], p.to[order*p.stride:]
}

func (p *Problem) measureRows(order, start int32, visits []Visit, rows *Rows) (from, to []float64) {
	if rows.from == nil {
		rows.from = make([]float64, len(p.Nodes))
		if rows.to = rows.from; !p.Symmetric {
			rows.to = make([]float64, len(p.Nodes))
		}
	}
	rows.to[start] = p.measureCost(start, order)
	for i := range visits {
		node := visits[i].Node
		if rows.from[node] = p.measureCost(order, node); !p.Symmetric {
			rows.to[node] = p.measureCost(node, order)
		}
	}
	return rows.from, rows.to
}

// Drive returns the time that a vehicle takes for an arc of known cost. That mostly
// needs no table, which leaves the cache to the costs.
func (p *Problem) Drive(k *Kind, a, b int32, cost float64) float64 {
	if cost *= p.slowness; p.slowness == 0 {
		cost = p.travelTime(a, b)
	}
	return k.pace * cost
}

// LeastDrive returns a bound on the time that a vehicle takes for any arcs of some cost.
func (p *Problem) LeastDrive(k *Kind, cost float64) float64 { return k.pace * p.slowness * cost }

func (p *Problem) travelTime(a, b int32) float64 {
	if p.times != nil {
		return p.times[a*p.stride+b]
	}
	if a == b || p.OneVisit(a, b) || a == nowhere || b == nowhere || p.Sparse && p.measureCost(a, b) == p.Blocked {
		return 0
	}
	return p.Instance.TravelTime(int(p.Nodes[a].location), int(p.Nodes[b].location))
}

// RoundTrip returns what the arcs cost of a day that serves one order.
func (p *Problem) RoundTrip(k *Kind, order int32) float64 {
	return k.Fixed + k.PerDistance*(p.ArcInto(k.Start, order)+p.Arc(order, k.End))
}

// Reversible reports whether a trip is as good backwards.
func (p *Problem) Reversible(k *Kind) bool { return p.Symmetric && !p.Windowed && k.Start == k.End }

func (p *Problem) measureCost(a, b int32) float64 {
	switch {
	case a == nowhere || b == nowhere:
		return 0
	case p.places != nil:
	case a == b || p.OneVisit(a, b):
		return 0
	default:
		return min(p.Instance.Cost(int(p.Nodes[a].location), int(p.Nodes[b].location)), p.Blocked)
	}
	here, there := &p.places[a], &p.places[b]
	dx, dy, dz := here[0]-there[0], here[1]-there[1], here[2]-there[2]
	straight := math.Sqrt(dx*dx + dy*dy + dz*dz)
	if p.Instance.Geometry == vrp.Sphere {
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
