package search

import (
	"cmp"
	"slices"
)

// This file holds the moves of whole trips, which serving one order at a time never makes.

// shakeDays follows a ruin where routes belong to days.
func (s *state) shakeDays() {
	s.drawPreference()
	if len(s.touched) == 0 {
		return
	}
	r := s.touched[s.rng.below(len(s.touched))]
	switch {
	case s.rng.chance(clearDayChance) && r.day.active <= mostReshuffled:
		for _, trip := range r.day.trips {
			s.remove(trip, 0, len(trip.stops()))
		}
	case r.empty():
	case s.rng.chance(clearRouteChance / float64(len(r.stops()))):
		s.remove(r, 0, len(r.stops()))
	case s.rng.chance(reshuffleChance):
		s.reshuffle(r.day)
	case s.mixedFleet() && s.rng.chance(recastChance):
		s.recast(r)
	}
}

// reshuffle takes trips out of a day and a few others, and places each where it adds
// least. Taking all of a day's trips is how a vehicle is saved or changed for another.
func (s *state) reshuffle(d *day) {
	s.loose = s.loose[:0]
	s.loosen(d)
	for others := s.rng.below(mostReshuffledDays); others > 0; others-- {
		s.loosen(s.days[s.rng.below(len(s.days))])
	}
	shuffle(&s.rng, s.loose)
	if s.rng.chance(longestFirstChance) {
		slices.SortStableFunc(s.loose, func(a, b *route) int { return cmp.Compare(b.busy, a.busy) })
	}
	s.placeLoose()
}

// loosen unhitches all of a day's trips, or some.
func (s *state) loosen(d *day) {
	if d.active == 0 {
		return
	}
	s.settle(d)
	share := min(1, mostReshuffled/float64(d.active))
	if !s.rng.chance(wholeDayChance) {
		share /= 2
	}
	for _, r := range slices.Backward(d.trips) {
		if !r.empty() && s.rng.chance(share) {
			s.unhitch(r)
			s.loose = append(s.loose, r)
		}
	}
}

// placeLoose places each loose trip, and queues the orders of one that fits nowhere.
func (s *state) placeLoose() {
	for _, r := range s.loose {
		if !s.place(r, anyType) {
			s.hitch(r, s.openDay(r.kind), 0)
			s.remove(r, 0, len(r.stops()))
		}
	}
	s.loose = s.loose[:0]
}

// recast moves a trip to another type of vehicle, less what that
// cannot take. The repair may then fill a larger vehicle, or do without what a
// smaller one left.
func (s *state) recast(r *route) {
	k := &s.kinds[s.rng.below(len(s.kinds))]
	if k.vehicleType == r.kind.vehicleType {
		return
	}
	for !r.empty() && !s.carries(k, r) {
		s.remove(r, s.rng.below(len(r.stops())), 1)
	}
	if r.empty() {
		return
	}
	s.unhitch(r)
	if !s.place(r, k.vehicleType) {
		s.loose = append(s.loose[:0], r)
		s.placeLoose()
	}
}

// refitDays moves each touched trip to where it now adds least.
func (s *state) refitDays() {
	for _, r := range s.touched {
		if !r.empty() && r.day != nil {
			d, slot := r.day, slices.Index(r.day.trips, r)
			s.unhitch(r)
			if !s.place(r, anyType) {
				s.hitch(r, d, slot)
			}
		}
	}
}
