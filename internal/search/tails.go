package search

import (
	"math"
	"slices"
)

// crossTails begins a ruin with a change that removing short strings never makes:
// it links the centre to a neighbour by reversing part of their route (2-opt) or by
// exchanging the ends of their two routes (2-opt*). It takes about the cheapest link.
func (s *state) crossTails(centre int32) {
	routes := s.deliveries[centre].routes
	if len(routes) == 0 {
		return
	}
	a := routes[s.rng.below(len(routes))]
	side := s.rng.below(2) // cut the arc into the centre, or the one out of it
	first := cut{a, a.find(centre) + side}
	best, lowest := crossing{}, math.Inf(1)
	for _, order := range s.near[centre][1:min(crossReach, len(s.near[centre]))] {
		for _, b := range s.deliveries[order].routes {
			at := b.find(order)
			for otherSide := range 2 {
				c := crossing{first, cut{b, at + otherSide}, side == otherSide}
				if !s.canCross(&c) {
					continue
				}
				if cost := a.kind.rate*s.crossingCost(&c) + s.scale*s.rng.float(); cost < lowest && s.nearlyFits(&c) {
					best, lowest = c, cost
				}
			}
		}
	}
	if best.a.route != nil {
		s.applyCrossing(&best)
	}
}

// cut is the arc into a position of a route.
type cut struct {
	route *route
	at    int
}

func (c cut) before() int32 { return c.route.previous(c.at) }
func (c cut) after() int32  { return c.route.visits[c.at].node }

// loads returns what the route delivers before the cut and after it.
func (c cut) loads() (head, tail int64) {
	for i := range c.route.visits[:c.at] {
		head += c.route.visits[i].quantity
	}
	return head, c.route.load() - head
}

// crossing replaces two arcs. Each head gets the other's tail or, reversed, the
// heads are joined and so are the tails.
type crossing struct {
	a, b     cut
	reversed bool
}

func (s *state) canCross(c *crossing) bool {
	a, b := c.a.route, c.b.route
	switch {
	case a.kind.start != b.kind.start || a.kind.end != b.kind.end || c.reversed && !s.reversible(a.kind):
		return false
	case a == b:
		return c.reversed && max(c.a.at-c.b.at, c.b.at-c.a.at) > ruinReverses
	}
	return !s.timed || s.joinsOnTime(c.a, c.b) && s.joinsOnTime(c.b, c.a)
}

// crossingCost returns what a crossing adds.
func (s *state) crossingCost(c *crossing) float64 {
	removed := c.a.route.visits[c.a.at].leg + c.b.route.visits[c.b.at].leg
	if c.reversed {
		return s.arc(c.a.before(), c.b.before()) + s.arc(c.a.after(), c.b.after()) - removed
	}
	return s.arc(c.a.before(), c.b.after()) + s.arc(c.b.before(), c.a.after()) - removed
}

// nearlyFits reports whether removing a few visits would undo any overload.
func (s *state) nearlyFits(c *crossing) bool {
	a, b := c.a.route, c.b.route
	if a == b {
		return true
	}
	headA, tailA := c.a.loads()
	headB, tailB := c.b.loads()
	if c.reversed {
		headB, tailB = tailB, headB
	}
	allowed := int64(crossOverload * float64(a.load()) / float64(len(a.stops())))
	return headA+tailB-allowed <= a.kind.capacity && headB+tailA-allowed <= b.kind.capacity
}

// joinsOnTime reports whether one cut's head, followed by the other's tail, is on time
// or worth a fine.
func (s *state) joinsOnTime(head, tail cut) bool {
	if s.daily {
		return s.joinsInDay(head, tail)
	}
	return !s.tooLate(s.joinedLateness(head, tail))
}

// joinsInDay is joinsOnTime for trips. It is only a guide: the loads and the speeds
// may differ, and both trips may be in one day.
func (s *state) joinsInDay(head, tail cut) bool {
	r, k := head.route, head.route.kind
	s.settle(r.day)
	s.settle(tail.route.day)
	link := s.drive(k, head.before(), tail.after(), s.arc(head.before(), tail.after()))
	trip := r.gaps[head.at].before.then(link, tail.route.gaps[tail.at].after)
	slots := r.day.slots[r.slot:]
	return k.allows(slots[0].before.then(0, r.loading).then(0, trip).then(0, slots[1].after))
}

func (s *state) applyCrossing(c *crossing) {
	a, i, b, j := c.a.route, c.a.at, c.b.route, c.b.at
	if a == b {
		i, j = min(i, j), max(i, j)
		s.carried = append(s.carried[:0], a.visits[i:j]...)
		slices.Reverse(s.carried)
		s.lift(a, i, j)
		s.put(a, i, s.carried)
		return
	}
	low, high := j, len(b.stops())
	if c.reversed {
		low, high = 0, j
	}
	s.carried = append(append(s.carried[:0], a.stops()[i:]...), b.visits[low:high]...)
	fromA, fromB := s.carried[:len(a.stops())-i], s.carried[len(a.stops())-i:]
	if c.reversed {
		slices.Reverse(fromA)
		slices.Reverse(fromB)
	}
	s.lift(a, i, len(a.stops()))
	s.lift(b, low, high)
	s.put(a, i, fromB)
	s.put(b, low, fromA)
	s.unload(a, i)
	if c.reversed {
		j = len(fromA)
	}
	s.unload(b, j)
	if s.daily || s.skilled {
		s.mendAll()
	}
}

// unload removes visits around a position until the route is no longer too full.
func (s *state) unload(r *route, around int) {
	for s.tooFull(r) {
		around = max(0, min(around-s.rng.below(2), len(r.stops())-1))
		s.remove(r, around, 1)
	}
}
