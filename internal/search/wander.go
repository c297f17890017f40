package search

import "math"

// Greedy repair cannot reach every plan: two visits may be on time only together,
// or an order be best left short. Wandering can reach any, by chance alone. That
// pays on a handful of orders, or when no plan has been found.

func (p *problem) wanderRate() float64 {
	n := float64(p.size())
	return min(0.5, 100/(n*n*n))
}

// wander is recreate with some of its choices left to chance.
func (s *state) wander(centre int32, limit float64) bool {
	s.enqueue(centre)
	s.prepare(math.MaxFloat64)
	wildness := s.rng.float()
	for i := range s.queue {
		order := s.queue[i].order
		d := &s.deliveries[order]
		for tries := 0; tries < 4 && len(d.routes) < s.nodes[order].maxVisits && s.rng.chance(wildness); tries++ {
			if s.visitAnywhere(order); d.missing == 0 && s.rng.chance(0.6) {
				break
			}
		}
	}
	for i := range s.queue {
		order := s.queue[i].order
		if s.optional && s.rng.chance(wildness) {
			s.topUp(order)
		} else {
			s.serve(order)
		}
		s.cost += s.deliveries[order].owed()
	}
	return s.finish(limit)
}

// visitAnywhere gives an order its smallest delivery at a random place.
func (s *state) visitAnywhere(order int32) {
	var r *route
	if pick := s.rng.below(s.used + 1); pick < s.used {
		for _, r = range s.routes {
			if !r.empty() {
				if pick--; pick < 0 {
					break
				}
			}
		}
	} else if k := &s.kinds[s.rng.below(len(s.kinds))]; s.spare[k.index] > 0 {
		r = s.open(k)
	}
	least := s.nodes[order].least
	if r == nil || r.find(order) >= 0 || s.makeRoom(r, order, least) < least {
		return
	}
	if short := least - s.deliveries[order].missing; short > 0 {
		s.borrow(order, short)
	}
	s.insert(r, s.rng.below(len(r.visits)), order, least)
}
