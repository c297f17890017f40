package search

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// worthBreeding reports whether a population does better than one long annealing.
// The iterations that this takes grow steeply with the orders.
func (s *solver) worthBreeding(iterations int64) bool {
	orders := float64(s.Size())
	if s.crew.size() > 1 && s.Size() < 2*minRegion {
		return true // too small to share among threads in any other way
	}
	least := leastToBreed
	if s.Reloading && s.MaxFixed > 0 {
		least = leastToBreedDays // a child seldom does with fewer vehicles than its mother
	}
	return s.Tabulated() && float64(iterations) >= max(breedingOnset*math.Pow(orders/200, onsetPower), least*orders)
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
			total += m.Cost
		}
		if total < lowest-s.Scale/2 {
			lowest, improved = total, r.done()
		}
	}
}

// found returns the first members, the best plan so far among them. A longer round
// gets more of them, and anneals each for longer.
func (s *solver) found(r round) (members []plan.Plan) {
	threads := s.crew.size()
	// A slow founding makes do with fewer.
	for !r.over() && (len(members) < 2 || r.progress() < (1+foundingShare)/2) {
		// The length of a round in time is only roughly known at first.
		size := max(min(int(membersPerRoot*math.Sqrt(float64(r.length())/float64(s.Size()))), mostMembers), fewestMembers, threads)
		if len(members) >= size {
			break
		}
		founders, runs, rngs := make([]plan.Plan, threads), make([]run, threads), make([]random.Source, threads)
		// Iterations count as done once granted, so the length must be read before any is.
		each := int64(float64(r.length())*foundingShare)/int64(size) + 1
		for i := range founders {
			runs[i], rngs[i] = run{schedule: founding, iterations: r.grant(each)}, s.rng.Fork()
		}
		// If more than one reported as it went, timing would decide between equal plans.
		runs[0].report = s.offer
		fallback := s.best.Tours
		s.crew.each(threads, func(thread, i int) {
			m := s.crew.mover(thread, rngs[i])
			m.Load(nil)
			if m.Repair(); m.Complete(func() bool { return false }) != nil {
				m.Resume(fallback)
			}
			m.Snapshot(&founders[i])
			s.anneal(m, runs[i], &founders[i])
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
func (s *solver) generation(r round, members []plan.Plan) {
	// Children take very different times, so with only one each, threads would often wait.
	size, brood := len(members), min(s.crew.size(), 2)
	heirs, unused, rngs := slices.Clone(members), make([]int64, size), make([]random.Source, size)
	for i := range members {
		unused[i], rngs[i] = r.grant(int64(brood)*maxChildhood), s.rng.Fork()
	}
	s.crew.each(size, func(thread, i int) {
		m := s.crew.mover(thread, rngs[i])
		for n := 0; n < brood && unused[i] > 0 && !r.stopped(); n++ {
			mate := (i + 1 + m.Rand.Below(size-1)) % size
			child := plan.Plan{Cost: math.Inf(1)}
			unused[i] -= s.raise(m, &heirs[i], &members[mate], min(unused[i], maxChildhood), &child)
			if child.Cost < heirs[i].Cost && !hasTwin(members, &child) {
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

// raise makes a child of two plans, and returns the iterations that it used. It
// works only where the child differs from its mother, and gives up early on one
// that lags far behind her. A child that cannot be completed is left as it was.
func (s *solver) raise(m *move.Mover, mother, father *plan.Plan, iterations int64, child *plan.Plan) (used int64) {
	tours, grafted := cross(s.Problem, &m.Rand, mother, father)
	if tours == nil {
		tours, grafted = mother.Tours, s.Near[m.RandomOrder()]
	}
	m.Load(tours)
	repaired := m.Repair()
	if m.Complete(s.budget.tries(&used, iterations)) != nil {
		return used
	}
	m.Snapshot(child)
	iterations = min(iterations-used, int64(perGrafted*(2*len(repaired)+len(grafted)+4)))
	focus, trial := slices.Concat(repaired, grafted), int64(childTrial*float64(iterations))
	s.anneal(m, run{schedule: settling, iterations: trial, focus: focus}, child)
	if trial > 0 && child.Cost > mother.Cost+childLag*s.Scale {
		return used + trial
	}
	s.anneal(m, run{schedule: growing, iterations: iterations - trial, focus: focus}, child)
	return used + iterations
}

func hasTwin(members []plan.Plan, p *plan.Plan) bool {
	return slices.ContainsFunc(members, func(m plan.Plan) bool { return !plan.Better(m.Cost, p.Cost) && !plan.Better(p.Cost, m.Cost) })
}
