package model

import (
	"cmp"
	"context"
	"math"

	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/vrp"
)

// findNeighbours sets Near. A large problem chooses among the orders nearest in space.
func (p *Problem) findNeighbours(ctx context.Context) {
	count := min(maxNeighbours, p.Size())
	lists := make([]int32, 0, count*p.Size())
	p.Near = make([][]int32, len(p.Nodes))
	var tree *kdTree
	if !p.Tabulated() && p.Instance.Costs == nil {
		tree = newKDTree(ctx, p.points())
	}
	found, inSpace, speed := nearest{limit: count}, nearest{limit: count}, 0.0
	if p.Windowed {
		speed = p.Speed()
	}
	for a := range p.Orders {
		if ctx.Err() != nil {
			return
		}
		found.reset(a)
		switch {
		case tree == nil:
			for b := range p.Orders {
				found.offer(b, p.remoteness(a, b, speed))
			}
		case speed == 0:
			tree.search(p.point(a), &found)
		default:
			inSpace.reset(a)
			tree.search(p.point(a), &inSpace)
			for _, b := range inSpace.orders {
				found.offer(b, p.remoteness(a, b, speed))
			}
		}
		lists = append(lists, found.orders...)
		p.Near[a] = lists[len(lists)-count:]
	}
}

// Nearest returns up to so many of an order's neighbours, without the order itself.
func (p *Problem) Nearest(order int32, count int) []int32 {
	near := p.Near[order]
	return near[1:min(count+1, len(near))]
}

// Speed returns the cost of arcs for each unit of their time, on average, or 0 if they take none.
func (p *Problem) Speed() float64 {
	var lengths, times float64
	for order := range p.Orders {
		if length := p.Arc(p.Kinds[0].Start, order); length < p.Blocked {
			lengths, times = lengths+length, times+p.travelTime(p.Kinds[0].Start, order)
		}
	}
	if times == 0 {
		return 0
	}
	return lengths / times
}

// ArcWorth returns what an arc of cost 1 costs to drive, on average, time included.
func (p *Problem) ArcWorth() float64 {
	worth, speed := 0.0, p.Speed()
	for _, k := range p.Ranking {
		worth += k.PerDistance
		if speed > 0 {
			worth += k.PerTime * k.pace / speed
		}
	}
	return cmp.Or(worth/float64(len(p.Ranking)), 1)
}

// remoteness is how badly two orders suit each other as neighbours on a route, in the
// better direction (Vidal et al., 2013). Waiting and lateness count at the given speed.
func (p *Problem) remoteness(a, b int32, speed float64) float64 {
	there := p.Arc(a, b)
	back := there
	if !p.Symmetric {
		back = p.ArcInto(b, a)
	}
	if speed > 0 {
		there, back = there+speed*p.misfit(a, b, there/speed), back+speed*p.misfit(b, a, back/speed)
	}
	if p.Pieces { // gives each of an order's many pieces other neighbours among the rest
		return min(there, back) + math.Abs(nudge(a)-nudge(b))
	}
	return min(there, back)
}

// misfit weighs the least wait and the least lateness at b after a.
func (p *Problem) misfit(a, b int32, drive float64) float64 {
	lag, first, second := p.Nodes[a].Service+drive, p.Nodes[a].Hours, p.Nodes[b].Hours
	return waitWeight*max(second.Start-lag-first.End, 0) + max(first.Start+lag-second.End, 0)
}

// nudge is a distance too small to matter, which differs from order to order.
func nudge(order int32) float64 {
	rng := random.Source(order)
	return 1e-9 * rng.Float()
}

// typicalArc returns the mean cost from an order to the nearest places.
func (p *Problem) typicalArc() float64 {
	const nearestPlaces, shareOfTrip = 5, 0.1
	var sum, count float64
	for a, near := range p.Near {
		places, last := 0, 0.0
		for _, b := range near {
			cost := min(p.Arc(int32(a), b), p.Arc(b, int32(a)))
			if cost > 0 && cost < p.Blocked && (cost != last || !p.Pieces) {
				sum, count, places, last = sum+cost, count+1, places+1, cost
			}
			if places == nearestPlaces {
				break
			}
		}
	}
	if count > 0 {
		return sum / count
	}
	// Every order is alone, or lost in a crowd at its own place.
	for order := range p.Orders {
		sum += p.RoundTrip(&p.Kinds[0], order)
	}
	return max(shareOfTrip*sum/float64(p.Size()), math.SmallestNonzeroFloat32)
}

// point places an order in a space where nearer means cheaper. No two coincide, or
// a crowd at one place would all have the same few neighbours.
func (p *Problem) point(order int32) point {
	at, height := coordinates(p.Instance, int(p.Nodes[order].location)), nudge(order)
	if p.Instance.Geometry == vrp.Sphere {
		height /= 1000 // a radius of 1 makes all distances small
	}
	at[2] += height
	return point{order, at}
}

func (p *Problem) points() []point {
	points := make([]point, 0, p.Size())
	for order := range p.Orders {
		points = append(points, p.point(order))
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
