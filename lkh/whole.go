package lkh

import (
	"cmp"
	"context"
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// endless is a count of runs or trials that no solve reaches, and a C int holds.
const endless = 1_000_000_000

// solveWhole is the paper's method: all pieces as one problem, under SPECIAL. The
// constructed trips only stand by as a plan, unless they come from the caller's.
func (s *solve) solveWhole(ctx context.Context, trips [][]vrp.Visit) error {
	// LKH-3 needs a number of vehicles, and each one it is given slows it down.
	spare := 2 + len(trips)/10
	p := newProblem(s.model, trips, len(trips)+spare)
	if len(s.options.Initial) == 0 {
		p.start = nil
	}
	if !math.IsInf(s.best, 1) {
		p.ceiling = s.best
	}
	threads, counted := max(s.options.Threads, 1), s.options.IterationLimit > 0
	wanted := cmp.Or(s.options.IterationLimit, int64(threads))
	return s.supervise(ctx, func() (attempt, bool) {
		if s.started >= wanted {
			return attempt{}, false
		}
		settings := s.engine.parameters.settings(s.seed(), counted)
		var best []*route
		least := math.Inf(1)
		keep := func(trips [][]vrp.Visit) {
			routes := s.newRoutes(trips)
			if broken, cost := tally(routes); broken == 0 && cost < least {
				best, least = routes, cost
				if !counted || threads == 1 { // else a race would decide between equal plans
					s.offer(routes, false)
				}
			}
		}
		return attempt{
			run: func(ctx context.Context) error { return s.engine.stream(ctx, p, settings, keep) },
			finish: func(failed bool) {
				if best != nil {
					s.offer(best, false)
					s.proven = s.proven || ctx.Err() != nil // it worked until the solve stopped it
				}
				if failed && !counted {
					wanted++
				}
			},
		}, true
	})
}

func (p Parameters) settings(seed int, counted bool) []setting {
	const papersRuns, trials = 10, 10_000
	runs := endless
	if counted {
		runs = papersRuns
	}
	settings := []setting{{"SEED", seed}, {"RUNS", cmp.Or(p.Runs, runs)}, {"MAX_TRIALS", cmp.Or(p.MaxTrials, trials)}}
	if p.MaxCandidates > 0 {
		settings = append(settings, setting{"MAX_CANDIDATES", p.MaxCandidates})
	}
	if p.PopulationSize != nil {
		settings = append(settings, setting{"POPULATION_SIZE", *p.PopulationSize})
	}
	if p.Subgradient != nil {
		settings = append(settings, setting{"SUBGRADIENT", yesOrNo(*p.Subgradient)})
	}
	return settings
}
