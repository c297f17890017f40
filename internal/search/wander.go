package search

import (
	"math"
	"slices"
)

// Greedy repair cannot reach every plan: two visits may be on time only together,
// or an order be best left short. Wandering can reach any, by chance alone. That
// pays on a handful of orders, or when no plan has been found.

func (s *state) wanderRate() float64 {
	n := float64(s.size())
	rate := min(mostWandering, wandering/(n*n*n))
	if s.completing {
		return max(rate, incompleteWandering)
	}
	return rate
}

// wander is recreate with some of its choices left to chance.
func (s *state) wander(centre int32, limit float64) bool {
	s.enqueue(centre)
	s.prepare(math.MaxFloat64)
	wildness := s.rng.float()
	for s.rng.chance(wildness / 2) {
		s.sketchRoutes(centre)
	}
	for i := range s.queue {
		order := s.queue[i].order
		for tries := 0; tries < mostRandomStops && s.rng.chance(wildness); tries++ {
			if r := s.randomRoute(); r != nil {
				s.stopBy(r, s.rng.below(len(r.visits)), order)
				if s.rng.coin() {
					s.detour(r, 0)
				}
			}
			if s.deliveries[order].missing == 0 && s.rng.chance(enoughChance) {
				break
			}
		}
	}
	for i := range s.queue {
		order := s.queue[i].order
		if s.daily && s.rng.chance(wildness) {
			s.shareOut(order)
		}
	}
	for i := range s.queue {
		if order := s.queue[i].order; s.optional && s.nodes[order].mayBeLeft() && s.rng.chance(wildness) {
			if s.daily && s.rng.coin() {
				continue
			}
			s.topUp(order)
		} else {
			s.serve(order)
		}
	}
	return s.finish(limit)
}

// shareOut changes the amounts of an order's visits by chance.
func (s *state) shareOut(order int32) {
	d := &s.deliveries[order]
	for _, r := range d.routes {
		at := r.find(order)
		spare := r.visits[at].quantity - s.nodes[order].least
		choices := spare + min(s.holdsMore(r, order), d.missing) + 1
		s.adjust(r, at, min(int64(s.rng.float()*float64(choices)), choices-1)-spare)
	}
}

// randomOpening returns an empty route on a new vehicle or in any day, or nil.
func (s *state) randomOpening() *route {
	if s.reloading && len(s.days) > 0 && s.rng.coin() {
		if d := s.days[s.rng.below(len(s.days))]; d.active > 0 && d.active < d.kind.maxTrips {
			return s.openTrip(d, s.rng.below(len(d.trips)+1))
		}
	}
	if k := &s.kinds[s.rng.below(len(s.kinds))]; s.spare[k.index] > 0 {
		return s.open(k)
	}
	return nil
}

// randomRoute returns any route in use or a new one, or nil.
func (s *state) randomRoute() *route {
	pick := s.rng.below(s.used + 1)
	for _, r := range s.routes {
		if !r.empty() {
			pick--
			if pick < 0 {
				return r
			}
		}
	}
	return s.randomOpening()
}

// sketchRoutes opens one route of smallest deliveries, or a few alike: along a route
// in use, or through some orders near the centre.
func (s *state) sketchRoutes(centre int32) {
	s.carried = s.carried[:0]
	if model := s.randomRoute(); model != nil && s.rng.chance(copyChance) {
		s.carried = append(s.carried, model.stops()...)
	}
	near := s.near[centre][:min(len(s.near[centre]), reach+1)]
	for tries := 1 + s.rng.below(len(near)); tries > 0; tries-- {
		if order := near[s.rng.below(len(near))]; !slices.ContainsFunc(s.carried, func(v visit) bool { return v.node == order }) {
			s.carried = slices.Insert(s.carried, s.rng.below(len(s.carried)+1), visit{node: order})
		}
	}
	for r := s.randomOpening(); r != nil; r = s.open(r.kind) {
		for _, v := range s.carried {
			s.stopBy(r, len(r.stops()), v.node)
		}
		if r.empty() || s.rng.coin() {
			return
		}
	}
}
