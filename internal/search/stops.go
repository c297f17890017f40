package search

import (
	"math"
	"slices"
)

// This file prices one more visit, or a larger one, on a trip that belongs to a day.

// cheapestStop returns the way to add a visit to a trip that costs least for each
// unit, or an option without room.
func (s *state) cheapestStop(r *route, need *demand) (best option) {
	room := min(s.holdsMore(r, need.order), need.want)
	// Transfers may make more room, which is worth finding out only for a good position.
	mayGrow := room < need.want && r.parts > 0 && r.full != s.full
	if room < need.floor && !mayGrow {
		return best
	}
	d, k, order := r.day, r.kind, need.order
	s.settle(d)
	overlooked, ceiling, bounds := s.overlook(r), need.ceiling, s.boundsOf(r, need)
	for at := range r.visits {
		previous, next := r.previous(at), r.visits[at].node
		in, out, direct := s.arcInto(previous, order), s.arc(order, next), r.visits[at].leg
		added := in + out - direct
		if at == overlooked || k.rate*added > ceiling || d.distance+added > k.maxDistance {
			continue
		}
		longer, possible := bounds.leastDelay(&r.gaps[at], s.drive(k, previous, order, in), s.drive(k, order, next, out), s.drive(k, previous, next, direct))
		if !possible || k.rate*added+k.timeRate*longer > ceiling || !s.mayStop(d, previous, need, next) {
			continue
		}
		if mayGrow {
			mayGrow, room = false, s.room(r, order, need.want)
			if room < need.floor {
				break
			}
		}
		o := option{route: r, at: at, length: len(r.visits), room: room}
		if s.sizeUp(&o, k, need, ceiling, &best, func(quantity int64, how precision) float64 {
			return k.rate*added + d.timeCostOf(s.durationWith(r, at, order, quantity, how))
		}) {
			best = o
			if o.room == room {
				ceiling = o.cost
			}
		}
	}
	return best
}

// stopBounds rule out most positions for a visit to a trip without joining any spans.
type stopBounds struct {
	hours span
	// alone says that the visit cannot join a stop, and so leaves the next one as it is.
	alone bool
	// The trip leaves no earlier than departure, and ends no later than deadline.
	departure, deadline float64
	// service is the least that the stop itself takes, and handling what the smallest
	// delivery does.
	service, handling float64
	// idle is the waiting that may absorb a delay, and spare the time left in the day.
	idle, spare float64
}

func (s *state) boundsOf(r *route, need *demand) stopBounds {
	n, d, slots := &s.nodes[need.order], r.day, r.day.slots[r.slot:]
	b := stopBounds{hours: n.hours, service: n.service, handling: n.unloading * float64(need.floor)}
	b.alone = !s.clustered || len(n.site.orders) == 1
	if !b.alone {
		b.hours, b.service = always, 0
	}
	b.departure = max(slots[0].before.earliest+slots[0].before.duration, r.loading.earliest, n.release) + r.loading.duration
	b.deadline, b.idle, b.spare = slots[1].after.latest, d.duration-d.busy, r.kind.longest-d.busy
	return b
}

// leastDelay returns a bound on how much longer the day gets, handling aside, if a
// direct drive gives way to one in and one out. It may report that this cannot be done.
func (b *stopBounds) leastDelay(g *gap, in, out, direct float64) (delay float64, possible bool) {
	delay = in + b.service + out - direct
	if delay+b.handling > b.spare+grace {
		return 0, false
	}
	start := later(later(b.departure, g.before.earliest)+g.before.duration+in, b.hours.earliest)
	onward := start + b.service + b.handling + out
	possible = start <= b.hours.latest+grace
	if b.alone {
		possible = possible && onward <= g.after.latest+grace && onward+g.after.duration <= b.deadline+grace
	}
	if delay > 0 {
		delay = later(delay-b.idle, 0)
	}
	return delay, possible
}

// mayStop reports whether the limits on stops allow a visit between two nodes.
func (s *state) mayStop(d *day, previous int32, need *demand, next int32) bool {
	added := s.stopsAdded(previous, need.order, next)
	return added == 0 || d.stopCount+added <= d.kind.maxStops && need.newStop && (added == 1 || s.spareStops(next) > 0)
}

// worthAdding returns how much of what an order is missing one of its visits has
// time for, or none if that time costs more than the penalty.
func (s *state) worthAdding(r *route, order int32) int64 {
	more := s.deliveries[order].missing
	if !s.handling {
		return more
	}
	if r.parts < 2 {
		more = min(more, s.holdsMore(r, order)) // no transfer can make room
	}
	more = s.timeFor(r, order, more, exactly)
	if n := &s.nodes[order]; more > 0 && n.mayBeLeft() && !s.eager && r.kind.timeRate > 0 {
		if longer := s.durationWith(r, r.find(order), order, more, exactly) - r.day.duration; r.kind.timeRate*longer > n.penalty*float64(more) {
			return 0
		}
	}
	return more
}

// timeFor returns how much more of an order, up to want, a trip that visits it has time for.
func (s *state) timeFor(r *route, order int32, want int64, how precision) int64 {
	if !s.handling || !s.timed || want == 0 {
		return want
	}
	s.settle(r.day)
	at := r.find(order)
	most, _ := s.mostInTime(1, want, func(quantity int64) float64 { return s.durationWith(r, at, order, quantity, roughly) })
	if how == exactly && r.kind.intricate && most > 0 {
		most, _ = s.mostInTime(1, most, func(quantity int64) float64 { return s.durationWith(r, at, order, quantity, exactly) })
	}
	return most
}

// durationWith returns the duration of a settled day in which a trip brings more of
// an order, or +Inf. That goes on the visit at a position if it is the order's, and
// else on a new one before it.
func (s *state) durationWith(r *route, at int, order int32, quantity int64, how precision) float64 {
	k, slots, previous := r.kind, r.day.slots[r.slot:], r.previous(at)
	loading := r.loading
	loading.duration += k.loadingPerUnit * float64(quantity)
	loading.earliest = max(loading.earliest, s.nodes[order].release)
	rest := at
	if r.visits[at].node == order {
		quantity, rest = quantity+r.visits[at].quantity, at+1
	}
	next, after := r.visits[rest].node, r.gaps[rest].after
	if s.oneStop(order, next) || s.oneStop(previous, next) {
		after = s.call(order, next, r.visits[rest].quantity).then(s.driveTo(r, rest+1), r.gaps[rest+1].after)
	}
	in, out := s.drive(k, previous, order, s.arcInto(previous, order)), s.drive(k, order, next, s.arc(order, next))
	trip := r.gaps[at].before.then(in, s.call(previous, order, quantity)).then(out, after)
	if trip == late {
		return math.Inf(1)
	}
	whole := slots[0].before.then(0, loading).then(0, trip).then(0, slots[1].after)
	if !k.allows(whole) {
		return math.Inf(1)
	}
	if !k.intricate {
		return whole.duration
	}
	if how == roughly {
		// The span knows nothing of breaks, and the visit takes at least this long.
		longer := in + out - s.driveTo(r, rest) + s.nodes[order].unloading*float64(quantity)
		if rest > at {
			longer = s.nodes[order].unloading * float64(quantity-r.visits[at].quantity)
		} else if !s.clustered {
			longer += s.nodes[order].service
		}
		return k.leastDuration(whole, r.day.busy+longer)
	}
	s.edited = slices.Replace(append(s.edited[:0], r.stops()...), at, rest, visit{node: order, quantity: quantity})
	_, duration := s.review(s.problem, k, s.draft(r.day, r.slot, r.slot+1, s.edited))
	return duration
}
