package search

import "slices"

// open returns an empty route on a new vehicle, which it takes up once it has a visit.
func (s *state) open(k *kind) *route {
	if s.daily {
		return s.openTrip(s.openDay(k), 0)
	}
	return s.openRoute(k)
}

func (s *state) openRoute(k *kind) *route {
	if len(s.idle) == 0 {
		r := &route{contents: contents{kind: k, visits: make([]visit, 1, 8)}}
		s.routes, s.idle = append(s.routes, r), append(s.idle, r)
	}
	r := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	r.visits[0], r.kind, r.free, r.parts, r.full = visit{node: k.end}, k, k.capacity, 0, 0
	r.scheduled, r.lateness, r.probed = false, 0, 0
	s.touch(r)
	return r
}

// insert adds a visit before a position.
func (s *state) insert(r *route, at int, order int32, quantity int64) {
	s.touch(r)
	if r.empty() {
		s.occupy(r, 1)
	}
	in, out := s.arc(r.previous(at), order), s.arc(order, r.visits[at].node)
	s.cost += r.kind.rate * (in + out - r.visits[at].leg)
	r.visits[at].leg = out
	r.visits = append(r.visits, visit{})
	copy(r.visits[at+1:], r.visits[at:])
	r.visits[at], r.scheduled = visit{node: order, leg: in}, false
	s.link(order, r)
	s.adjust(r, at, quantity)
}

// adjust changes what a visit delivers, and takes the visit out if that is nothing.
func (s *state) adjust(r *route, at int, change int64) {
	s.touch(r)
	v := &r.visits[at]
	v.quantity += change
	r.free -= change
	s.deliveries[v.node].missing -= change
	if v.quantity == 0 {
		s.drop(r, at, 1)
		return
	}
	if part := v.quantity != s.nodes[v.node].demand; part != v.part {
		v.part = part
		if part {
			r.parts++
		} else {
			r.parts--
		}
	}
}

// remove takes count visits out from a position on, and queues their orders.
func (s *state) remove(r *route, at, count int) {
	for _, v := range r.visits[at : at+count] {
		s.enqueue(v.node)
	}
	s.lift(r, at, at+count)
}

// drop takes out visits whose quantities are already accounted for.
func (s *state) drop(r *route, at, count int) {
	saved := r.visits[at+count].leg
	for _, v := range r.visits[at : at+count] {
		s.unlink(v.node, r)
		saved += v.leg
		if v.part {
			r.parts--
		}
	}
	r.visits, r.scheduled = r.visits[:at+copy(r.visits[at:], r.visits[at+count:])], false
	leg := 0.0
	if r.empty() {
		s.occupy(r, -1)
	} else {
		leg = s.arc(r.previous(at), r.visits[at].node)
	}
	r.visits[at].leg = leg
	s.cost += r.kind.rate * (leg - saved)
}

// occupy counts a route that comes into use (1) or goes out of it (-1), and hires
// or frees its vehicle unless that has other trips.
func (s *state) occupy(r *route, change int) {
	s.used += change
	if d := r.day; d != nil {
		d.active += change
		if otherTrips := d.active - max(change, 0); otherTrips > 0 {
			return
		}
	}
	s.spare[r.kind.index] -= change
	s.cost += float64(change) * r.kind.fixed
	s.hires = append(s.hires, hire{r.kind, change})
}

// canDrive reports whether a route has a vehicle, or would get one with its first visit.
func (s *state) canDrive(r *route) bool {
	if r.empty() && r.day != nil && r.day.active > 0 {
		return r.day.active < r.kind.maxTrips
	}
	return !r.empty() || s.spare[r.kind.index] > 0
}

// convert fits a touched route to another kind of vehicle, which must hold its load.
func (s *state) convert(r *route, k *kind) {
	if r.kind == k {
		return
	}
	s.cost -= r.kind.rate * r.length()
	head, tail := &r.visits[0], &r.visits[len(r.visits)-1]
	head.leg, tail.node, tail.leg = s.arc(k.start, head.node), k.end, s.arc(r.previous(len(r.stops())), k.end)
	s.cost += k.rate * r.length()
	r.free, r.kind, r.scheduled = k.capacity-r.load(), k, false
}

// lift takes visits out without queueing their orders, so that put can bring them back.
func (s *state) lift(r *route, low, high int) {
	if low == high {
		return
	}
	s.touch(r)
	for _, v := range r.visits[low:high] {
		s.deliveries[v.node].missing += v.quantity
		r.free += v.quantity
	}
	s.drop(r, low, high-low)
}

// put inserts visits before a position. One to an order that is on the route
// already is added to that visit.
func (s *state) put(r *route, at int, visits []visit) {
	visits = slices.DeleteFunc(visits, func(v visit) bool {
		twice := v.part && slices.Contains(s.deliveries[v.node].routes, r)
		if twice {
			s.adjust(r, r.find(v.node), v.quantity)
		}
		return twice
	})
	if len(visits) == 0 {
		return
	}
	s.touch(r)
	if r.empty() {
		s.occupy(r, 1)
	}
	s.cost -= r.kind.rate * r.visits[at].leg
	r.visits, r.scheduled = slices.Insert(r.visits, at, visits...), false
	for i := at; i <= at+len(visits); i++ {
		v := &r.visits[i]
		v.leg = s.arc(r.previous(i), v.node)
		s.cost += r.kind.rate * v.leg
	}
	for _, v := range visits {
		s.link(v.node, r)
		s.deliveries[v.node].missing -= v.quantity
		r.free -= v.quantity
		if v.part {
			r.parts++
		}
	}
}
