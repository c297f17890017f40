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
	rate := min(0.5, 100/(n*n*n))
	if s.completing {
		return max(rate, 0.02)
	}
	return rate
}

// wander is recreate with some of its choices left to chance.
func (s *state) wander(centre int32, limit float64) bool {
	s.enqueue(centre)
	s.prepare(math.MaxFloat64)
	wildness := s.rng.float()
	for s.rng.chance(wildness / 2) {
		s.sketchRoute(centre)
	}
	for i := range s.queue {
		order := s.queue[i].order
		for tries := 0; tries < 4 && s.rng.chance(wildness); tries++ {
			if r := s.randomRoute(); r != nil {
				s.stopBy(r, s.rng.below(len(r.visits)), order)
				if s.rng.chance(0.5) {
					s.detour(r, 0)
				}
			}
			if s.deliveries[order].missing == 0 && s.rng.chance(0.6) {
				break
			}
		}
	}
	for i := range s.queue {
		if order := s.queue[i].order; s.optional && s.rng.chance(wildness) {
			s.topUp(order)
		} else {
			s.serve(order)
		}
	}
	return s.finish(limit)
}

// randomRoute returns any route in use or a new one, or nil.
func (s *state) randomRoute() *route {
	pick := s.rng.below(s.used + 1)
	for _, r := range s.routes {
		if !r.empty() {
			if pick--; pick < 0 {
				return r
			}
		}
	}
	if k := &s.kinds[s.rng.below(len(s.kinds))]; s.spare[k.index] > 0 {
		return s.open(k)
	}
	return nil
}

// sketchRoute opens a route of smallest deliveries: along one that an order is on,
// or through a few orders near it.
func (s *state) sketchRoute(centre int32) {
	k := &s.kinds[s.rng.below(len(s.kinds))]
	if s.spare[k.index] == 0 {
		return
	}
	s.carried = s.carried[:0]
	if model := s.randomRoute(); model != nil && s.rng.chance(0.5) {
		s.carried = append(s.carried, model.stops()...)
	}
	for near := s.near[centre]; len(s.carried) == 0 || s.rng.chance(0.5); {
		s.carried = slices.Insert(s.carried, s.rng.below(len(s.carried)+1), visit{node: near[s.rng.below(min(len(near), 8))]})
	}
	r := s.open(k)
	for _, v := range s.carried {
		s.stopBy(r, len(r.stops()), v.node)
	}
}
