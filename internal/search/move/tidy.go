package move

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
)

// Tidy takes out the vehicles and visits that a plan can do without at no cost. Of plans that
// cost the same, the one with fewer vehicles is better, and then the one with fewer visits.
func (m *Mover) Tidy() {
	m.noHiring, m.preference = true, nil
	tries := tidyEffort / max(m.Size(), m.Used)
	if slices.ContainsFunc(m.Ranking, func(k *model.Kind) bool { return k.Courses != nil }) {
		tries /= m.Size() // a timetable makes each try about so much slower
	}
	for range tries {
		m.ruin(m.RandomOrder())
		m.concludeTidily()
	}
	days, slack := m.weakestDays()
	for _, d := range days[:min(len(days), mostAtOnce)] {
		// To save a fixed cost is the search's business. The others must have room or time for the work.
		if d.Kind.Fixed == 0 && mayDissolve(d) && (slack > 1-1e-9 || m.Reloading || len(m.Instance.LockedRoutes) > 0) && !m.stop.Load() {
			m.dissolve(d)
			m.concludeTidily()
		}
	}
	for order := range m.Orders {
		if visits := len(m.Deliveries[order].Routes); visits > 1 && visits <= longestDissolved && m.hasFreeVisit(order) && !m.stop.Load() {
			m.Withdraw(order)
			m.concludeTidily()
		}
	}
	m.noHiring = false
}

// hasFreeVisit reports whether one of an order's visits adds no cost, so that nothing
// has pressed the search to do without it.
func (m *Mover) hasFreeVisit(order int32) bool {
	return slices.ContainsFunc(m.Deliveries[order].Routes, func(r *plan.Route) bool {
		at, rate := r.Find(order), r.Kind.PerDistance
		return !plan.Better(rate*m.Arc(r.Previous(at), r.Visits[at+1].Node), rate*(r.Visits[at].Leg+r.Visits[at+1].Leg))
	})
}

// concludeTidily repairs a change, and keeps it if the plan is then cheaper, or no dearer
// and no less tidy.
func (m *Mover) concludeTidily() {
	keep := m.recreate(1e-13 * math.Abs(m.Cost))
	if keep && !plan.Better(m.Cost+m.Added()+m.Owed(), m.Cost) {
		vehicles, visits := m.Growth()
		keep = vehicles < 0 || vehicles == 0 && visits <= 0
	}
	m.conclude(keep)
}
