package search

import "slices"

// resume makes a plan of the same problem the committed one.
func (s *state) resume(p *plan) {
	s.load(p.tours, true)
	s.cost = p.cost
	s.commit()
}

// load replaces the plan with the tours, less whatever they deliver twice or have
// no vehicle for, and queues the orders that are then short. Earlier tours have
// the first claim. Routes that are too full or late are cut down, unless they are taken asIs.
// What the state held before has no effect on what follows.
func (s *state) load(tours []tour, asIs bool) {
	s.clear()
	if s.daily {
		s.loadDays(tours)
	} else {
		for _, t := range tours {
			if s.spare[t.kind] > 0 && len(t.stops) > 0 {
				r := s.open(&s.kinds[t.kind])
				if s.fill(r, t.stops, asIs); !asIs {
					s.mend(r)
				}
			}
		}
	}
	s.cost = 0 // until the next snapshot, only differences matter
	s.commit()
	for order := s.first; int(order) < len(s.nodes); order++ {
		if d := &s.deliveries[order]; d.missing > 0 {
			d.queued, s.queue = true, append(s.queue, queued{order: order, missing: d.missing})
		}
	}
}

func (s *state) clear() {
	s.commit()
	s.idle, s.used, s.breaches, s.completing = s.idle[:0], 0, 0, false
	for _, r := range slices.Backward(s.routes) {
		r.visits, r.day = r.visits[:1], nil
		s.idle = append(s.idle, r)
	}
	s.clearDays()
	for i := range s.kinds {
		s.spare[i] = s.kinds[i].count
	}
	for i := range s.deliveries {
		d := &s.deliveries[i]
		d.routes, d.missing, d.price = d.routes[:0], s.nodes[i].demand, s.nodes[i].penalty
	}
}

func (s *state) loadDays(tours []tour) {
	var d *day
	for _, t := range tours {
		if t.vehicle != sameVehicle {
			d = s.openDay(&s.kinds[t.kind])
		}
		r := s.openTrip(d, len(d.trips))
		s.fill(r, t.stops, false)
		if r.empty() {
			continue
		}
		if t.vehicle == anyVehicle {
			s.unhitch(r)
			s.loose = append(s.loose, r)
		} else if s.spare[t.kind] < 0 {
			s.lift(r, 0, len(r.stops()))
		}
	}
	s.placeLoose()
	s.mendAll()
}

// fill gives an empty route the visits that are still wanted and, unless asIs, that it holds.
func (s *state) fill(r *route, stops []visit, asIs bool) {
	for _, v := range stops {
		n, d := &s.nodes[v.node], &s.deliveries[v.node]
		quantity := min(v.quantity, d.missing)
		if !asIs {
			quantity = min(quantity, r.free)
		}
		switch {
		case quantity > 0 && len(d.routes) > 0 && d.routes[len(d.routes)-1] == r:
			s.adjust(r, r.find(v.node), quantity)
		case quantity >= n.least && len(d.routes) < n.maxVisits:
			s.insert(r, len(r.visits)-1, v.node, quantity)
		}
	}
}
