package search

import (
	"time"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/vrp"
)

// solver plans one solve and keeps its best plan.
type solver struct {
	*model.Problem
	crew   crew
	budget *budget
	rng    random.Source
	// penalties are those at the start of a run.
	penalties plan.Prices
	// tidier is a mover of its own, since plans are offered while the others search.
	tidier *move.Mover

	best      plan.Plan
	reported  float64
	searching bool
	improved  func(vrp.Incumbent)
}

func (s *solver) deliverNothing() error {
	nothing, missing := plan.Plan{}, map[int32]int64{}
	for order := range s.Orders {
		if n := &s.Nodes[order]; n.MayBeLeft() {
			nothing.Cost += n.Penalty * float64(n.Demand)
		} else {
			missing[order] = n.Demand
		}
	}
	if len(missing) > 0 {
		return &vrp.NoPlanError{Unplanned: plan.Shortfalls(s.Problem, missing)}
	}
	s.report(&nothing)
	return nil
}

// construct finds the first plan, however long that takes.
func (s *solver) construct(initial []vrp.Route) error {
	m, used := s.crew.mover(0, s.rng.Fork()), int64(0)
	if len(initial) > 0 {
		m.Load(plan.ToursOf(s.Problem, initial))
	} else {
		m.Construct()
	}
	m.Repair()
	if missing := m.Complete(s.budget.tries(&used, s.budget.limit)); missing != nil {
		return &vrp.NoPlanError{Unplanned: plan.Shortfalls(s.Problem, missing)}
	}
	s.budget.restart(used)
	first := snapshot(m)
	s.offer(&first)
	s.calibrate(&first)
	s.searching = true
	return nil
}

// improve searches until the budget is spent. A short, gentle round gives a good plan early
// and measures the speed. Annealing shows nothing until it has cooled, so it too goes in
// rounds, each longer than the last and starting from the best plan.
func (s *solver) improve(stallLimit time.Duration) {
	b := s.budget
	s.cool(b.round(min(gentleRound*int64(s.Size()), b.limit/gentleOneIn+1)), gentle)
	for !b.spent() && s.best.Cost > 0 {
		if r := b.nextRound(stallLimit); s.worthBreeding(r.length()) {
			s.breed(r)
		} else {
			size := float64(s.Size())
			r = r.opening(firstRound*size, min(max(size/100, leastGrowth), mostGrowth))
			s.cool(r, thorough(float64(r.length())/size))
		}
	}
}

// offer keeps a plan if it is the best so far, and tells the caller. Only a cheaper plan
// is ever reported, so each is tidied first.
func (s *solver) offer(p *plan.Plan) {
	if !plan.Better(p.Cost, s.best.Cost) || p.Breached {
		return
	}
	s.best = p.Clone()
	if s.tidier == nil {
		s.tidier = move.New(s.Problem, &s.budget.overdue)
	}
	s.tidier.Resume(p.Tours)
	s.tidier.Tidy()
	s.report(new(snapshot(s.tidier)))
}

func (s *solver) report(p *plan.Plan) {
	if solution := plan.Solution(s.Problem, p); plan.Better(solution.Cost, s.reported) {
		s.reported = solution.Cost
		s.improved(vrp.Incumbent{Solution: solution, Constructed: !s.searching, OverPieces: s.Pieces})
	}
}
