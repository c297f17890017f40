package search

import (
	"iter"
	"slices"
)

// plan is a copy of a state's routes.
type plan struct {
	tours []tour
	cost  float64
	// breached says that a tour is too full or late.
	breached bool
	// visits backs the tours, so that a plan can be overwritten without allocating.
	visits []visit
}

// tour is a route at rest.
type tour struct {
	kind    int
	stops   []visit
	vehicle vehicleChoice
}

// vehicleChoice says which vehicle drives a tour in a list.
type vehicleChoice uint8

const (
	newVehicle  vehicleChoice = iota
	sameVehicle               // that of the tour before it
	anyVehicle                // whichever it fits best, once the others are loaded
)

// hires returns how many vehicles a tour of a plan adds to those before it.
func (t tour) hires() int {
	if t.vehicle == sameVehicle {
		return 0
	}
	return 1
}

// days yields the tours of each vehicle.
func (p *plan) days() iter.Seq[[]tour] {
	return func(yield func([]tour) bool) {
		for first, end := 0, 1; first < len(p.tours); end++ {
			if end < len(p.tours) && p.tours[end].vehicle == sameVehicle {
				continue
			}
			if !yield(p.tours[first:end]) {
				return
			}
			first = end
		}
	}
}

func (p *plan) clone() plan {
	clone := plan{cost: p.cost, breached: p.breached, tours: slices.Clone(p.tours)}
	for i, t := range p.tours {
		clone.tours[i].stops = slices.Clone(t.stops)
	}
	return clone
}

// snapshot copies the committed plan. It adds up the cost afresh, which clears
// the rounding errors of all the changes made.
func (s *state) snapshot(into *plan) {
	into.tours, into.visits, into.cost, into.breached = into.tours[:0], into.visits[:0], 0, s.breaches > 0
	for _, d := range s.days {
		for i, r := range d.trips {
			into.add(r, i > 0)
		}
		into.cost += d.timeCost
	}
	for _, r := range s.routes {
		if !r.empty() && r.day == nil {
			into.add(r, false)
		}
	}
	if s.optional || s.completing {
		for i := range s.deliveries {
			into.cost += s.deliveries[i].owed()
		}
	}
	s.cost, s.committed = into.cost, into.cost
}

func (p *plan) add(r *route, follows bool) {
	start := len(p.visits)
	p.visits = append(p.visits, r.stops()...)
	t := tour{kind: r.kind.index, stops: slices.Clip(p.visits[start:]), vehicle: sameVehicle}
	if !follows {
		t.vehicle, p.cost = newVehicle, p.cost+r.kind.fixed
	}
	p.tours, p.cost = append(p.tours, t), p.cost+r.kind.rate*r.length()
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
