package plan

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/model"
)

// Need describes the visit that an order needs next.
type Need struct {
	Order int32
	// A visit needs room for Floor, and has no use for more than Want.
	Floor, Want int64
	// Ceiling is the most that an option may cost.
	Ceiling float64
	// NewStop says that the order's site accepts one more stop.
	NewStop bool
}

// Option is a way to add a visit to an order. Without room, it is none.
type Option struct {
	// Route is nil for a new trip, which goes into Day.
	Route *Route
	Day   *Day
	// At is the slot in the day, or the position in the route while its visits have this Length.
	At, Length int
	Room       int64
	// Overloads says that the route takes Room though it lacks it.
	Overloads bool
	// Cost includes the penalties, and leaves out [State.HandlingCost].
	Cost float64
}

// Beats reports whether an option costs less for each unit than another.
func (o *Option) Beats(other *Option) bool {
	if other.Room == 0 {
		return true
	}
	mine, theirs := o.Cost*float64(other.Room), other.Cost*float64(o.Room)
	return mine < theirs || mine == theirs && o.Room > other.Room
}

// BestInsertion finds the way to add a visit to a route that costs least for each unit, and
// reports whether there is any. The route must not be empty, nor visit the order. Only a
// need for a fixed amount overloads it.
func (s *State) BestInsertion(r *Route, need *Need, best *Option) bool {
	if r.Free() >= need.Floor && s.Measures == 0 || s.mayHaveRoom(r, need) {
		return s.insertion(r, need, 0, need.Ceiling, best)
	}
	if s.Prices.Overload == 0 || need.Floor < need.Want {
		return false
	}
	penalty := s.overloadCost(r, need.Order, need.Want, &model.Visit{})
	if penalty >= need.Ceiling || !s.insertion(r, need, need.Want, need.Ceiling-penalty, best) {
		return false
	}
	best.Cost, best.Overloads = best.Cost+penalty, true
	return true
}

// BestPosition is [State.BestInsertion] as if the route had room for all that is wanted.
func (s *State) BestPosition(r *Route, need *Need, best *Option) bool {
	return s.insertion(r, need, need.Want, need.Ceiling, best)
}

// insertion rules most routes out by their cheapest gap, which is also the best unless the
// problem is sequenced. A room of 0 is found out once a position is good enough.
func (s *State) insertion(r *Route, need *Need, room int64, ceiling float64, best *Option) bool {
	if !s.Admits(r.Kind, need.Order) {
		return false
	}
	from, to := s.ArcsOf(need.Order, r.Kind.Start, r.Visits, &s.rows)
	at, added := cheapestGap(r, from, to)
	if r.Kind.PerDistance*added > ceiling {
		return false
	}
	overlooked := s.overlook(r)
	if s.candidates = s.candidates[:0]; s.Sequenced {
		s.listGaps(r, need, from, to, added, ceiling, overlooked)
	} else {
		if at == overlooked {
			at, added = cheapestOtherGap(r, from, to, at)
		}
		if cost := r.Kind.PerDistance * added; cost <= ceiling && s.mayAdd(r, at, added, need) {
			s.candidates = append(s.candidates, candidate{at, cost})
		}
	}
	if len(s.candidates) == 0 {
		return false
	}
	if room == 0 {
		if room = s.Room(r, need.Order, need.Want); room < need.Floor {
			return false
		}
	}
	*best = Option{}
	s.bestCandidate(r, need, room, ceiling, best)
	return best.Room > 0
}

// candidate is a position in a route, and a bound on the cost of a visit there.
type candidate struct {
	at    int
	bound float64
}

// bestCandidate works out what the candidates cost, from the lowest bound up.
func (s *State) bestCandidate(r *Route, need *Need, room int64, ceiling float64, best *Option) {
	for tries, timetables := 0, 0; len(s.candidates) > 0 && tries < mostPositions && timetables < mostTimetables; tries++ {
		next := s.takeCandidate()
		if next.bound > ceiling {
			break
		}
		o := Option{Route: r, At: next.at, Length: len(r.Visits), Room: room, Cost: next.bound}
		if !s.Timed {
			*best = o
			return
		}
		s.settle(r.Day)
		c := change{r, o.At, o.At, need.Order}
		o.Cost = r.Kind.PerDistance * s.detour(c)
		sized := s.size(o, r.Day, need, func(quantity int64) model.Timing { return s.bestCase(c, quantity) })
		if r.Kind.Courses != nil && sized.wins(ceiling, best) {
			sized, timetables = s.size(o, r.Day, need, func(quantity int64) model.Timing { return s.timetabled(c, quantity) }), timetables+1
		}
		if sized.wins(ceiling, best) {
			if *best = sized; best.Room == room {
				ceiling = best.Cost - 1e-9*s.Scale
			}
		}
	}
}

func (o *Option) wins(ceiling float64, best *Option) bool {
	return o.Cost <= min(ceiling, math.MaxFloat64) && o.Beats(best)
}

func (s *State) takeCandidate() candidate {
	all, lowest := s.candidates, 0
	for i := range all {
		if all[i].bound < all[lowest].bound {
			lowest = i
		}
	}
	taken := all[lowest]
	all[lowest], s.candidates = all[len(all)-1], all[:len(all)-1]
	return taken
}

// detour returns what a change adds to the costs of a route's arcs.
func (s *State) detour(c change) float64 {
	r := c.route
	added := s.ArcInto(r.Previous(c.low), c.order) + s.Arc(c.order, r.Visits[c.high].Node) - r.Visits[c.high].Leg
	if c.low < c.high {
		added -= r.Visits[c.low].Leg
	}
	return added
}

// mayAdd reports whether the limits on distance and stops allow a visit before a position.
func (s *State) mayAdd(r *Route, at int, added float64, need *Need) bool {
	k, d, next := r.Kind, r.Day, r.Visits[at].Node
	if k.MaxStops == model.NoLimit && k.MaxDistance > math.MaxFloat64 && !s.Rationed {
		return true
	}
	s.settle(d)
	stops := s.StopsAdded(r.Previous(at), need.Order, next)
	return d.distance+added <= k.MaxDistance &&
		(stops == 0 || d.stops+stops <= k.MaxStops && need.NewStop && (stops == 1 || s.SpareStops(next) > 0))
}

// Replacement returns what it adds to serve all of a need in place of a visit, which is
// +Inf if that is forbidden or above the ceiling.
func (s *State) Replacement(r *Route, at int, need *Need) float64 {
	c, out := change{r, at, at + 1, need.Order}, &r.Visits[at]
	if r.Free()+out.Quantity < need.Want && s.Prices.Overload == 0 || !need.NewStop || !s.Admits(r.Kind, need.Order) {
		return math.Inf(1)
	}
	cost := r.Kind.PerDistance * s.detour(c)
	if cost < need.Ceiling || r.Free() < 0 {
		cost += s.overloadCost(r, need.Order, need.Want, out)
	}
	if s.Timed && cost < need.Ceiling {
		if s.settle(r.Day); s.Sequenced && !s.mayFit(c, s.affordable(r.Day, need.Ceiling-cost)) {
			return math.Inf(1)
		}
		handling := s.HandlingCost(out.Node, out.Quantity) - s.HandlingCost(need.Order, need.Want)
		cost += s.timeCost(r.Day, s.bestCase(c, need.Want)) + handling
	}
	if cost >= need.Ceiling {
		return math.Inf(1)
	}
	return cost
}
