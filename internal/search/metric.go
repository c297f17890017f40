package search

import "math"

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
	if p.to = p.from; !p.symmetric {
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
	if p.timed || p.daily {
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

// lag returns the time from the start of service at a to the arrival at b. In a
// daily problem, where service varies, it is the driving alone.
func (p *problem) lag(a, b int32) float64 {
	if p.times == nil {
		return p.measureTime(a, b)
	}
	return p.times[a*p.stride+b]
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
	return min(p.in.Cost(from, to), p.blocked)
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
