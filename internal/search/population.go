package search

import (
	"math"
	"slices"
)

var founding = schedule{hot: foundingHeat, cold: coldest, pressure: pressure{byLoad: 1, gather: foundingGather}, fine: firstFine}

// worthBreeding reports whether a population does better than one long annealing.
// The iterations that this takes grow steeply with the orders.
func (s *solver) worthBreeding(iterations int64) bool {
	orders := float64(s.size())
	if s.crew.size() > 1 && orders < 2*minRegion {
		return true // too small to share among threads in any other way
	}
	return s.from != nil && float64(iterations) >= max(breedingOnset*math.Pow(orders/onsetOrders, onsetPower), leastToBreed*orders)
}

// breed anneals founders from scratch, then makes children, until the round is
// over or the population has stood still for long.
func (s *solver) breed(r round) {
	members := s.found(r)
	lowest, improved := math.Inf(1), r.done()
	for !r.over() && r.done() < patience*improved {
		s.generation(r, members)
		total := 0.0
		for _, m := range members {
			total += m.cost
		}
		if total < lowest-leastProgress*s.scale {
			lowest, improved = total, r.done()
		}
	}
}

// found returns the first members, the best plan so far among them. A longer round
// gets more of them, and anneals each for longer.
func (s *solver) found(r round) (members []plan) {
	threads := s.crew.size()
	for !r.over() && (len(members) < 2 || r.progress() < foundingOverrun*foundingShare) {
		// The length of a round in time is only roughly known at first.
		size := max(min(int(membersPerRoot*math.Sqrt(float64(r.length())/float64(s.size()))), mostMembers), fewestMembers, threads)
		if len(members) >= size {
			break
		}
		founders, runs, rngs := make([]plan, threads), make([]run, threads), make([]random, threads)
		// Iterations count as done once granted, so the length must be read before any is.
		each := int64(float64(r.length())*foundingShare)/int64(size) + 1
		for i := range founders {
			runs[i], rngs[i] = run{schedule: founding, iterations: r.grant(each)}, s.rng.fork()
		}
		// If more than one reported as it went, timing would decide between equal plans.
		runs[0].report = s.offer
		fallback := s.best
		s.crew.each(threads, func(thread, i int) {
			st := s.crew.state(thread, rngs[i])
			if short := st.rebuild(r.budget, nil); len(short) > 0 {
				st.resume(&fallback)
			}
			st.snapshot(&founders[i])
			st.anneal(r.budget, runs[i], &founders[i])
		})
		for i := range founders {
			s.offer(&founders[i])
		}
		members = append(members, founders...)
	}
	if !hasTwin(members, &s.best) {
		members = append(members, s.best)
	}
	return members
}

// generation lets each member have children, which replace it if better. A child is
// mostly its mother, so the members stay different.
func (s *solver) generation(r round, members []plan) {
	// Children take very different times, so with only one each, threads would often wait.
	size, brood := len(members), min(s.crew.size(), 2)
	heirs, unused, rngs := slices.Clone(members), make([]int64, size), make([]random, size)
	for i := range members {
		unused[i], rngs[i] = r.grant(int64(brood)*maxChildhood), s.rng.fork()
	}
	s.crew.each(size, func(thread, i int) {
		st := s.crew.state(thread, rngs[i])
		for n := 0; n < brood && unused[i] > 0 && !r.stopped(); n++ {
			mate := (i + 1 + st.rng.below(size-1)) % size
			child := plan{cost: math.Inf(1)}
			unused[i] -= st.raise(r.budget, &heirs[i], &members[mate], min(unused[i], maxChildhood), &child)
			if child.cost < heirs[i].cost && !hasTwin(members, &child) {
				heirs[i] = child
			}
		}
	})
	for i := range heirs {
		r.refund(unused[i])
		s.offer(&heirs[i])
		if !hasTwin(members, &heirs[i]) {
			members[i] = heirs[i]
		}
	}
}

func hasTwin(members []plan, p *plan) bool {
	return slices.ContainsFunc(members, func(m plan) bool { return !better(m.cost, p.cost) && !better(p.cost, m.cost) })
}
