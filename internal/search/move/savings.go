package move

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// savings builds trips for some amounts of the orders by joining trips end to start, the
// largest saving first (Clarke and Wright, 1964).
func (m *Mover) savings(k *model.Kind, amounts []int64) (trips [][]model.Visit) {
	c := chains{m, k, make([]chainLink, len(m.Nodes))}
	for order := range m.Orders {
		if amounts[order] > 0 {
			c.add(order, amounts[order])
		}
	}
	for _, j := range c.junctions() {
		if m.stop.Load() {
			return nil
		}
		c.join(j.a, j.b)
	}
	for order := range m.Orders {
		if l := &c.links[order]; l.chain != nil && l.chain.first == order {
			var stops []model.Visit
			for previous, at := int32(0), order; at != 0; previous, at = at, c.links[at].beside[0]^c.links[at].beside[1]^previous {
				stops = append(stops, model.Visit{Node: at, Quantity: amounts[at], Leg: m.Arc(previous, at)})
			}
			trips = append(trips, stops)
		}
	}
	return trips
}

// chains are trips under construction.
type chains struct {
	*Mover
	kind  *model.Kind
	links []chainLink // by order
}

type chainLink struct {
	beside [2]int32 // 0 for none
	// chain is nil unless the order is at one of its ends.
	chain *chain
}

// chain sums up the visits of a trip.
type chain struct {
	first, last       int32
	stops             int
	load              segment.Load
	time              segment.Time
	distance, release float64
}

func (c *chains) add(order int32, amount int64) {
	n := &c.Nodes[order]
	lone := &chain{first: order, last: order, stops: 1, time: n.Stop(amount), release: n.Release}
	if lone.load.Add(c.Weights(order), amount); c.fits(lone) {
		c.links[order].chain = lone
	}
}

// fits reports whether a vehicle could drive a chain as its only trip.
func (c *chains) fits(trip *chain) bool {
	k := c.kind
	out, home := c.Arc(k.Start, trip.first), c.Arc(trip.last, k.End)
	if trip.load.Excess(&k.Capacity, c.Measures) > 0 || trip.stops > k.MaxStops || out+trip.distance+home > k.MaxDistance {
		return false
	}
	day := k.Opening.Then(0, k.Load(trip.load.Units, trip.release)).Then(c.Drive(k, k.Start, trip.first, out), trip.time)
	return k.BestCase(day.Then(c.Drive(k, trip.last, k.End, home), c.Nodes[k.End].Stop(0)).Then(0, k.Closing)).Lateness == 0
}

type junction struct {
	a, b   int32
	saving float64
}

func (c *chains) junctions() []junction {
	k, junctions := c.kind, []junction(nil)
	for a := range c.Orders {
		if c.links[a].chain == nil || c.stop.Load() {
			continue
		}
		home := c.Arc(a, k.End)
		for _, b := range c.Nearest(a, savingsPartners) {
			if c.links[b].chain == nil || b < a && c.Reversible(k) && slices.Contains(c.Nearest(b, savingsPartners), a) {
				continue
			}
			if saving := k.Fixed + k.PerDistance*(home+c.Arc(k.Start, b)-c.Arc(a, b)); saving >= 0 && c.Arc(a, b) < c.Blocked {
				junctions = append(junctions, junction{a, b, saving})
			}
		}
	}
	slices.SortFunc(junctions, func(x, y junction) int {
		if c.stop.Load() {
			return 0 // which ends the sort soon
		}
		return cmp.Compare(y.saving, x.saving)
	})
	return junctions
}

// join makes b follow a, if they end two trips that fit one vehicle.
func (c *chains) join(a, b int32) {
	x, y := &c.links[a], &c.links[b]
	head, tail := x.chain, y.chain
	if head == nil || tail == nil || head == tail || !c.Reversible(c.kind) && (head.last != a || tail.first != b) {
		return
	}
	leg := c.Arc(a, b)
	joined := chain{
		first: head.first ^ head.last ^ a, last: tail.first ^ tail.last ^ b, stops: head.stops + tail.stops,
		load: head.load.Then(&tail.load), time: head.time.Then(c.Drive(c.kind, a, b, leg), tail.time),
		distance: head.distance + leg + tail.distance, release: max(head.release, tail.release),
	}
	// Waiting takes up a day that could have had further trips.
	waits := c.kind.MaxTrips > 1 && joined.time.Duration() > joined.time.Work()+model.Grace
	if waits || !c.fits(&joined) {
		return
	}
	x.beside, y.beside = [2]int32{b, x.beside[0]}, [2]int32{a, y.beside[0]}
	x.chain, y.chain, *head = nil, nil, joined
	c.links[joined.first].chain, c.links[joined.last].chain = head, head
}
