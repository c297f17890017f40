package plan

import (
	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/random"
)

// Taking a visit out can break a route, where the direct arc is missing or slower
// than the detour was. So can the moves that carry visits from route to route.

// Fault returns a visit to blame for a rule that a touched day breaks and that has no
// penalty, or a nil route.
func (s *State) Fault(d *Day) (*Route, int) {
	s.settle(d)
	if d.Active == 0 {
		return nil, 0
	}
	overloaded := d.excess > 0 && s.Prices.Overload == 0
	if overloaded || s.Sparse || s.Skilled || s.Rationed {
		for _, r := range d.Trips[d.keptBefore-1:] { // those before have not changed
			if at := s.tripFault(r, overloaded); at >= 0 {
				return r, min(at, len(r.Stops())-1)
			}
		}
	}
	k, late := d.Kind, d.Lateness > 0 && s.Prices.Lateness == 0
	if !late && d.Active <= k.MaxTrips && d.distance <= k.MaxDistance && d.stops <= k.MaxStops {
		return nil, 0
	}
	for slot, r := range d.Trips {
		if late && s.upTo(d, slot+1).time.Warp > model.Grace && !r.Empty() {
			return r, s.firstLate(r)
		}
	}
	// The day as a whole is at fault, so any visit will do.
	for {
		if r := random.Pick(&s.Rand, d.Trips); !r.Empty() {
			return r, s.Rand.Below(len(r.Stops()))
		}
	}
}

// InBreach returns the orders on the committed plan's days that are too full or late.
func (s *State) InBreach() (orders []int32) {
	for _, d := range s.Days {
		for i := 0; d.breaches() > 0 && i < len(d.Trips); i++ {
			for _, v := range d.Trips[i].Stops() {
				orders = append(orders, v.Node)
			}
		}
	}
	return orders
}

// tripFault returns the position of a visit to blame for a rule that a trip breaks by itself, or -1.
func (s *State) tripFault(r *Route, mayBeOverloaded bool) int {
	if mayBeOverloaded && !r.Empty() && s.Excess(r) > 0 {
		return s.Rand.Below(len(r.Stops()))
	}
	if !r.touched || r.Empty() {
		return -1
	}
	for at, v := range r.Visits {
		if v.Leg == s.Blocked || v.Node >= s.First && (!s.Admits(r.Kind, v.Node) || s.SpareStops(v.Node) < 0) {
			return at
		}
	}
	return -1
}

// firstLate returns the position of a trip's first visit that is late, or else of its last.
func (s *State) firstLate(r *Route) (at int) {
	loaded := s.upTo(r.Day, r.slot).time.Then(0, r.Kind.Load(r.Load.Units, r.release))
	s.timeForward(r, len(r.Stops()))
	for at < len(r.Stops())-1 && loaded.Then(0, r.before[at+1]).Warp <= model.Grace {
		at++
	}
	return at
}
