package lkh

import (
	"context"
	"slices"
	"time"

	"github.com/splitroute/splitroute/vrp"
)

// improver hands LKH-3 a few neighbouring routes at a time, and keeps or drops
// what comes back. It makes no move of its own.
type improver struct {
	*solve
	routes []*route
	visits []int // by customer
	// busy routes are with LKH-3 now.
	busy map[*route]int
	// stalled counts the attempts since the last better plan.
	stalled int
	began   time.Time
}

// improve returns the routes as the search left them.
func (s *solve) improve(ctx context.Context, routes []*route) ([]*route, error) {
	im := &improver{solve: s, visits: make([]int, len(s.in.Customers)), busy: map[*route]int{}, began: time.Now()}
	im.replace(nil, routes)
	err := s.supervise(ctx, im.next)
	return im.routes, err
}

func (im *improver) next() (attempt, bool) {
	old, p := im.neighbourhood()
	if p == nil {
		return attempt{}, false
	}
	for _, r := range old {
		im.busy[r]++
	}
	p.noise = hottestNoise * im.heat()
	settings := []setting{{"SEED", im.seed()}, {"RUNS", 1}, {"MAX_TRIALS", trialsPerCall}, {"MOVE_TYPE", moveType}}
	if p.repair {
		// Making room may take a move whose first step is dearer.
		settings = append(settings, setting{"GAIN_CRITERION", "NO"})
	}
	var fresh []*route
	return attempt{
		run: func(ctx context.Context) error {
			trips, err := im.engine.call(ctx, p, nearPlaces, settings)
			fresh = im.newRoutes(trips)
			return err
		},
		finish: func(bool) {
			for _, r := range old {
				if im.busy[r]--; im.busy[r] == 0 {
					delete(im.busy, r)
				}
			}
			im.stalled++
			if len(fresh) > 0 && im.accepts(old, fresh) {
				im.replace(old, fresh)
				before := im.best
				if im.offer(im.routes, false); im.best < before {
					im.stalled = 0
				}
			}
		},
	}, true
}

// heat falls from 1 to 0 over the search. It follows the iterations where they are
// limited, so that the search repeats, and goes in cycles where nothing is.
func (im *improver) heat() float64 {
	switch {
	case im.options.IterationLimit > 0:
		return 1 - float64(im.started)/float64(im.options.IterationLimit)
	case im.options.TimeLimit > 0:
		return max(0, 1-float64(time.Since(im.began))/float64(im.options.TimeLimit))
	}
	return 1 - float64(im.started%endlessCycle)/endlessCycle
}

// accepts takes any step towards a feasible plan. Between plans equally near, it
// anneals: it takes a dearer one with a chance that falls with the heat.
func (im *improver) accepts(old, fresh []*route) bool {
	if slices.ContainsFunc(old, func(r *route) bool { return !slices.Contains(im.routes, r) }) || im.tooManyVisits(old, fresh) {
		return false
	}
	oldBroken, oldCost := tally(old)
	freshBroken, freshCost := tally(fresh)
	oldExcess, freshExcess := im.excess(0), im.excess(len(fresh)-len(old))
	if freshBroken != oldBroken {
		return freshBroken < oldBroken
	}
	if freshExcess != oldExcess {
		return freshExcess < oldExcess
	}
	arcs := 0
	for _, r := range old {
		arcs += len(r.visits) + 1
	}
	meanArc := (oldCost - float64(len(old)-oldBroken)*im.kind.FixedCost) / float64(arcs)
	return freshCost <= oldCost+hottestRise*im.heat()*meanArc*im.random.ExpFloat64()
}

// excess is the number of routes beyond the fleet, given so many more.
func (im *improver) excess(more int) int { return max(0, len(im.routes)+more-im.kind.Available()) }

func (im *improver) tooManyVisits(old, fresh []*route) bool {
	im.count(old, -1)
	im.count(fresh, 1)
	defer im.count(old, 1)
	defer im.count(fresh, -1)
	return slices.ContainsFunc(fresh, func(r *route) bool {
		return slices.ContainsFunc(r.visits, func(v vrp.Visit) bool {
			limit := im.in.Customers[v.Customer].MaxVisits
			return limit > 0 && im.visits[v.Customer] > limit
		})
	})
}

func (im *improver) count(routes []*route, change int) {
	for _, r := range routes {
		for _, v := range r.visits {
			im.visits[v.Customer] += change
		}
	}
}

// replace keeps each old route that came back unchanged, so that other attempts
// on it stay good.
func (im *improver) replace(old, fresh []*route) {
	im.count(old, -1)
	im.count(fresh, 1)
	im.routes = slices.DeleteFunc(im.routes, func(r *route) bool { return slices.Contains(old, r) })
	for _, r := range fresh {
		same := slices.IndexFunc(old, func(o *route) bool { return slices.Equal(o.visits, r.visits) })
		if same >= 0 {
			r, old = old[same], slices.Delete(slices.Clone(old), same, same+1)
		}
		im.routes = append(im.routes, r)
	}
}
