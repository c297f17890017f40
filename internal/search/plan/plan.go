package plan

import (
	"iter"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
)

// Plan is a copy of a state's routes.
type Plan struct {
	Tours []Tour
	Cost  float64
	// Breached says that a day is too full or late.
	Breached bool
	// visits backs the tours, so that a plan can be overwritten without allocating.
	visits []model.Visit
}

// Tour is a route at rest.
type Tour struct {
	Kind    int
	Stops   []model.Visit
	Vehicle Vehicle
}

// Vehicle says which vehicle drives a tour in a list.
type Vehicle uint8

// The vehicles.
const (
	NewVehicle  Vehicle = iota
	SameVehicle         // that of the tour before it
	AnyVehicle          // whichever it fits best, once the others are loaded
)

// Days yields the tours of each vehicle.
func Days(tours []Tour) iter.Seq[[]Tour] {
	return func(yield func([]Tour) bool) {
		for first, end := 0, 1; first < len(tours); end++ {
			if end < len(tours) && tours[end].Vehicle == SameVehicle {
				continue
			}
			if !yield(tours[first:end]) {
				return
			}
			first = end
		}
	}
}

// Clone returns a copy that shares nothing.
func (p *Plan) Clone() Plan {
	clone := Plan{Cost: p.Cost, Breached: p.Breached, Tours: slices.Clone(p.Tours)}
	for i, t := range p.Tours {
		clone.Tours[i].Stops = slices.Clone(t.Stops)
	}
	return clone
}

// Better reports whether a cost is lower than another by more than rounding explains.
func Better(cost, than float64) bool { return cost < than-1e-11*max(min(than, 1e300), 0) }

// Snapshot copies the committed plan.
func (s *State) Snapshot(into *Plan) {
	s.Recount()
	into.Tours, into.visits, into.Cost, into.Breached = into.Tours[:0], into.visits[:0], s.Cost, s.Breaches > 0
	for _, d := range s.Days {
		vehicle := NewVehicle
		for _, r := range d.Trips {
			start := len(into.visits)
			into.visits = append(into.visits, r.Stops()...)
			into.Tours, vehicle = append(into.Tours, Tour{d.Kind.Index, slices.Clip(into.visits[start:]), vehicle}), SameVehicle
		}
	}
}

// Recount adds up the committed plan's cost afresh. That clears the rounding errors of
// the changes, and must follow any change in the orders' prices.
func (s *State) Recount() {
	s.Cost = 0
	for _, d := range s.Days {
		s.Cost += d.cost
	}
	for i := 0; s.Optional && i < len(s.Deliveries); i++ {
		s.Cost += s.Deliveries[i].Owed()
	}
}

// Resume makes the tours of a snapshot the committed plan.
func (s *State) Resume(tours []Tour) {
	s.Clear()
	for day := range Days(tours) {
		d := s.OpenDay(&s.Kinds[day[0].Kind])
		for slot, t := range day {
			s.Put(s.OpenTrip(d, slot), 0, t.Stops)
		}
	}
	s.Commit()
	s.Recount()
}
