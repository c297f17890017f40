package search

import "slices"

// crossTails begins a ruin with a change that removing short strings never makes:
// it links the centre to a neighbour by reversing part of their route (2-opt) or by
// exchanging the ends of their two routes (2-opt*). It takes the cheapest link
// that overloads no route by more than the ruin is likely to remove.
func (s *state) crossTails(centre int32) {
	routes := s.deliveries[centre].routes
	if len(routes) == 0 {
		return
	}
	a := routes[s.rng.below(len(routes))]
	i := a.find(centre) + s.rng.below(2)
	headA := loadOf(a.visits[:i])
	allowed := int64(tailSlack * float64(a.load()) / float64(len(a.stops())))
	var best crossing
	for _, order := range s.near[centre][1:min(int(tailNear), len(s.near[centre]))] {
		for _, b := range s.deliveries[order].routes {
			if b.kind.start != a.kind.start || b.kind.end != a.kind.end {
				continue
			}
			at := b.find(order)
			for j := at; j <= at+1; j++ {
				c := crossing{b: b, j: j, reverse: (j == at) != (a.visits[i].node != centre)}
				if c.reverse && !s.reversible(a.kind) || a == b && (!c.reverse || max(i-j, j-i) < 4) {
					continue
				}
				if s.timed && !s.tailsOnTime(a, i, b, j) {
					continue
				}
				headB := loadOf(b.visits[:j])
				first, second := headA+b.load()-headB, headB+a.load()-headA
				c.cost = s.arc(a.previous(i), b.visits[j].node) + s.arc(b.previous(j), a.visits[i].node)
				if c.reverse {
					first, second = headA+headB, a.load()-headA+b.load()-headB
					c.cost = s.arc(a.previous(i), b.previous(j)) + s.arc(a.visits[i].node, b.visits[j].node)
				}
				c.cost += s.scale*tailNoise*s.rng.float() - b.visits[j].leg
				if (a == b || first <= a.kind.capacity+allowed && second <= b.kind.capacity+allowed) && (best.b == nil || c.cost < best.cost) {
					best = c
				}
			}
		}
	}
	if best.b != nil {
		s.applyCrossing(a, i, best)
	}
}

// tailsOnTime reports whether two routes stay on time with their ends exchanged.
func (s *state) tailsOnTime(a *route, i int, b *route, j int) bool {
	s.schedule(a)
	s.schedule(b)
	return a.kind.allows(a.gaps[i].before.then(s.lag(a.previous(i), b.visits[j].node), b.gaps[j].after)) &&
		b.kind.allows(b.gaps[j].before.then(s.lag(b.previous(j), a.visits[i].node), a.gaps[i].after))
}

// crossing is the second of two arcs to cut: the one into position j of route b.
type crossing struct {
	b       *route
	j       int
	reverse bool
	cost    float64
}

func (s *state) applyCrossing(a *route, i int, c crossing) {
	b, j := c.b, c.j
	if a == b {
		i, j = min(i, j), max(i, j)
		s.carried = append(s.carried[:0], a.visits[i:j]...)
		slices.Reverse(s.carried)
		s.lift(a, i, j)
		s.put(a, i, s.carried)
		return
	}
	low, high := j, len(b.stops())
	if c.reverse {
		low, high = 0, j
	}
	s.carried = append(append(s.carried[:0], a.stops()[i:]...), b.visits[low:high]...)
	fromA, fromB := s.carried[:len(a.stops())-i], s.carried[len(a.stops())-i:]
	if c.reverse {
		slices.Reverse(fromA)
		slices.Reverse(fromB)
	}
	s.lift(a, i, len(a.stops()))
	s.lift(b, low, high)
	s.put(a, i, fromB)
	s.put(b, low, fromA)
	s.unload(a, i)
	if c.reverse {
		j = len(fromA)
	}
	s.unload(b, j)
}

// lift takes visits out without queueing their orders, for put to bring back.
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
	if s.touch(r); r.empty() {
		s.hire(r.kind, 1)
	}
	s.cost -= r.visits[at].leg
	r.visits, r.scheduled = slices.Insert(r.visits, at, visits...), false
	for i := at; i <= at+len(visits); i++ {
		v := &r.visits[i]
		v.leg = s.arc(r.previous(i), v.node)
		s.cost += v.leg
	}
	for _, v := range visits {
		s.link(v.node, r)
		s.deliveries[v.node].missing -= v.quantity
		if r.free -= v.quantity; v.part {
			r.parts++
		}
	}
}

// unload removes visits around a position until the route is within its capacity.
func (s *state) unload(r *route, around int) {
	for r.free < 0 {
		around = max(0, min(around-s.rng.below(2), len(r.stops())-1))
		s.remove(r, around, 1)
	}
}

func loadOf(visits []visit) (load int64) {
	for i := range visits {
		load += visits[i].quantity
	}
	return load
}
