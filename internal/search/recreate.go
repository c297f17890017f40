package search

import (
	"cmp"
	"slices"
)

// repair holds the choices and scratch space of one pass of recreate.
type repair struct {
	// limit is the cost above which the pass is of no use.
	limit float64
	// byRate picks the lowest cost per unit and not the cheapest way to cover an order.
	byRate bool
	// farSighted also tries distant routes with room, whose long arcs may pass close by.
	farSighted bool
	// eager serves optional orders even at a loss, which later ones may make up.
	eager bool
	// frugal takes no new vehicle.
	frugal bool
	// refitting lets the repair of days overspend, and then looks for cheaper vehicles.
	refitting bool
	// handing lets other orders stand in for a short one, and replacing lets it take their place.
	handing, replacing bool
	// preference lists the kinds to try in turn for a new route. If none will do,
	// the cheapest is taken.
	preference []int
	// barred is an order and the route that it may not go straight back to.
	barred link

	options  []option
	carried  []visit
	linked   []linked
	standIns []link
}

// recreate serves the queued orders, each in the cheapest way at the time. It
// gives up, and returns false, as soon as the cost is all but sure to pass the limit.
func (s *state) recreate(limit float64) bool {
	s.prepare(limit)
	owed, reserve := 0.0, s.reserve()
	s.limit -= reserve * float64(len(s.queue))
	for i := range s.queue {
		order := s.queue[i].order
		s.limit += reserve
		s.serve(order)
		s.settleTouched()
		owed += s.deliveries[order].owed()
		if s.cost+owed > s.limit {
			return false
		}
	}
	return s.finish(limit)
}

// reserve returns how much of the limit is kept back for each order still to be served.
func (s *state) reserve() float64 {
	if !s.windowed() || s.clustered || s.frugal || s.completing {
		return 0
	}
	return leastInsertion * s.scale
}

func (s *state) prepare(limit float64) {
	s.full++
	if s.daily {
		s.refitting = s.rng.chance(refitChance)
		s.settleTouched()
	}
	s.limit = limit + s.leeway()
	if s.sparse {
		s.limit += 2 * s.blocked * s.maxRate // a later visit may replace a blocked arc
	}
	s.handing = !s.daily && !s.completing && !s.frugal
	s.replacing = s.handing && s.rng.chance(replaceChance)
	s.byRate = s.rng.chance(byRateChance)
	s.farSighted = s.from != nil && s.rng.chance(farSightedChance)
	s.eager = s.optional && s.rng.chance(eagerChance)
	s.rankQueue()
}

// finish makes the touched routes fit to keep, adds the penalties for what is
// still missing, and reports whether the plan is then within the limit.
func (s *state) finish(limit float64) bool {
	if s.refitting {
		s.refitDays()
	} else if s.mixedFleet() && !s.daily {
		s.refit()
	}
	if s.strict() || s.daily {
		s.mendAll()
	}
	for _, q := range s.queue {
		s.cost += s.deliveries[q.order].owed()
	}
	return s.cost <= limit+s.discountGained()+s.finesSaved()
}

// rankQueue orders the queue: at random, or the largest, farthest or nearest first.
func (s *state) rankQueue() {
	depot, pick := s.kinds[0].start, s.rng.below(randomWeight+largestWeight+farthestWeight+nearestWeight)
	if pick < randomWeight {
		shuffle(&s.rng, s.queue)
		return
	}
	for i := range s.queue {
		switch q := &s.queue[i]; {
		case pick < randomWeight+largestWeight:
			q.rank = -float64(s.deliveries[q.order].missing)
		case pick < randomWeight+largestWeight+farthestWeight:
			q.rank = -s.arc(depot, q.order)
		default:
			q.rank = s.arc(depot, q.order)
		}
	}
	const shortQueue = 64
	if len(s.queue) > shortQueue {
		slices.SortFunc(s.queue, func(a, b queued) int { return cmp.Compare(a.rank, b.rank) })
		return
	}
	// Without a call for each comparison, this is several times faster on a short queue.
	for i, q := range s.queue {
		for ; i > 0 && s.queue[i-1].rank > q.rank; i-- {
			s.queue[i] = s.queue[i-1]
		}
		s.queue[i] = q
	}
}
