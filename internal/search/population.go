package search

import (
	"math"
	"slices"
)

// breed spends a round on a population: it anneals founders from scratch, then
// makes children, each of which may replace its first parent.
func (s *solver) breed(r round) {
	members := s.found(r)
	lowest, improved := math.Inf(1), r.done()
	for !r.over() && float64(r.done()-improved) < stall*float64(improved) {
		s.generation(r, members)
		total := 0.0
		for _, m := range members {
			total += m.cost
		}
		if total < lowest-stallGain*s.scale {
			lowest, improved = total, r.done()
		}
	}
}

func (s *solver) found(r round) (members []plan) {
	threads := s.crew.size()
	size := max(int(popBase*math.Pow(float64(r.length())/float64(s.size())/10000, popExp)), 4, threads)
	size = min(size, 200)
	for len(members) < size && !r.over() && (len(members) < 2 || r.progress() < 1.5*foundingShare) {
		founders, runs, rngs := make([]plan, threads), make([]run, threads), make([]random, threads)
		for i := range founders {
			runs[i], rngs[i] = run{iterations: r.grant(int64(float64(r.length())*foundingShare)/int64(size) + 1), hot: hot, cold: foundCold, soft0: 1, soft1: -0.6}, s.rng.fork()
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
		st := s.crew.state(thread, rngs[i])
		mate := (i + 1 + st.rng.below(max(count-1, 1))) % count
		if iterations[i] > 0 && !r.stopped() {
			iterations[i] -= st.raise(r.budget, &members[i], &members[mate], iterations[i], &children[i])
		}
	})
	for i := range children {
		r.granted -= iterations[i]
		child := &children[i]
		s.offer(child)
		twin := slices.ContainsFunc(members, func(m plan) bool { return !better(m.cost, child.cost) && !better(child.cost, m.cost) })
		if child.cost < members[i].cost && !twin {
			members[i] = *child
		}
	}
}

// raise makes a child of two plans, and returns the iterations that it used. A child
// that cannot be completed stays at infinite cost.
func (s *state) raise(b *budget, mother, father *plan, iterations int64, child *plan) int64 {
	tours, focus := s.cross(mother, father)
	heat := warm
	if tours == nil {
		tours, focus, heat = mother.tours, s.near[s.randomOrder()], mutateT
	}
	short := s.rebuild(b, tours)
	used, missing := s.complete(b, short, iterations)
	if missing != nil {
		s.insist()
		return used
	}
	for range int(seamWeight) {
		focus = append(slices.Clip(focus), s.repaired...)
	}
	s.snapshot(child)
	iterations = min(iterations-used, int64(perFocus*float64(len(s.repaired)+(len(focus)-int(seamWeight)*len(s.repaired))/2+2)))
	first := int64(float64(iterations) * raceShare)
	s.anneal(b, run{iterations: first, hot: childCold, cold: childCold, focus: focus}, child)
	if first > 0 && child.cost > mother.cost+raceMargin*s.scale {
		return used + first
	}
	s.anneal(b, run{iterations: iterations - first, hot: heat, cold: childCold, focus: focus}, child)
	return used + iterations
}
