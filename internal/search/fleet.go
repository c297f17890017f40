package search

import (
	"cmp"
	"slices"
)

// shakeFleet follows a ruin where vehicles differ, or may not be worth using. It
// makes the changes that serving one order at a time never would.
func (s *state) shakeFleet() {
	s.preference = nil
	if len(s.touched) == 0 {
		return
	}
	r := s.touched[s.rng.below(len(s.touched))]
	if stops := len(r.stops()); stops > 0 && s.rng.below(8*stops) == 0 {
		s.remove(r, 0, stops)
	}
	if !s.mixedFleet() {
		return
	}
	k := &s.kinds[s.rng.below(len(s.kinds))]
	if s.rng.chance(0.5) {
		s.preference = s.ranking[s.rng.below(len(s.ranking)):]
	}
	if r.empty() || r.kind == k || s.rng.chance(0.8) {
		return
	}
	if s.spare[k.index] == 0 {
		at := slices.IndexFunc(s.touched, func(other *route) bool { return other.kind == k && !other.empty() })
		if at < 0 {
			return
		}
		s.reassign(s.touched[at], r.kind)
	}
	s.reassign(r, k)
}

// reassign gives a route a vehicle of another kind, less the visits that overload it.
func (s *state) reassign(r *route, k *kind) {
	for r.load() > k.capacity {
		s.remove(r, s.rng.below(len(r.stops())), 1)
	}
	if r.empty() {
		return
	}
	s.touch(r)
	s.hire(r.kind, -1)
	s.hire(k, 1)
	head, tail := &r.visits[0], &r.visits[len(r.visits)-1]
	s.cost -= head.leg + tail.leg
	head.leg, tail.node, tail.leg = s.arc(k.start, head.node), k.end, s.arc(r.previous(len(r.stops())), k.end)
	s.cost += head.leg + tail.leg
	r.free, r.kind, r.scheduled = k.capacity-r.load(), k, false
}

// refit gives each touched route the cheapest spare vehicle that can drive it.
func (s *state) refit() {
	for _, r := range s.touched {
		if r.empty() {
			continue
		}
		stops := r.stops()
		price := func(k *kind) float64 {
			return k.fixed - s.discount(k, r.load()) + s.arc(k.start, stops[0].node) + s.arc(stops[len(stops)-1].node, k.end)
		}
		best, lowest := r.kind, price(r.kind)
		for i := range s.kinds {
			if k := &s.kinds[i]; s.spare[i] > 0 && k.capacity >= r.load() && price(k) < lowest && s.firstFault(k, stops) < 0 {
				best, lowest = k, price(k)
			}
		}
		if best != r.kind {
			s.reassign(r, best)
		}
	}
}

// rankKinds orders the kinds by their cost per unit on a typical trip.
func (p *problem) rankKinds() {
	rates := make([]float64, len(p.kinds))
	for i := range p.kinds {
		for order := int(p.first); order < len(p.nodes); order += 1 + p.size()/64 {
			rates[i] += p.trip(&p.kinds[i], int32(order)) / float64(p.kinds[i].capacity)
		}
		if p.kinds[i].count > 0 {
			p.ranking = append(p.ranking, i)
		}
	}
	slices.SortStableFunc(p.ranking, func(a, b int) int { return cmp.Compare(rates[a], rates[b]) })
}
