package search

import "slices"

// day is one vehicle and its trips, as the search changes them.
type day struct {
	kind *kind
	roster
	// saved is what undo restores. It is valid while the day is touched.
	saved   roster
	touched bool

	// settled says that the totals, and the roster's timeCost and use, are up to date.
	settled bool
	totals
}

type roster struct {
	// trips are in the order driven. One that is emptied keeps its place until commit.
	trips  []*route
	active int // trips that are not empty
	// timeCost is the part of the state's cost that pays for the day's duration.
	timeCost float64
	// use, from 0 to 1, is how much of the vehicle the trips take up.
	use float64
	// reviewed is the duration by a timetable, or 0 if the trips have changed since.
	reviewed float64
}

// garage holds a state's days.
type garage struct {
	// days are those opened since the last load. Earlier ones wait in its spare
	// capacity, out of sight, so that they have no effect on the search.
	days     []*day
	idleDays []*day // those without trips that are not touched
	// unused holds, by kind, a day without trips for trying out a new vehicle.
	unused []day
}

// workbench is the scratch space of the work on days.
type workbench struct {
	timetable
	drafted  [][]visit
	edited   []visit
	sketched route
	scales   []float64

	trials     []trial // by vehicle type
	tried      []*trial
	trialRound uint64
	sample     []*day
	// loose holds the trips that are between days.
	loose []*route

	transfers []transfer
	leftAt    [maxTransferChain + 1][]float64 // by the links still to go
}

// openDay returns a day without trips. It takes up a vehicle once it has a visit.
func (s *state) openDay(k *kind) *day {
	if len(s.idleDays) == 0 {
		s.days = slices.Grow(s.days, 1)[:len(s.days)+1]
		newest := &s.days[len(s.days)-1]
		if *newest == nil {
			*newest = &day{}
		}
		s.idleDays = append(s.idleDays, *newest)
	}
	d := s.idleDays[len(s.idleDays)-1]
	s.idleDays, d.kind = s.idleDays[:len(s.idleDays)-1], k
	s.touchDay(d)
	return d
}

// openTrip returns an empty route at a place in a day.
func (s *state) openTrip(d *day, slot int) *route {
	r := s.openRoute(d.kind)
	s.touchDay(d)
	r.day, d.trips = d, slices.Insert(d.trips, slot, r)
	return r
}

// unhitch takes a trip out of its day. It must be hitched again before any other change to it.
func (s *state) unhitch(r *route) {
	s.touch(r)
	s.occupy(r, -1)
	d := r.day
	at := slices.Index(d.trips, r)
	d.trips, r.day = slices.Delete(d.trips, at, at+1), nil
}

// hitch puts a trip at a place in a day.
func (s *state) hitch(r *route, d *day, slot int) {
	s.touchDay(d)
	r.day, d.trips = d, slices.Insert(d.trips, slot, r)
	s.convert(r, d.kind)
	s.occupy(r, 1)
}

// realDay returns the day itself or, for one that only tries out a vehicle, a real one.
func (s *state) realDay(d *day) *day {
	if d == &s.unused[d.kind.index] {
		return s.openDay(d.kind)
	}
	return d
}

// touchDay is called before each change to a day or its trips.
func (s *state) touchDay(d *day) {
	d.settled = false
	if !d.touched {
		buffer := d.saved.trips[:0]
		d.touched, d.saved = true, d.roster
		d.saved.trips = append(buffer, d.trips...) //nolint:gocritic // The copy reuses the last one's memory.
		s.touchedDays = append(s.touchedDays, d)
	}
	d.reviewed = 0
}

func (s *state) commitDays() {
	for _, d := range s.touchedDays {
		if d.active < len(d.trips) {
			d.trips, d.settled = slices.DeleteFunc(d.trips, (*route).empty), false
		}
		d.touched = false
		if d.active == 0 {
			d.timeCost, d.use = 0, 0
			s.idleDays = append(s.idleDays, d)
		}
	}
	s.touchedDays = s.touchedDays[:0]
}

func (s *state) undoDays() {
	for _, d := range s.touchedDays {
		d.roster, d.saved, d.settled = d.saved, d.roster, false
	}
}

// clearDays forgets all days, whose routes are being cleared too.
func (s *state) clearDays() {
	for _, d := range s.days {
		d.roster = roster{trips: d.trips[:0]}
	}
	s.days, s.idleDays = s.days[:0], s.idleDays[:0]
}

// someDays returns the days to try for a trip: all if they are few, or else those
// just changed and a run of others. Some may be empty.
func (s *state) someDays() []*day {
	if len(s.days) <= daysTried || s.completing && len(s.days) <= daysTriedAtFirst {
		return s.days
	}
	first := s.rng.below(len(s.days))
	s.sample = append(s.sample[:0], s.touchedDays[max(0, len(s.touchedDays)-daysTried):]...)
	for i := range daysTried {
		if d := s.days[(first+i)%len(s.days)]; !d.touched {
			s.sample = append(s.sample, d)
		}
	}
	return s.sample
}
