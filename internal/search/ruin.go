package search

// ruin removes strings of visits from two or more routes around one order
// (Christiaens and Vanden Berghe, 2020).
func (s *state) ruin(centre int32) {
	length := float64(s.size()) / float64(max(s.used, 1))
	// On long routes, half of all repairs would just put everything back. Crossing
	// tails prevents that, and so does barring the centre from its route.
	bold := min(maxBold, boldBase+boldPerStop*length)
	if s.rng.chance(min(bold, crossedStops/length)) {
		s.crossTails(centre)
	}
	if routes := s.deliveries[centre].routes; len(routes) > 0 && s.rng.chance(bold) {
		s.barred = link{route: routes[0], order: centre}
	}
	longest, strings := s.ruinSize(length)
	s.listed++
	for _, order := range s.near[centre] {
		d := &s.deliveries[order]
		if d.missing > 0 && len(s.queue) < maxRequeued {
			s.enqueue(order)
		}
		for i := 0; i < len(d.routes) && strings > 0; i++ {
			if r := d.routes[i]; r.listed != s.listed {
				r.listed, strings, i = s.listed, strings-1, -1
				s.cutString(r, r.find(order), 1+int(s.rng.float()*min(longest, float64(len(r.stops())))))
			}
		}
		if strings == 0 {
			break
		}
	}
	if s.rng.chance(withdrawChance) {
		for _, q := range s.queue {
			if len(s.deliveries[q.order].routes) <= mostVisitsAtOnce {
				s.withdraw(q.order)
			}
		}
	}
	if s.rationed && s.rng.chance(withdrawSitesChance) {
		s.withdrawSites()
	}
}

// ruinSize draws the length of the longest string and the number of strings, for
// routes of a mean length.
func (s *state) ruinSize(length float64) (longest float64, strings int) {
	longest, removed := maxString, meanRemoved
	if s.windowed() {
		longest, removed = maxTimedString, meanTimedRemoved
	}
	if length > stretchFrom && s.rng.chance(stretchChance) {
		longest, removed = stretch*longest, stretch*removed
	}
	longest = min(longest, length+1)
	const fewest = 2
	mean := removed / ((1 + longest) / 2)
	choices := 2*(mean-fewest) + 1
	return longest, fewest + int(s.rng.float()*max(choices, 1))
}

// cutString removes count visits around a position, at times sparing a run
// in their middle.
func (s *state) cutString(r *route, around, count int) {
	length, spared := len(r.stops()), 0
	if count > 1 && count < length && s.rng.chance(spareChance) {
		for spared = 1; count+spared < length && s.rng.chance(spareOnChance); {
			spared++
		}
	}
	width := count + spared
	low, high := max(0, around-width+1), min(around, length-width)
	first := low + s.rng.below(high-low+1)
	if spared > 0 {
		head := 1 + s.rng.below(count-1)
		s.remove(r, first+head+spared, count-head)
		count = head
	}
	s.remove(r, first, count)
}

// withdraw removes every visit to an order.
func (s *state) withdraw(order int32) {
	for d := &s.deliveries[order]; len(d.routes) > 0; {
		r := d.routes[len(d.routes)-1]
		s.remove(r, r.find(order), 1)
	}
}
