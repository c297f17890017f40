package move

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// Thin does without a share of the vehicles, those that do least for their cost. Annealing
// takes on a vehicle far more easily than it frees one. Their orders crowd the others, for a
// penalty, and where that cannot be put right the rising penalties take a vehicle on again.
func (m *Mover) Thin(share float64) {
	m.noHiring, m.preference = true, nil
	days, slack := m.weakestDays()
	days = slices.DeleteFunc(days, func(d *plan.Day) bool { return !d.Kind.WorthFreeing() })
	for _, d := range days[:int(math.Ceil(share*float64(len(days))))] {
		if slack < 1 || m.stop.Load() {
			break
		}
		if m.dissolve(d); m.conclude(m.recreate(math.MaxFloat32)) {
			slack--
		}
	}
	m.noHiring = false
}

// weakestDays ranks the days that could be dissolved, with chance having a say. It also
// returns how many vehicles' worth is not in use on all days together.
func (m *Mover) weakestDays() (days []*plan.Day, slack float64) {
	worth := map[*plan.Day]float64{}
	for _, d := range m.Days {
		if d.Active == 0 {
			continue
		}
		use, cost := m.Use(d)
		if slack += 1 - use; mayDissolve(d) {
			load := 0.0
			for _, r := range d.Trips {
				load += float64(r.Load.Units)
			}
			worth[d], days = load/cost*(1+m.Rand.Float()), append(days, d)
		}
	}
	slices.SortStableFunc(days, func(a, b *plan.Day) int { return cmp.Compare(worth[a], worth[b]) })
	return days, slack
}

func mayDissolve(d *plan.Day) bool {
	return d.Active > 0 && !d.Kind.Locked() && d.Active <= longestDissolved && len(d.Trips[0].Stops()) <= longestDissolved
}

// dissolve frees a vehicle, by moving its trips to others or queueing their orders.
func (m *Mover) dissolve(d *plan.Day) {
	for _, r := range slices.Backward(d.Trips) {
		m.Detach(r)
		m.loose = append(m.loose, r)
	}
	m.placeLoose()
}
