package search

import (
	"math"
	"slices"
)

// rebuild loads tours and serves what they leave short, as far as one greedy pass can.
// It returns the mandatory orders that are still short.
func (s *state) rebuild(b *budget, tours []tour) (short []int32) {
	s.load(tours, false)
	s.completing = s.mandatory
	s.priceMandatory(func(int32) float64 { return 0 })
	s.preference = s.ranking
	s.prepare(math.MaxFloat64)
	s.eager, s.refitting, s.handing = s.eager && len(tours) == 0, false, false // never make a given plan worse
	s.repaired = s.repaired[:0]
	for _, q := range s.queue {
		s.repaired = append(s.repaired, q.order)
		for unfinished := true; unfinished && !b.stopped(); {
			unfinished = s.serve(q.order)
		}
	}
	s.finish(math.MaxFloat64)
	s.commit()
	if !s.completing {
		return nil
	}
	for order := s.first; int(order) < len(s.nodes); order++ {
		if s.deliveries[order].missing > 0 && !s.nodes[order].mayBeLeft() {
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
	s.priceMandatory(func(int32) float64 { return math.Inf(1) })
}

func (s *state) priceMandatory(price func(order int32) float64) {
	for order := s.first; int(order) < len(s.nodes); order++ {
		if !s.nodes[order].mayBeLeft() {
			s.deliveries[order].price = price(order)
		}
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
	// It also outbids every optional order.
	dearest := 0.0
	for _, n := range s.nodes[s.first:] {
		if n.mayBeLeft() {
			dearest = max(dearest, n.penalty)
		}
	}
	base := func(order int32) float64 {
		return dearest + (s.trip(&s.kinds[0], order)+s.maxFixed+s.scale)*(1/float64(s.nodes[order].demand)+1/mean)
	}
	s.priceMandatory(base)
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
		s.deliveries[centre].price += priceRise * base(centre)
		if s.rng.chance(elsewhereChance) {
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
		if q.missing == 0 && !s.nodes[q.order].mayBeLeft() {
			short = append(short, q.order)
		}
	}
	s.commit()
	return slices.DeleteFunc(short, func(order int32) bool { return s.deliveries[order].missing == 0 })
}
