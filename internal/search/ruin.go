package search

// ruin removes strings of visits from a few routes around one order
// (Christiaens and Vanden Berghe, 2020).
func (s *state) ruin(centre int32) {
	longest := min(maxString, s.meanLength()+1)
	strings := int(minStrings + s.rng.float()*max(4*meanRemoved/(1+longest)-2*minStrings+1, 1))
	if routes := s.deliveries[centre].routes; len(routes) > 0 && s.rng.chance(s.boldness()) {
		s.barredOrder, s.barredRoute = centre, routes[0]
	}
	s.listed++
	for _, order := range s.near[centre] {
		d := &s.deliveries[order]
		if d.missing > 0 && len(s.queue) < 4*int(meanRemoved) {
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
	if s.rng.chance(withdrawRate) {
		for _, q := range s.queue {
			s.withdraw(q.order)
		}
	}
}

// cutString removes count visits around a position, half the time sparing a run
// in their middle.
func (s *state) cutString(r *route, around, count int) {
	length, spared := len(r.stops()), 0
	if count > 1 && count < length && s.rng.chance(spareRate) {
		for spared = 1; count+spared < length && s.rng.chance(spareMore); {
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

// mend removes visits until the route can be driven. Taking a visit out can break
// a route, where the direct arc is missing or slower than the detour was.
func (s *state) mend(r *route) {
	for (s.timed || s.sparse) && !r.empty() {
		at := s.firstFault(r.kind, r.stops())
		if at < 0 {
			return
		}
		s.remove(r, min(at, len(r.stops())-1), 1)
	}
}

// meanLength returns the number of orders for each route.
func (s *state) meanLength() float64 { return float64(s.size()) / float64(max(s.used, 1)) }

// boldness is how often a ruin makes sure that the repair cannot just put
// everything back, as on long routes it otherwise does half the time.
func (s *state) boldness() float64 { return min(tailRate, 0.1+s.meanLength()/12) }
