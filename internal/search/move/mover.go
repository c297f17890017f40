// Package move changes a plan. Its main move ruins a few neighbouring routes and
// recreates them, while load flows between routes that share an order.
package move

import (
	"sync/atomic"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// Mover makes moves on a plan, for one thread.
type Mover struct {
	plan.State
	// stop, once set, makes every move give up.
	stop *atomic.Bool
	repair
	// Advancing one of these clocks clears the mark of that name on every route.
	listed, seen uint64

	nearby   [mostAtOnce]*plan.Route
	carried  []model.Visit
	loose    []*plan.Route
	linked   []linked
	standIns []share
}

// share is an order on one of its routes.
type share struct {
	route *plan.Route
	order int32
}

// New returns a mover with an empty plan. Its moves end soon after stop is set.
func New(p *model.Problem, stop *atomic.Bool) *Mover { return &Mover{State: plan.New(p), stop: stop} }

// Step tries one change around an order, and keeps it unless it adds more than a
// tolerance. Drawing the tolerance first lets a repair stop as soon as it is lost.
func (m *Mover) Step(centre int32, tolerance float64) bool {
	return m.conclude(m.change(centre, tolerance))
}

func (m *Mover) conclude(keep bool) bool {
	if m.barred = (share{}); keep {
		m.Commit()
	} else {
		m.Undo()
	}
	return keep
}

// change reports whether its outcome is within the limit.
func (m *Mover) change(centre int32, limit float64) bool {
	if routes := m.Deliveries[centre].Routes; m.Reloading && len(routes) > 0 && m.Rand.Chance(tripsOnlyChance) {
		m.reshuffle(random.Pick(&m.Rand, routes).Day)
		return m.recreate(limit)
	}
	m.ruin(centre)
	if m.MaxFixed > 0 || m.MixedFleet() || m.Optional || m.Reloading {
		m.shakeFleet()
	}
	if m.Rand.Chance(m.wanderRate()) {
		return m.wander(centre, limit)
	}
	return m.recreate(limit)
}

// mend removes visits until every touched day can be driven, or is worth its penalties.
func (m *Mover) mend() {
	for _, d := range m.TouchedDays {
		for r, at := m.Fault(d); r != nil && !m.stop.Load(); r, at = m.Fault(d) {
			m.Remove(r, at, at+1)
		}
	}
}

func (m *Mover) clear(r *plan.Route) { m.Remove(r, 0, len(r.Stops())) }
