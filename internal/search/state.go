package search

// visit is a stop on a route.
type visit struct {
	node int32
	// part says that the visit delivers less than the whole order.
	part     bool
	quantity int64
	// leg is the cost of the arc that leads here.
	leg float64
}

// route is a vehicle's trip, as the search changes it.
type route struct {
	contents
	// saved is what undo restores. It is valid while the route is touched.
	saved   contents
	touched bool

	gaps      []gap
	scheduled bool

	// Each of these equals the state's clock of the same name while it holds.
	listed, seen, full uint64
}

type contents struct {
	// visits ends with the terminal, so that every arc leads to a visit.
	visits []visit
	kind   *kind
	free   int64 // capacity not in use
	parts  int   // visits that are parts
}

// stops returns the visits to orders.
func (r *contents) stops() []visit { return r.visits[:len(r.visits)-1] }

func (r *contents) empty() bool { return len(r.visits) == 1 }

func (r *contents) load() int64 { return r.kind.capacity - r.free }

// previous returns the node before a position.
func (r *contents) previous(at int) int32 {
	if at == 0 {
		return r.kind.start
	}
	return r.visits[at-1].node
}

// find returns the position of an order, or -1.
func (r *contents) find(order int32) int {
	for i := range r.visits {
		if r.visits[i].node == order {
			return i
		}
	}
	return -1
}

// delivery is how far an order is served.
type delivery struct {
	routes  []*route
	missing int64
	// price is the cost of each missing unit, +Inf where none may be missing.
	price  float64
	queued bool
}

// state is one plan being changed in place, by one thread. Changes pile up
// until commit keeps them or undo takes them back.
type state struct {
	*problem
	rng random

	routes     []*route
	idle       []*route // the empty routes that are not touched
	deliveries []delivery
	spare      []int // vehicles not in use, by kind
	used       int   // routes that are not empty
	// cost leaves out the penalties of queued orders, so it only rises as they are served.
	cost float64

	journal
	repair
	listed, seen, full uint64
	// neighbourOf marks the neighbours of an order, where the problem has no tables.
	neighbourOf []int32
}

func newState(p *problem) *state {
	s := &state{problem: p, deliveries: make([]delivery, len(p.nodes)), spare: make([]int, len(p.kinds))}
	const usualRoutes = 4
	links := make([]*route, usualRoutes*len(p.nodes))
	for i := range s.deliveries {
		s.deliveries[i].routes = links[usualRoutes*i:][:0:usualRoutes]
	}
	if p.from == nil {
		s.neighbourOf = make([]int32, len(p.nodes))
	}
	return s
}

// open returns an empty route. It takes up a vehicle once it has a visit.
func (s *state) open(k *kind) *route {
	if len(s.idle) == 0 {
		r := &route{contents: contents{kind: k, visits: make([]visit, 1, 8)}}
		s.routes, s.idle = append(s.routes, r), append(s.idle, r)
	}
	r := s.idle[len(s.idle)-1]
	s.idle = s.idle[:len(s.idle)-1]
	r.visits[0], r.kind, r.free, r.parts, r.scheduled, r.full = visit{node: k.end}, k, k.capacity, 0, false, 0
	s.touch(r)
	return r
}

// insert adds a visit before a position.
func (s *state) insert(r *route, at int, order int32, quantity int64) {
	s.touch(r)
	if r.empty() {
		s.hire(r.kind, 1)
	}
	in, out := s.arc(r.previous(at), order), s.arc(order, r.visits[at].node)
	s.cost += in + out - r.visits[at].leg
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
		if v.part = part; part {
			r.parts++
		} else {
			r.parts--
		}
	}
}

// remove takes count visits out from a position on, and queues their orders.
func (s *state) remove(r *route, at, count int) {
	s.touch(r)
	for _, v := range r.visits[at : at+count] {
		s.enqueue(v.node)
		s.deliveries[v.node].missing += v.quantity
		r.free += v.quantity
	}
	s.drop(r, at, count)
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
		s.hire(r.kind, -1)
	} else {
		leg = s.arc(r.previous(at), r.visits[at].node)
	}
	r.visits[at].leg = leg
	s.cost += leg - saved
}

// hire puts vehicles into use, or out of it.
func (s *state) hire(k *kind, count int) {
	s.used += count
	s.spare[k.index] -= count
	s.cost += float64(count) * k.fixed
}

// owed returns the penalty for what an order is missing.
func (d *delivery) owed() float64 {
	if d.missing == 0 {
		return 0
	}
	return d.price * float64(d.missing)
}
