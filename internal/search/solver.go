package search

import (
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// solver plans one solve and keeps its best plan.
type solver struct {
	*problem
	crew   crew
	budget *budget
	rng    random
	direct []vrp.Route
	// tidier is a state of its own, since plans are offered while the others search.
	tidier *state

	best      plan
	reported  float64
	searching bool
	improved  func(vrp.Incumbent)
}

func (s *solver) deliverNothing() error {
	nothing, missing := plan{}, map[int32]int64{}
	for order := s.first; int(order) < len(s.nodes); order++ {
		if n := &s.nodes[order]; n.mayBeLeft() {
			nothing.cost += n.penalty * float64(n.demand)
		} else {
			missing[order] = n.demand
		}
	}
	if len(missing) > 0 {
		return &vrp.NoPlanError{Unplanned: s.shortfalls(missing)}
	}
	s.report(&nothing)
	return nil
}

// construct finds the first plan, however long that takes.
func (s *solver) construct(initial []vrp.Route) error {
	var tours []tour
	if len(initial) > 0 {
		tours = s.tours(initial, s.direct)
	} else {
		tours = s.savings()
	}
	st := s.crew.state(0, s.rng.fork())
	used, missing := st.complete(s.budget, st.rebuild(s.budget, tours), s.budget.limit)
	if missing != nil {
		return &vrp.NoPlanError{Unplanned: s.shortfalls(missing)}
	}
	s.budget.restart(used)
	var first plan
	st.snapshot(&first)
	s.offer(&first)
	if s.timed {
		legs := timedLegs
		if s.daily {
			legs = dayLegs
		}
		s.scale = max(s.scale, legs*first.meanLeg()*s.arcWorth())
	}
	s.searching = true
	s.tariff = s.tariffFor(&first)
	return nil
}

// improve searches in rounds. A short, gentle one gives a good plan early and
// measures the speed. Annealing shows nothing until it has cooled, so it too goes in
// rounds, each longer than the last and starting from the best plan.
func (s *solver) improve(stallLimit time.Duration) {
	b := s.budget
	s.cool(b.round(min(gentleRound*int64(s.size()), b.limit/gentleOneIn+1)), gentle)
	for !b.spent() && s.best.cost > 0 {
		if r := b.nextRound(stallLimit); s.worthBreeding(r.length()) {
			s.breed(r)
		} else {
			r = r.opening(int64(firstRound * float64(s.size())))
			s.cool(r, s.thorough(float64(r.length())/float64(s.size())))
		}
	}
}

// offer keeps a plan if it is the best so far, and tells the caller.
func (s *solver) offer(p *plan) {
	if !better(p.cost, s.best.cost) || p.breached {
		return
	}
	s.best = p.clone()
	if s.tidier == nil {
		s.tidier = newState(s.problem)
	}
	s.report(new(s.tidier.tidied(p)))
}

func (s *solver) report(p *plan) {
	if solution := s.solution(p, s.direct); better(solution.Cost, s.reported) {
		s.reported = solution.Cost
		s.improved(vrp.Incumbent{Solution: solution, Constructed: !s.searching, OverPieces: s.pieces})
	}
}
