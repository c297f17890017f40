package search

import "slices"

// journal records the changes since the last commit, so that taking them back
// costs no more than making them did.
type journal struct {
	touched []*route
	links   []link
	// queue holds the orders to be served.
	queue     []queued
	committed float64 // the cost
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

func (s *state) touch(r *route) {
	if !r.touched {
		s.save(r)
	}
}

func (s *state) save(r *route) {
	r.touched, r.saved.kind, r.saved.free, r.saved.parts = true, r.kind, r.free, r.parts
	r.saved.visits = append(r.saved.visits[:0], r.visits...)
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
		if r.touched = false; r.empty() {
			s.idle = append(s.idle, r)
		}
	}
	for _, q := range s.queue {
		s.deliveries[q.order].queued = false
	}
	s.barred = link{}
	s.touched, s.links, s.queue, s.committed = s.touched[:0], s.links[:0], s.queue[:0], s.cost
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
	for _, r := range s.touched {
		if !r.empty() {
			s.hire(r.kind, -1)
		}
		r.visits, r.saved.visits = r.saved.visits, r.visits
		r.kind, r.free, r.parts, r.scheduled = r.saved.kind, r.saved.free, r.saved.parts, false
		if !r.empty() {
			s.hire(r.kind, 1)
		}
	}
	s.cost = s.committed
	s.commit()
}
