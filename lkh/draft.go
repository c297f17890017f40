package lkh

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// draft is a trip under construction.
type draft struct {
	*model
	stops []vrp.Visit
	room  int64
	// earliest is when service can start at the stop before each gap, and latest
	// when it must at the stop after. Gap i is before stop i.
	earliest, latest []float64
}

func newDraft(m *model, stops []vrp.Visit) *draft {
	d := &draft{model: m, stops: stops, room: m.kind.Capacity - loadOf(stops)}
	d.retime()
	return d
}

// at returns the customer at a stop, and the depot beyond either end.
func (d *draft) at(stop int) int {
	if stop < 0 || stop >= len(d.stops) {
		return depot
	}
	return d.stops[stop].Customer
}

func (d *draft) retime() {
	if !d.timed {
		return
	}
	n := len(d.stops)
	d.earliest, d.latest = slices.Grow(d.earliest[:0], n+1)[:n+1], slices.Grow(d.latest[:0], n+1)[:n+1]
	d.earliest[0], d.latest[n] = d.departure, d.deadline
	for i := range n {
		d.earliest[i+1] = max(d.earliest[i]+d.leg(d.at(i-1), d.at(i)), d.hours(d.at(i)).Start)
		back := n - 1 - i
		d.latest[back] = min(d.latest[back+1]-d.leg(d.at(back), d.at(back+1)), d.hours(d.at(back)).End)
	}
}

// cheapestGap returns where a stop at the customer adds least and keeps the trip
// feasible, or false.
func (d *draft) cheapestGap(customer int) (best int, ok bool) {
	least := math.Inf(1)
	for gap := range len(d.stops) + 1 {
		before, after := d.at(gap-1), d.at(gap)
		if d.timed && !d.onTime(gap, customer) {
			continue
		}
		if added := d.cost(before, customer) + d.cost(customer, after) - d.cost(before, after); added < least {
			best, least, ok = gap, added, true
		}
	}
	return best, ok
}

func (d *draft) onTime(gap, customer int) bool {
	const grace = vrp.TimeTolerance / 2
	hours := d.hours(customer)
	if d.earliest[gap] > hours.End+grace || hours.Start > d.latest[gap]+grace {
		return false
	}
	start := max(d.earliest[gap]+d.leg(d.at(gap-1), customer), hours.Start)
	return start <= hours.End+grace && start+d.leg(customer, d.at(gap)) <= d.latest[gap]+grace
}

func (d *draft) insert(gap, customer int, quantities []int64) {
	stops := make([]vrp.Visit, len(quantities))
	for i, quantity := range quantities {
		stops[i] = vrp.Visit{Customer: customer, Quantity: quantity}
		d.room -= quantity
	}
	d.stops = slices.Insert(d.stops, gap, stops...)
	d.retime()
}
