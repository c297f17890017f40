package search

import "slices"

// journal records the changes since the last commit, so that taking them back
// costs no more than making them did.
type journal struct {
	touched     []*route
	touchedDays []*day
	links       []link
	hires       []hire
	// queue holds the orders to be served.
	queue     []queued
	committed float64 // the cost
	wasUsed   int
}

// hire is a vehicle's coming into use (1) or going out of it (-1).
type hire struct {
	kind  *kind
	count int
}

// link is a route's starting or ceasing to serve an order.
type link struct {
	route *route
	order int32
	made  bool
}

type queued struct {
	order   int32
	missing int64   // when it was queued
	rank    float64 // lower is served sooner
}

// touch is called before each change to a route.
func (s *state) touch(r *route) {
	if !r.touched || r.day != nil {
		s.save(r)
	}
}

func (s *state) save(r *route) {
	if r.day != nil {
		r.scheduled = false // in a day, even an amount changes the times
		s.touchDay(r.day)
		if r.touched {
			return
		}
	}
	r.touched, r.saved.kind, r.saved.free, r.saved.parts, r.saved.day = true, r.kind, r.free, r.parts, r.day
	r.saved.lateness = r.lateness
	r.saved.visits = append(r.saved.visits[:0], r.visits...)
	r.saved.gaps, r.saved.scheduled, r.gaps, r.scheduled = r.gaps, r.scheduled, r.saved.gaps, false
	s.touched = append(s.touched, r)
}

func (s *state) enqueue(order int32) {
	if d := &s.deliveries[order]; !d.queued {
		d.queued = true
		s.cost -= d.owed()
		s.queue = append(s.queue, queued{order: order, missing: d.missing})
	}
}

func (s *state) link(order int32, r *route) {
	d := &s.deliveries[order]
	d.routes = append(d.routes, r)
	s.links = append(s.links, link{r, order, true})
}

func (s *state) unlink(order int32, r *route) {
	s.deliveries[order].forget(r)
	s.links = append(s.links, link{r, order, false})
}

func (d *delivery) forget(r *route) {
	last := len(d.routes) - 1
	for i, other := range d.routes[:last] {
		if other == r {
			d.routes[i] = d.routes[last]
			break
		}
	}
	d.routes = d.routes[:last]
}

// commit keeps the changes.
func (s *state) commit() {
	for _, r := range s.touched {
		if s.windowed() {
			s.schedule(r)
		}
		s.breaches += r.breaches() - r.saved.breaches()
	}
	s.forget()
}

// forget empties the journal.
func (s *state) forget() {
	for _, r := range s.touched {
		r.touched = false
		if r.empty() {
			r.day, s.idle = nil, append(s.idle, r)
		}
	}
	if s.daily {
		s.commitDays()
	}
	for _, q := range s.queue {
		s.deliveries[q.order].queued = false
	}
	s.barred = link{}
	s.touched, s.links, s.hires, s.queue = s.touched[:0], s.links[:0], s.hires[:0], s.queue[:0]
	s.committed, s.wasUsed = s.cost, s.used
}

// undo takes the changes back.
func (s *state) undo() {
	for _, l := range slices.Backward(s.links) {
		if d := &s.deliveries[l.order]; l.made {
			d.forget(l.route)
		} else {
			d.routes = append(d.routes, l.route)
		}
	}
	for _, q := range s.queue {
		s.deliveries[q.order].missing = q.missing
	}
	for _, h := range s.hires {
		s.spare[h.kind.index] += h.count
	}
	for _, r := range s.touched {
		r.contents, r.saved = r.saved, r.contents
	}
	s.undoDays()
	s.cost, s.used = s.committed, s.wasUsed
	s.forget()
}
