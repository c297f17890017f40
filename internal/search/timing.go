package search

import (
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// grace is how late the search lets a vehicle be. It leaves vrp.Check room to
// add the same times in another order.
const grace = vrp.TimeTolerance / 2

// span sums up the timing of consecutive stops, so that two runs of stops join
// in constant time (Savelsbergh, 1992).
type span struct {
	// duration is the least time from the first start of service to the last or, in
	// a day, to the end of the last.
	duration float64
	// earliest and latest bound the first start of service: any earlier only adds
	// waiting, and any later misses a window.
	earliest, latest float64
}

// always is the span of nothing, at any time.
var always = notBefore(0)

func notBefore(time float64) span { return span{earliest: time, latest: math.Inf(1)} }

func moment(time float64) span { return span{earliest: time, latest: time} }

func spanOf(w vrp.Window) span { return span{earliest: w.Start, latest: w.End} }

// then returns a followed, lag later, by b. It is late if they cannot be joined.
func (a span) then(lag float64, b span) span {
	reach := a.duration + lag
	if a.earliest+reach > b.latest+grace {
		return late
	}
	joined := span{reach + b.duration, b.earliest - reach, b.latest - reach}
	if joined.earliest > a.latest {
		joined.duration += joined.earliest - a.latest
		joined.earliest = a.latest
	} else if joined.earliest < a.earliest {
		joined.earliest = a.earliest
	}
	if joined.latest > a.latest {
		joined.latest = a.latest
	}
	return joined
}

// later and sooner are max and min without their care for NaN, which makes them quicker.
func later(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}

func sooner(a, b float64) float64 {
	if a < b {
		return a
	}
	return b
}

// late is the span of stops that miss a window. Whatever it joins is late too.
var late = span{duration: math.MaxFloat32, earliest: math.MaxFloat32, latest: -math.MaxFloat32}

// allows reports whether a whole route with this span is on time and short enough.
func (k *kind) allows(whole span) bool {
	return whole.duration < late.duration && whole.duration <= k.maxDuration+grace
}

// tripOnTime reports whether a route that serves one order is on time.
func (p *problem) tripOnTime(k *kind, order int32) bool {
	return !p.timed || k.allows(k.opening.
		then(p.lagAlong(k.start, order, p.arcInto(k.start, order)), p.nodes[order].hours).
		then(p.lagAlong(order, k.end, p.arc(order, k.end)), p.nodes[k.end].hours))
}

// firstFault returns the index of the first stop that a vehicle of kind k cannot
// make, len(orders) for the end of the route, or -1 if it can drive them all.
// Time counts only if it must be punctual.
func (p *problem) firstFault(k *kind, orders []visit, punctual bool) int {
	at, sofar := k.start, k.opening
	for i := 0; i <= len(orders); i++ {
		next := k.end
		if i < len(orders) {
			next = orders[i].node
		}
		cost := p.arc(at, next)
		if p.sparse && cost == p.blocked || i < len(orders) && !p.admits(k, next) {
			return i
		}
		if p.timed && punctual {
			sofar = sofar.then(p.lagAlong(at, next, cost), p.nodes[next].hours)
			if !k.allows(sofar) {
				return i
			}
		}
		at = next
	}
	return -1
}
