package model

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// Grace is how late the search lets a day be. It leaves vrp.Check room to add the
// same times in another order.
const Grace = vrp.TimeTolerance / 2

// Visit is a delivery on a route, or its end.
type Visit struct {
	Node int32
	// Part says that the visit delivers less than the whole order.
	Part     bool
	Quantity int64
	// Leg is the cost of the arc that leads here.
	Leg float64
}

// Timing is how long a day lasts, and by how much it misses its windows and its
// longest duration together.
type Timing struct{ Duration, Lateness float64 }

// Timing judges a whole day, from its Opening to its Closing, without breaks.
func (s *Shift) Timing(day segment.Time) Timing { return s.timing(day.Duration(), day.Warp) }

func (s *Shift) timing(duration, warp float64) Timing {
	if duration > s.MaxDuration {
		warp += duration - s.MaxDuration
	}
	if warp <= Grace {
		warp = 0
	}
	return Timing{duration, warp}
}

// BestCase is a bound on the timing of a day with its breaks.
func (s *Shift) BestCase(day segment.Time) Timing {
	work := day.Work()
	for _, b := range s.breaks {
		if b.Window.Start+b.Duration > day.LatestStart+Grace && b.Window.End+Grace < day.EarliestEnd {
			work += b.Duration
		}
	}
	return s.timing(max(day.Duration(), work), max(day.Warp, work-s.MostWork))
}

// Load returns the loading of a trip.
func (s *Shift) Load(units int64, release float64) segment.Time {
	return segment.Task(vrp.Window{Start: release, End: math.Inf(1)}, s.Loading+s.LoadingPerUnit*float64(units))
}

// Release returns when the goods for some visits are ready.
func (p *Problem) Release(stops []Visit) (release float64) {
	if p.lastRelease > 0 {
		for _, v := range stops {
			release = max(release, p.Nodes[v.Node].Release)
		}
	}
	return release
}

// Call returns a visit, or the end of a trip, that follows another node. Several
// windows count as one.
func (p *Problem) Call(previous, node int32, quantity int64) segment.Time {
	n := &p.Nodes[node]
	switch {
	case !p.OneStop(previous, node):
		return n.Stop(quantity)
	case p.OneVisit(previous, node):
		return segment.Lasting(n.Unloading * float64(quantity))
	}
	return segment.Task(n.Hours, n.Unloading*float64(quantity))
}

// Stop is [Problem.Call] for a stop of its own, which unlike that is inlined.
func (n *Node) Stop(quantity int64) segment.Time {
	return segment.Task(n.Hours, n.Service+n.Unloading*float64(quantity))
}

// Trip sums up a trip, from the start of its loading to its end.
type Trip struct {
	Time     segment.Time
	Distance float64
	Stops    int
}

// Outline sums up some visits as a trip of a kind of vehicle that ends at a terminal.
// It trusts the legs of all but the first.
func (p *Problem) Outline(k *Kind, stops []Visit, end int32) (trip Trip) {
	at, units, visits := k.Start, int64(0), segment.Anytime
	for i, v := range stops {
		if i == 0 {
			v.Leg = p.ArcInto(at, v.Node)
		}
		if p.Timed {
			visits = visits.Then(p.Drive(k, at, v.Node, v.Leg), p.Call(at, v.Node, v.Quantity))
		}
		if !p.OneStop(at, v.Node) {
			trip.Stops++
		}
		at, units, trip.Distance = v.Node, units+v.Quantity, trip.Distance+v.Leg
	}
	home := p.Arc(at, end)
	trip.Distance += home
	if trip.Time = segment.Anytime; p.Timed {
		trip.Time = k.Load(units, p.Release(stops)).Then(0, visits).Then(p.Drive(k, at, end, home), p.Nodes[end].Stop(0))
	}
	return trip
}

// LoneTrip is the outline of a trip to one order.
func (p *Problem) LoneTrip(k *Kind, order int32, quantity int64, end int32) Trip {
	return p.Outline(k, []Visit{{Node: order, Quantity: quantity}}, end)
}

// surveyTime finds out how time binds, and drops the hours that every vehicle keeps anyway.
func (p *Problem) surveyTime() {
	if !p.Timed {
		return
	}
	opens, closes := math.Inf(1), 0.0
	for _, k := range p.Ranking {
		opens, closes = min(opens, k.Opening.EarliestEnd), max(closes, p.closes(k))
		p.Handling = p.Handling || k.LoadingPerUnit > 0
	}
	for order := range p.Orders {
		n := &p.Nodes[order]
		if n.windows == nil && n.Hours.Start <= opens && n.Hours.End >= closes {
			n.Hours = always
		}
		p.Windowed, p.Handling = p.Windowed || n.Hours != always || n.windows != nil, p.Handling || n.Unloading > 0
		p.Sequenced = p.Sequenced || n.Service > 0 && len(p.SiteOf(order).Orders) > 1
	}
	p.Sequenced = p.Sequenced || p.Windowed || p.slowness == 0
}

// limitsStops reports whether it matters which visits of a route are one stop.
func (p *Problem) limitsStops() bool {
	return p.Rationed || p.Clustered && slices.ContainsFunc(p.Ranking, func(k *Kind) bool { return k.MaxStops < NoLimit })
}
