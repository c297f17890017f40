package search

// Taking a visit out can break a route, where the direct arc is missing or slower
// than the detour was. So can the moves that carry visits from route to route.

// mendAll removes visits until every touched route can be driven.
func (s *state) mendAll() {
	if s.daily {
		for _, d := range s.touchedDays {
			s.mendDay(d)
		}
		return
	}
	for _, r := range s.touched {
		s.mend(r)
	}
}

// strict reports whether a route can break a rule for which there is no fine.
func (s *state) strict() bool { return s.timed && s.fines.time == 0 || s.sparse || s.skilled }

// mend removes visits until the route, and its day if it has one, can be driven.
func (s *state) mend(r *route) {
	if r.day != nil {
		s.mendDay(r.day)
		return
	}
	for s.strict() && !r.empty() {
		at := s.firstFault(r.kind, r.stops(), s.fines.time == 0)
		if at < 0 {
			return
		}
		s.remove(r, min(at, len(r.stops())-1), 1)
	}
}

func (s *state) mendDay(d *day) {
	for r, at := s.dayFault(d); r != nil; r, at = s.dayFault(d) {
		s.remove(r, min(at, len(r.stops())-1), 1)
	}
}

// dayFault returns a visit to blame for a rule that a day breaks, or a nil route.
func (s *state) dayFault(d *day) (*route, int) {
	s.settle(d)
	for _, r := range d.trips {
		if r.touched && !r.empty() {
			if at := s.tripFault(r); at >= 0 {
				return r, at
			}
		}
	}
	if k := d.kind; d.active == 0 || d.onTime && d.active <= k.maxTrips && d.distance <= k.maxDistance && d.stopCount <= k.maxStops {
		return nil, 0
	}
	for slot, r := range d.trips {
		if d.slots[slot+1].before == late && !r.empty() {
			loaded, at := d.slots[slot].before.then(0, r.loading), 0
			for at < len(r.stops()) && loaded.then(0, r.gaps[at+1].before) != late {
				at++
			}
			return r, at
		}
	}
	// The day as a whole is at fault, so any visit will do.
	for {
		if r := d.trips[s.rng.below(len(d.trips))]; !r.empty() {
			return r, s.rng.below(len(r.stops()))
		}
	}
}

// tripFault returns the position of a visit to blame for a rule that a scheduled
// trip breaks by itself, or -1.
func (s *state) tripFault(r *route) int {
	for at, v := range r.visits {
		isOrder := v.node >= s.first
		if v.leg == s.blocked || isOrder && (!s.admits(r.kind, v.node) || s.spareStops(v.node) < 0) {
			return at
		}
	}
	if r.free < 0 || overloaded(r.left) {
		return s.rng.below(len(r.stops()))
	}
	return -1
}
