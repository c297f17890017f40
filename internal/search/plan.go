package search

import "slices"

// plan is a copy of a state's routes.
type plan struct {
	tours []tour
	cost  float64
	// visits backs the tours, so that a plan can be overwritten without allocating.
	visits []visit
}

// tour is a route at rest.
type tour struct {
	kind  int
	stops []visit
}

func (p *plan) clone() plan {
	clone := plan{cost: p.cost, tours: slices.Clone(p.tours)}
	for i, t := range p.tours {
		clone.tours[i].stops = slices.Clone(t.stops)
	}
	return clone
}

// snapshot copies the committed plan. It adds up the cost afresh, which clears
// the rounding errors of all the changes made.
func (s *state) snapshot(into *plan) {
	into.tours, into.visits, into.cost = into.tours[:0], into.visits[:0], 0
	for _, r := range s.routes {
		if r.empty() {
			continue
		}
		start := len(into.visits)
		into.visits = append(into.visits, r.stops()...)
		into.tours = append(into.tours, tour{r.kind.index, slices.Clip(into.visits[start:])})
		into.cost += r.kind.fixed
		for i := range r.visits {
			into.cost += r.visits[i].leg
		}
	}
	if s.optional || s.completing {
		for i := range s.deliveries {
			into.cost += s.deliveries[i].owed()
		}
	}
	s.cost, s.committed = into.cost, into.cost
}

// load replaces the plan with the tours, less whatever they deliver twice or have
// no vehicle for, and queues the orders that are then short. Earlier tours have
// the first claim. What the state held before has no effect on what follows.
func (s *state) load(tours []tour) {
	s.commit()
	s.idle, s.used, s.completing = s.idle[:0], 0, false
	for _, r := range slices.Backward(s.routes) {
		r.visits = r.visits[:1]
		s.idle = append(s.idle, r)
	}
	for i := range s.kinds {
		s.spare[i] = s.kinds[i].count
	}
	for i := range s.deliveries {
		d := &s.deliveries[i]
		d.routes, d.missing, d.price = d.routes[:0], s.nodes[i].demand, s.penalty
	}
	for _, t := range tours {
		if s.spare[t.kind] > 0 {
			s.loadTour(t)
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

func (s *state) loadTour(t tour) {
	r := s.open(&s.kinds[t.kind])
	for _, v := range t.stops {
		n, d := &s.nodes[v.node], &s.deliveries[v.node]
		quantity := min(v.quantity, d.missing, r.free)
		switch {
		case quantity > 0 && len(d.routes) > 0 && d.routes[len(d.routes)-1] == r:
			s.adjust(r, r.find(v.node), quantity)
		case quantity >= n.least && len(d.routes) < n.maxVisits:
			s.insert(r, len(r.visits)-1, v.node, quantity)
		}
	}
	s.mend(r)
}

// resume makes a plan of the same problem the committed one.
func (s *state) resume(p *plan) {
	s.load(p.tours)
	s.cost = p.cost
	s.commit()
}

// better reports whether a cost is lower than another by more than rounding explains.
func better(cost, than float64) bool { return cost < than*(1-1e-11) }

// meanLeg returns the mean cost of the arcs between orders, or 0.
func (p *plan) meanLeg() float64 {
	sum, legs := 0.0, 0
	for _, t := range p.tours {
		for _, v := range t.stops[1:] {
			sum, legs = sum+v.leg, legs+1
		}
	}
	return sum / float64(max(legs, 1))
}
