package search

import (
	"math"
	"slices"
)

// rebuild loads tours and serves what they leave short, as far as one greedy pass can.
// It returns the mandatory orders that are still short.
func (s *state) rebuild(b *budget, tours []tour) (short []int32) {
	s.load(tours)
	if s.completing = !s.optional; s.completing {
		for i := range s.deliveries {
			s.deliveries[i].price = 0
		}
	}
	s.preference = s.ranking
	s.prepare(math.MaxFloat64)
	s.eager = s.completing || s.eager && len(tours) == 0 // never make a given plan worse
	s.repaired = s.repaired[:0]
	for _, q := range s.queue {
		s.repaired = append(s.repaired, q.order)
		if !b.stopped() {
			s.serve(q.order)
		}
	}
	s.finish(math.MaxFloat64)
	s.commit()
	if !s.completing {
		return nil
	}
	for order := s.first; int(order) < len(s.nodes); order++ {
		if s.deliveries[order].missing > 0 {
			short = append(short, order)
		}
	}
	if len(short) == 0 {
		s.insist()
	}
	return short
}

// insist makes every mandatory order's shortfall unaffordable again.
func (s *state) insist() {
	s.completing = false
	for i := range s.deliveries {
		s.deliveries[i].price = s.penalty
	}
}

// complete works towards a plan that leaves none of the short orders short. An
// order's price rises for as long as it is short, until it pushes out orders that
// are easier to place. It returns the iterations used, and what the closest
// attempt missed of each order, or nil if it succeeded.
func (s *state) complete(b *budget, short []int32, iterations int64) (used int64, closest map[int32]int64) {
	if len(short) == 0 {
		return 0, nil
	}
	// An order starts at the price of a trip of its own, and a share by its size.
	mean := float64(s.in.TotalDemand()) / float64(s.size())
	base := func(order int32) float64 {
		return (s.trip(&s.kinds[0], order) + s.maxFixed + s.scale) * (1/float64(s.nodes[order].demand) + 1/mean)
	}
	for order := s.first; int(order) < len(s.nodes); order++ {
		s.deliveries[order].price = base(order)
	}
	fewest := int64(math.MaxInt64)
	for ; len(short) > 0; used++ {
		missing := int64(0)
		for _, order := range short {
			missing += s.deliveries[order].missing
		}
		if missing < fewest {
			fewest, closest = missing, make(map[int32]int64, len(short))
			for _, order := range short {
				closest[order] = s.deliveries[order].missing
			}
		}
		if used == iterations || b.stopped() {
			return used, closest
		}
		centre := short[s.rng.below(len(short))]
		s.deliveries[centre].price += base(centre) / 8
		if s.rng.chance(0.5) {
			centre = s.randomOrder()
		}
		short = s.stepShort(centre, short)
		b.count(1)
	}
	s.insist()
	return used, nil
}

// stepShort is step for an incomplete plan. It returns the orders short afterwards.
func (s *state) stepShort(centre int32, short []int32) []int32 {
	// Prices have changed, and only differences matter here.
	s.cost, s.committed = 0, 0
	s.enqueue(short[s.rng.below(len(short))]) // room may open up far from the order that needs it
	if !s.change(centre, s.scale*s.rng.exponential()) {
		s.undo()
		return short
	}
	for _, q := range s.queue {
		if q.missing == 0 {
			short = append(short, q.order)
		}
	}
	s.commit()
	return slices.DeleteFunc(short, func(order int32) bool { return s.deliveries[order].missing == 0 })
}
