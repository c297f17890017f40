package search

import (
	"cmp"
	"context"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// findNeighbours sets near and scale.
func (p *problem) findNeighbours(ctx context.Context) {
	count := min(maxNeighbours, p.size())
	lists := make([]int32, 0, count*p.size())
	p.near = make([][]int32, len(p.nodes))
	var tree *kdTree
	if p.from == nil && p.in.Costs == nil {
		tree = newKDTree(p.points())
	}
	found, speed := nearest{limit: count}, 0.0
	if p.windowed() {
		speed = p.speed()
	}
	for a := p.first; int(a) < len(p.nodes) && ctx.Err() == nil; a++ {
		found.reset(a)
		if tree != nil {
			tree.search(p.point(a), &found)
		} else {
			for b := p.first; int(b) < len(p.nodes); b++ {
				found.offer(b, p.remoteness(a, b, speed)+p.tieBreak(a, b))
			}
		}
		lists = append(lists, found.orders...)
		p.near[a] = lists[len(lists)-count:]
	}
	p.scale = p.typicalArc() * p.arcWorth()
}

// speed returns the cost of arcs for each unit of their time, on average, or 0 if they take none.
func (p *problem) speed() float64 {
	var lengths, times float64
	for order := p.first; int(order) < len(p.nodes); order++ {
		if length := p.arc(p.kinds[0].start, order); length < p.blocked {
			lengths, times = lengths+length, times+p.lag(p.kinds[0].start, order)
		}
	}
	if times == 0 {
		return 0
	}
	return lengths / times
}

// arcWorth returns what an arc of cost 1 costs to drive, on average, time included.
func (p *problem) arcWorth() float64 {
	worth, speed := 0.0, 0.0
	if p.daily {
		speed = p.speed()
	}
	for _, i := range p.ranking {
		k := &p.kinds[i]
		worth += k.rate
		if speed > 0 {
			worth += k.timeRate * k.pace / speed
		}
	}
	return cmp.Or(worth/float64(len(p.ranking)), 1)
}

// remoteness is how badly two orders suit each other as neighbours on a route, in the
// better direction (Vidal et al., 2013). Waiting and lateness count at the given speed.
func (p *problem) remoteness(a, b int32, speed float64) float64 {
	if speed == 0 {
		return p.separation(a, b)
	}
	inTurn := func(a, b int32) float64 {
		lag, first, second := p.lag(a, b), p.nodes[a].hours, p.nodes[b].hours
		wait, delay := later(second.earliest-lag-first.latest, 0), later(first.earliest+lag-second.latest, 0)
		return p.arc(a, b) + speed*(waitWeight*wait+delayWeight*delay)
	}
	return min(inTurn(a, b), inTurn(b, a))
}

// tieBreak gives each of an order's many pieces other neighbours among the rest.
func (p *problem) tieBreak(a, b int32) float64 {
	if !p.pieces {
		return 0
	}
	return math.Abs(nudge(a) - nudge(b))
}

// nudge is a distance too small to matter, which differs from order to order.
func nudge(order int32) float64 {
	rng := random(order)
	return 1e-9 * rng.float()
}

// separation is how far apart two orders are, in the better direction.
func (p *problem) separation(a, b int32) float64 {
	if p.to != nil {
		return min(p.from[a*p.stride+b], p.to[a*p.stride+b])
	}
	return min(p.arc(a, b), p.arc(b, a))
}

// typicalArc returns the mean cost from an order to the nearest places.
func (p *problem) typicalArc() float64 {
	var sum, count float64
	for a, near := range p.near {
		places, last := 0, 0.0
		for _, b := range near {
			cost := p.separation(int32(a), b)
			if cost > 0 && cost < p.blocked && (cost != last || !p.pieces) {
				sum, count, places, last = sum+cost, count+1, places+1, cost
			}
			if places == scalePlaces {
				break
			}
		}
	}
	if count > 0 {
		return sum / count
	}
	// Every order is alone, or lost in a crowd at its own place.
	for a := p.first; int(a) < len(p.nodes); a++ {
		sum += p.trip(&p.kinds[0], a)
	}
	return max(lonelyScale*sum/float64(p.size()), math.SmallestNonzeroFloat32)
}

// point places an order in a space where nearer means cheaper. No two coincide, or
// a crowd at one place would all have the same few neighbours.
func (p *problem) point(order int32) point {
	at, height := coordinates(p.in, p.nodes[order].location), nudge(order)
	if p.in.Geometry == vrp.Sphere {
		height /= 1000 // a radius of 1 makes all distances small
	}
	at[2] += height
	return point{order, at}
}

func (p *problem) points() []point {
	points := make([]point, p.size())
	for i := range points {
		points[i] = p.point(p.first + int32(i))
	}
	return points
}

// nearest keeps the nearest few of the orders offered, behind their centre.
type nearest struct {
	limit     int
	orders    []int32
	distances []float64
	// radius is the distance that an order must beat.
	radius float64
}

func (n *nearest) reset(centre int32) {
	n.orders, n.distances, n.radius = append(n.orders[:0], centre), append(n.distances[:0], -1), math.Inf(1)
}

func (n *nearest) offer(order int32, distance float64) {
	if distance < n.radius && order != n.orders[0] {
		n.insert(order, distance)
	}
}

func (n *nearest) insert(order int32, distance float64) {
	if len(n.orders) < n.limit {
		n.orders, n.distances = append(n.orders, 0), append(n.distances, 0)
	}
	at := len(n.orders) - 1
	for ; n.distances[at-1] > distance; at-- {
		n.orders[at], n.distances[at] = n.orders[at-1], n.distances[at-1]
	}
	n.orders[at], n.distances[at] = order, distance
	if len(n.orders) == n.limit {
		n.radius = n.distances[n.limit-1]
	}
}
