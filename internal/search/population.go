package search

import (
	"math"
	"slices"
)

// breed spends a round on a population: it anneals founders from scratch, then
// makes children, each of which may replace its first parent.
func (s *solver) breed(r round) {
	members := s.found(r)
	for !r.over() {
		s.generation(r, members)
	}
}

func (s *solver) found(r round) (members []plan) {
	threads := s.crew.size()
	size := max(int(popBase*math.Pow(float64(r.length())/float64(s.size())/10000, popExp)), 4, threads)
	size = min(size, 200)
	for len(members) < size && !r.over() && (len(members) < 2 || r.progress() < 1.5*foundingShare) {
		founders, runs, rngs := make([]plan, threads), make([]run, threads), make([]random, threads)
		for i := range founders {
			runs[i], rngs[i] = run{iterations: r.grant(int64(float64(r.length())*foundingShare)/int64(size) + 1), hot: hot, cold: foundCold}, s.rng.fork()
		}
		runs[0].report = s.offer
		fallback := s.best
		s.crew.each(threads, func(thread, i int) {
			st := s.crew.state(thread, rngs[i])
			if len(st.rebuild(r.budget, nil)) > 0 {
				st.insist()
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
	if !slices.ContainsFunc(members, func(m plan) bool { return !better(s.best.cost, m.cost) }) {
		members = append(members, s.best)
	}
	return members
}

func (s *solver) generation(r round, members []plan) {
	count := len(members)
	children, iterations, rngs := make([]plan, count), make([]int64, count), make([]random, count)
	for i := range children {
		iterations[i], rngs[i] = r.grant(int64(childIterations)), s.rng.fork()
	}
	s.crew.each(count, func(thread, i int) {
		children[i].cost = math.Inf(1)
		if iterations[i] == 0 || r.stopped() {
			return
		}
		st := s.crew.state(thread, rngs[i])
		mate := (i + 1 + st.rng.below(max(count-1, 1))) % count
		st.raise(r.budget, &members[i], &members[mate], iterations[i], &children[i])
	})
	for i := range children {
		child := &children[i]
		s.offer(child)
		twin := slices.ContainsFunc(members, func(m plan) bool { return !better(m.cost, child.cost) && !better(child.cost, m.cost) })
		if child.cost < members[i].cost && !twin {
			members[i] = *child
		}
	}
}

// raise makes a child of two plans, and leaves it at infinite cost if it cannot be completed.
func (s *state) raise(b *budget, mother, father *plan, iterations int64, child *plan) {
	used, missing := s.complete(b, s.rebuild(b, s.graft(mother, father)), iterations)
	if missing != nil {
		s.insist()
		return
	}
	s.snapshot(child)
	s.anneal(b, run{iterations: iterations - used, hot: warm, cold: childCold}, child)
}
