package search

import "slices"

// shakeFleet follows a ruin where vehicles differ, or may not be worth using. It
// makes the changes that serving one order at a time never would.
func (s *state) shakeFleet() {
	s.drawPreference()
	if len(s.touched) == 0 {
		return
	}
	r := s.touched[s.rng.below(len(s.touched))]
	if stops := len(r.stops()); stops > 0 && s.rng.chance(clearRouteChance/float64(stops)) {
		s.remove(r, 0, stops)
	}
	if !s.mixedFleet() {
		return
	}
	k := &s.kinds[s.rng.below(len(s.kinds))]
	if r.empty() || r.kind == k || !s.rng.chance(reassignChance) {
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

// drawPreference at times names the kinds that the repair tries first for a new
// route. The cheapest for one order is often too small for those that follow.
func (s *state) drawPreference() {
	s.preference = nil
	if s.mixedFleet() && s.rng.chance(preferenceChance) {
		s.preference = s.ranking[s.rng.below(len(s.ranking)):]
	}
}

// reassign gives a route a vehicle of another kind, less the visits that it cannot take.
func (s *state) reassign(r *route, k *kind) {
	for at := len(r.stops()) - 1; at >= 0 && s.skilled; at-- {
		if !s.admits(k, r.visits[at].node) {
			s.remove(r, at, 1)
		}
	}
	for r.load() > k.capacity {
		s.remove(r, s.rng.below(len(r.stops())), 1)
	}
	if r.empty() {
		return
	}
	s.touch(r)
	s.occupy(r, -1)
	s.convert(r, k)
	s.occupy(r, 1)
}

// refit gives each touched route the cheapest spare vehicle that can drive it.
func (s *state) refit() {
	for _, r := range s.touched {
		if r.empty() {
			continue
		}
		stops := r.stops()
		between := r.length() - stops[0].leg - r.visits[len(stops)].leg
		price := func(k *kind) float64 {
			length := s.arc(k.start, stops[0].node) + between + s.arc(stops[len(stops)-1].node, k.end)
			return k.fixed - s.discount(k, r.load()) + k.rate*length
		}
		best, lowest := r.kind, price(r.kind)
		for i := range s.kinds {
			if k := &s.kinds[i]; s.spare[i] > 0 && k.capacity >= r.load() && price(k) < lowest && s.firstFault(k, stops, true) < 0 {
				best, lowest = k, price(k)
			}
		}
		if best != r.kind {
			s.reassign(r, best)
		}
	}
}
