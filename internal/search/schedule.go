package search

import (
	"math"
	"slices"
)

// This file times a route that has no day. A vehicle that misses a window is taken to
// arrive just in time, and owes the difference (Nagata et al., 2010). One late stop
// then counts once, and not again at every stop after it.

// gap holds the spans on both sides of the arc that leads to a visit.
type gap struct {
	before, after span
	// owed is the lateness within the two spans.
	owed float64
}

// overdue returns a delay, or 0 if it is within the grace.
func overdue(delay float64) float64 {
	if delay > grace {
		return delay
	}
	return 0
}

// catchingUp is then for spans that may not fit. It also returns the time owed.
func (a span) catchingUp(lag float64, b span) (joined span, owed float64) {
	owed = overdue(a.earliest + a.duration + lag - b.latest)
	return a.then(lag-owed, b), owed
}

// schedule brings the route's gaps and lateness up to date.
func (s *state) schedule(r *route) {
	if r.scheduled {
		return
	}
	r.scheduled, r.gaps = true, slices.Grow(r.gaps[:0], len(r.visits))[:len(r.visits)]
	if r.kind.maxDuration > math.MaxFloat64 {
		s.scheduleWindows(r)
	} else {
		s.scheduleSpans(r)
	}
	if r.empty() {
		r.lateness = 0
	} else if r.lateness > 0 {
		r.lateness += s.leastLateness
	}
}

func (s *state) scheduleSpans(r *route) {
	at, before, owed, more := r.kind.start, r.kind.opening, 0.0, 0.0
	for i := range r.visits {
		// Until the way back, after holds the time of the arc.
		v := &r.visits[i]
		lag := s.lagAlong(at, v.node, v.leg)
		r.gaps[i] = gap{before, span{duration: lag}, owed}
		before, more = before.catchingUp(lag, s.nodes[v.node].hours)
		at, owed = v.node, owed+more
	}
	r.lateness = owed + overdue(before.duration-r.kind.maxDuration)
	after, owed := s.nodes[at].hours, 0.0
	for i := len(r.visits) - 1; i >= 0; i-- {
		g := &r.gaps[i]
		lag := g.after.duration
		g.after, g.owed = after, g.owed+owed
		if i > 0 {
			after, more = s.nodes[r.visits[i-1].node].hours.catchingUp(lag, after)
			owed += more
		}
	}
}

// scheduleWindows is schedule for a route that may last any time. One moment on
// each side of a gap then says all, and is much quicker to work out than a span.
func (s *state) scheduleWindows(r *route) {
	at, ready, owed := r.kind.start, r.kind.opening.earliest, 0.0
	gaps := r.gaps[:len(r.visits)]
	for i := range gaps {
		v := &r.visits[i]
		lag, hours := s.lagAlong(at, v.node, v.leg), &s.nodes[v.node].hours
		gaps[i] = gap{moment(ready), span{duration: lag}, owed}
		at, ready = v.node, max(ready+lag, hours.earliest)
		if ready > hours.latest+grace {
			owed, ready = owed+ready-hours.latest, hours.latest
		}
	}
	r.lateness = owed
	due, owed := math.Inf(1), 0.0
	for i := len(gaps) - 1; i >= 0; i-- {
		g, hours := &gaps[i], &s.nodes[r.visits[i].node].hours
		due = min(due, hours.latest)
		if due+grace < hours.earliest {
			owed, due = owed+hours.earliest-due, hours.earliest
		}
		lag := g.after.duration
		g.after, g.owed = span{latest: due}, g.owed+owed
		due -= lag
	}
}

// delayWith returns how much later a scheduled route gets with an order inserted at a position.
func (s *state) delayWith(r *route, at int, order int32) float64 {
	g, hours := &r.gaps[at], s.nodes[order].hours
	previous, next := r.previous(at), r.visits[at].node
	in, out := s.lagAlong(previous, order, s.arcInto(previous, order)), s.lagAlong(order, next, s.arc(order, next))
	arrival := later(g.before.earliest+g.before.duration+in, hours.earliest)
	here := overdue(arrival - hours.latest)
	onward := overdue(arrival - here + out - g.after.latest)
	lateness := g.owed + here + onward
	if r.kind.maxDuration <= math.MaxFloat64 {
		lateness += overdue(g.before.then(in-here, hours).then(out-onward, g.after).duration - r.kind.maxDuration)
	}
	if lateness > 0 {
		lateness += s.leastLateness
	}
	return overdue(lateness - r.lateness)
}

// onTimeInstead reports whether a route is on time, and stays so with an order in place of a visit.
func (s *state) onTimeInstead(r *route, at int, order int32) bool {
	s.schedule(r)
	previous, next := r.previous(at), r.visits[at+1].node
	in, out := s.lagAlong(previous, order, s.arcInto(previous, order)), s.lagAlong(order, next, s.arc(order, next))
	return r.lateness == 0 && r.kind.allows(r.gaps[at].before.then(in, s.nodes[order].hours).then(out, r.gaps[at+1].after))
}

// joinedLateness returns the lateness of one cut's head followed by the other's tail, as
// far as the joint causes it.
func (s *state) joinedLateness(head, tail cut) float64 {
	s.schedule(head.route)
	s.schedule(tail.route)
	lag := s.lagAlong(head.before(), tail.after(), s.arc(head.before(), tail.after()))
	joined, owed := head.route.gaps[head.at].before.catchingUp(lag, tail.route.gaps[tail.at].after)
	return owed + overdue(joined.duration-head.route.kind.maxDuration)
}
