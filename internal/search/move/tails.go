package move

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// swapTails begins a ruin with a change that removing short strings never makes:
// it links the centre to a neighbour by reversing part of their route (2-opt) or by
// exchanging the ends of their two routes (2-opt*). It takes about the cheapest link.
func (m *Mover) swapTails(centre int32) {
	routes := m.Deliveries[centre].Routes
	if len(routes) == 0 {
		return
	}
	a := random.Pick(&m.Rand, routes)
	side := m.Rand.Below(2) // cut the arc into the centre, or the one out of it
	first := cut{a, a.Find(centre) + side}
	best, lowest := swap{}, math.Inf(1)
	for _, order := range m.Nearest(centre, swapReach) {
		for _, b := range m.routesOf(order) {
			at := b.Find(order)
			for otherSide := range 2 {
				s := swap{first, cut{b, at + otherSide}, side == otherSide}
				if !m.canSwap(&s) {
					continue
				}
				if cost := a.Kind.PerDistance*m.swapCost(&s) + m.Scale*m.Rand.Float(); cost < lowest && m.nearlyFits(&s) {
					best, lowest = s, cost
				}
			}
		}
	}
	if best.a.route != nil {
		m.applySwap(&best)
	}
}

// cut is the arc into a position of a route.
type cut struct {
	route *plan.Route
	at    int
}

func (c cut) before() int32 { return c.route.Previous(c.at) }
func (c cut) after() int32  { return c.route.Visits[c.at].Node }

// loads returns what the route delivers before the cut and after it.
func (c cut) loads() (head, tail int64) {
	for i := range c.route.Visits[:c.at] {
		head += c.route.Visits[i].Quantity
	}
	return head, c.route.Load.Units - head
}

// swap replaces two arcs. Each head gets the other's tail or, reversed, the heads are
// joined and so are the tails.
type swap struct {
	a, b     cut
	reversed bool
}

func (m *Mover) canSwap(s *swap) bool {
	a, b := s.a.route, s.b.route
	if s.reversed && (!m.Reversible(a.Kind) || a.Kind.Start != b.Kind.Start || a.Kind.End != b.Kind.End) {
		return false
	}
	const leftToRuin = 3 // the longest stretch that a plain ruin reverses well
	return a != b || s.reversed && max(s.a.at-s.b.at, s.b.at-s.a.at) > leftToRuin
}

// swapCost returns what a swap adds to the costs of the arcs.
func (m *Mover) swapCost(s *swap) float64 {
	removed := s.a.route.Visits[s.a.at].Leg + s.b.route.Visits[s.b.at].Leg
	if s.reversed {
		return m.Arc(s.a.before(), s.b.before()) + m.Arc(s.a.after(), s.b.after()) - removed
	}
	return m.joint(s.a, s.b) + m.joint(s.b, s.a) - removed
}

// joint returns the cost of going on from one cut's head to another's tail, and what it
// adds that this then ends at the head's terminal.
func (m *Mover) joint(head, tail cut) float64 {
	terminal, end := head.route.Visits[len(head.route.Stops())].Node, len(tail.route.Stops())
	if tail.at == end {
		return m.Arc(head.before(), terminal)
	}
	return m.Arc(head.before(), tail.after()) + m.Arc(tail.route.Previous(end), terminal) - tail.route.Visits[end].Leg
}

// nearlyFits reports whether removing a few visits would undo any overload, and
// whether any lateness is worth its penalty.
func (m *Mover) nearlyFits(s *swap) bool {
	a, b := s.a.route, s.b.route
	if a == b {
		return true
	}
	headA, tailA := s.a.loads()
	headB, tailB := s.b.loads()
	if s.reversed {
		headB, tailB = tailB, headB
	}
	allowed := int64(swapOverload * float64(a.Load.Units) / float64(len(a.Stops())))
	if headA+tailB-allowed > a.Kind.Capacity.Units || headB+tailA-allowed > b.Kind.Capacity.Units {
		return false
	}
	return !m.Timed || s.reversed || m.joinsInTime(s.a, s.b) && m.joinsInTime(s.b, s.a)
}

func (m *Mover) joinsInTime(head, tail cut) bool {
	return m.bearable(m.JoinLateness(head.route, head.at, tail.route, tail.at), m.Prices.Lateness, bearableLateness)
}

// bearable reports whether a breach is none, or has a penalty of up to so many times the scale.
func (m *Mover) bearable(breach, penalty, most float64) bool {
	return breach <= 0 || penalty > 0 && penalty*breach <= most*m.Scale
}

func (m *Mover) applySwap(s *swap) {
	a, i, b, j := s.a.route, s.a.at, s.b.route, s.b.at
	if a == b {
		i, j = min(i, j), max(i, j)
		m.carried = append(m.carried[:0], a.Visits[i:j]...)
		slices.Reverse(m.carried)
		m.Lift(a, i, j)
		m.Put(a, i, m.carried)
		return
	}
	low, high := j, len(b.Stops())
	if s.reversed {
		low, high = 0, j
	}
	m.carried = append(append(m.carried[:0], a.Stops()[i:]...), b.Visits[low:high]...)
	fromA, fromB := m.carried[:len(a.Stops())-i], m.carried[len(a.Stops())-i:]
	if s.reversed {
		slices.Reverse(fromA)
		slices.Reverse(fromB)
		j = len(fromA)
	}
	m.Lift(a, i, len(a.Stops()))
	m.Lift(b, low, high)
	m.Put(a, i, fromB)
	m.Put(b, low, fromA)
	m.unload(a, i)
	m.unload(b, j)
}

// unload removes the visits that a route's vehicle may not make, and then those around
// a position until any overload is worth its penalty.
func (m *Mover) unload(r *plan.Route, around int) {
	m.dismiss(r, r.Kind)
	for !r.Empty() && !m.bearable(m.Excess(r), m.Prices.Overload, bearableOverload) {
		around = max(0, min(around-m.Rand.Below(2), len(r.Stops())-1))
		m.Remove(r, around, around+1)
	}
}
