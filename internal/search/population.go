package search

import (
	"math"
	"slices"
)

var founding = schedule{hot: foundingHeat, cold: coldest, pressure: pressure{byLoad: 1}}

// worthBreeding reports whether a population does better than one long annealing.
// The iterations that this takes grow steeply with the orders.
func (s *solver) worthBreeding(iterations int64) bool {
	orders := float64(s.size())
	if s.crew.size() > 1 && orders < 2*minRegion {
		return true // too small to share among threads in any other way
	}
	return s.from != nil && float64(iterations) >= max(breedingOnset*math.Pow(orders/200, 4), 300*orders)
}

// breed anneals founders from scratch, then makes children, until the round is
// over or the population has stood still for twice as long as it improved.
func (s *solver) breed(r round) {
	members := s.found(r)
	lowest, improved := math.Inf(1), r.done()
	for !r.over() && r.done() < 3*improved {
		s.generation(r, members)
		total := 0.0
		for _, m := range members {
			total += m.cost
		}
		if total < lowest-s.scale/2 {
			lowest, improved = total, r.done()
		}
	}
}

// found returns the first members, the best plan so far among them. A longer round
// gets more of them, and anneals each for longer.
func (s *solver) found(r round) (members []plan) {
	threads := s.crew.size()
	size := max(min(int(membersPerRoot*math.Sqrt(float64(r.length())/float64(s.size()))), 200), 4, threads)
	for len(members) < size && !r.over() && (len(members) < 2 || r.progress() < 1.5*foundingShare) {
		founders, runs, rngs := make([]plan, threads), make([]run, threads), make([]random, threads)
		for i := range founders {
			iterations := r.grant(int64(float64(r.length())*foundingShare)/int64(size) + 1)
			runs[i], rngs[i] = run{schedule: founding, iterations: iterations}, s.rng.fork()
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

// generation gives each member a child or two, which replace it if better. A child
// is mostly its mother, so the members stay different.
func (s *solver) generation(r round, members []plan) {
	// Children take very different times, so with only one each, threads would often wait.
	size := len(members)
	count := size * min(s.crew.size(), 2)
	children, unused, rngs := make([]plan, count), make([]int64, count), make([]random, count)
	for i := range children {
		children[i].cost, unused[i], rngs[i] = math.Inf(1), r.grant(maxChildhood), s.rng.fork()
	}
	s.crew.each(count, func(thread, i int) {
		if unused[i] > 0 && !r.stopped() {
			st := s.crew.state(thread, rngs[i])
			mate := (i + 1 + st.rng.below(size-1)) % size
			unused[i] -= st.raise(r.budget, &members[i%size], &members[mate], unused[i], &children[i])
		}
	})
	for i := range children {
		r.refund(unused[i])
		child := &children[i]
		s.offer(child)
		if child.cost < members[i%size].cost && !hasTwin(members, child) {
			members[i%size] = *child
		}
	}
}

func hasTwin(members []plan, p *plan) bool {
	return slices.ContainsFunc(members, func(m plan) bool { return !better(m.cost, p.cost) && !better(p.cost, m.cost) })
}
