package move

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// This file holds the moves of whole trips, which serving one order at a time never makes.

// shakeFleet follows a ruin where vehicles differ, reload, or may not be worth using.
func (m *Mover) shakeFleet() {
	// The cheapest vehicle for one order is often too small for those that follow.
	if m.preference = nil; m.MixedFleet() && m.Rand.Coin() {
		m.preference = m.Ranking[m.Rand.Below(len(m.Ranking)):]
	}
	if len(m.Touched) == 0 {
		return
	}
	switch r := random.Pick(&m.Rand, m.Touched); {
	case r.Empty():
	case m.Rand.Chance(clearRouteChance / float64(len(r.Stops()))):
		m.clear(r)
	case m.Reloading && m.Rand.Chance(reshuffleChance):
		m.reshuffle(r.Day)
	case m.MixedFleet() && m.Rand.Chance(recastChance):
		m.recast(r, random.Pick(&m.Rand, m.Ranking))
	}
}

// reshuffle takes trips out of a day and a few others, and places each where it adds
// least. Taking all of a day's trips is how a vehicle is saved or changed for another.
func (m *Mover) reshuffle(d *plan.Day) {
	m.loosen(d)
	for others := m.Rand.Below(mostReshuffledDays); others > 0; others-- {
		m.loosen(random.Pick(&m.Rand, m.Days))
	}
	if random.Shuffle(&m.Rand, m.loose); m.Rand.Coin() { // the longest first packs best
		slices.SortStableFunc(m.loose, func(a, b *plan.Route) int { return cmp.Compare(b.Length(), a.Length()) })
	}
	m.placeLoose()
}

// loosen detaches all of a day's trips, or some.
func (m *Mover) loosen(d *plan.Day) {
	share := min(1, float64(mostReshuffled)/float64(max(d.Active, 1)))
	if !m.Rand.Chance(wholeDayChance) {
		share /= 2
	}
	for _, r := range slices.Backward(d.Trips) {
		if !r.Empty() && m.Rand.Chance(share) {
			m.Detach(r)
			m.loose = append(m.loose, r)
		}
	}
}

// placeLoose places each loose trip, and queues the orders of one that fits nowhere.
func (m *Mover) placeLoose() {
	for _, r := range m.loose {
		if !m.place(r, plan.AnyType) {
			m.Attach(r, plan.Slot{Day: m.OpenDay(r.Kind)})
			m.clear(r)
		}
	}
	m.loose = m.loose[:0]
}

// place attaches a loose trip where it adds least, and reports whether it fits anywhere.
func (m *Mover) place(r *plan.Route, vehicleType int) bool {
	slot := m.BestSlot(r, m.fleet(vehicleType))
	if slot.Day != nil {
		m.Attach(r, slot)
	}
	return slot.Day != nil
}

// recast moves a trip to another type of vehicle, less what that cannot take, if need be in
// exchange for a ruined trip. The repair may then fill a larger vehicle, or do without what a
// smaller one left.
func (m *Mover) recast(r *plan.Route, k *model.Kind) {
	if k.Type == r.Kind.Type {
		return
	}
	at := slices.IndexFunc(m.Touched, func(other *plan.Route) bool { return other.Kind.Type == k.Type && !other.Empty() })
	if at >= 0 && (m.Spare[k.Index] == 0 || m.Reloading && m.Rand.Coin()) {
		other := m.Touched[at]
		m.trim(other, r.Kind)
		if m.trim(r, k); !r.Empty() && !other.Empty() {
			mine, theirs := m.Detach(r), m.Detach(other)
			m.Attach(r, theirs)
			m.Attach(other, mine)
		}
		return
	}
	if m.Spare[k.Index] == 0 && k.MaxTrips == 1 {
		return
	}
	if m.trim(r, k); !r.Empty() {
		if from := m.Detach(r); !m.place(r, k.Type) {
			m.Attach(r, from)
		}
	}
}

// trim removes visits until a kind of vehicle can carry a trip.
func (m *Mover) trim(r *plan.Route, k *model.Kind) {
	m.dismiss(r, k)
	for !r.Empty() && !m.Carries(k, r) {
		at := m.Rand.Below(len(r.Stops()))
		m.Remove(r, at, at+1)
	}
}

// dismiss removes the visits for which a kind of vehicle lacks the skills.
func (m *Mover) dismiss(r *plan.Route, k *model.Kind) {
	for at := len(r.Stops()) - 1; at >= 0 && m.Skilled; at-- {
		if !m.Admits(k, r.Visits[at].Node) {
			m.Remove(r, at, at+1)
		}
	}
}

// refit gives each touched trip the cheapest spare vehicle. Where vehicles reload, that does not pay.
func (m *Mover) refit() {
	if !m.MixedFleet() || m.Reloading {
		return
	}
	for _, r := range m.Touched {
		if !r.Empty() && m.SuitsSpare(r) && !m.stop.Load() {
			if from := m.Detach(r); !m.place(r, plan.AnyType) {
				m.Attach(r, from)
			}
		}
	}
}
