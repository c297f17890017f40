package search

import (
	"cmp"
	"math"
	"slices"
)

// Annealing opens a route far more easily than it closes one, so plans end with too many.
// A round therefore begins with a few routes less. Their orders crowd the others, for a
// fine, and where that cannot be put right the rising fines open a route again.

// thinned returns a plan without some of the routes that carry least for their cost.
func (s *state) thinned(b *budget, from *plan, how schedule) (thin plan) {
	s.resume(from)
	s.fines, s.frugal = s.finesAt(how, 0), true
	free := s.freeCapacity()
	for _, r := range s.weakestRoutes() {
		capacity := float64(r.kind.capacity)
		if free < capacity || b.stopped() {
			break
		}
		s.remove(r, 0, len(r.stops()))
		if s.recreate(math.MaxFloat32) {
			free -= capacity
			s.commit()
		} else {
			s.undo()
		}
	}
	s.fines, s.frugal = fines{}, false
	s.snapshot(&thin)
	return thin
}

// weakestRoutes draws the routes to do without. Chance has a say, so that rounds try different ones.
func (s *state) weakestRoutes() (routes []*route) {
	worth := map[*route]float64{}
	for _, r := range s.routes {
		if !r.empty() && len(r.stops()) <= longestDissolved {
			worth[r] = float64(r.load()) / (r.kind.fixed + r.kind.rate*r.length()) * (1 + s.rng.float())
			routes = append(routes, r)
		}
	}
	slices.SortFunc(routes, func(a, b *route) int { return cmp.Compare(worth[a], worth[b]) })
	return routes[:int(math.Ceil(thinnedShare*float64(len(routes))))]
}

// freeCapacity returns the room on all routes in use.
func (s *state) freeCapacity() (free float64) {
	for _, r := range s.routes {
		if !r.empty() {
			free += float64(r.free)
		}
	}
	return free
}
