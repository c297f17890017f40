package search

import "math"

// option is a way to add a visit to an order.
type option struct {
	route *route // nil for a new one
	kind  *kind  // of a new route without a day
	day   *day   // of a new trip
	// at is the position, which holds while the route has this length, or the new
	// trip's place in its day.
	at, length int
	room       int64
	cost       float64
}

// beats reports whether an option costs less for each unit than another, which may
// have no room.
func (o *option) beats(other *option) bool {
	mine, theirs := o.cost*float64(other.room), other.cost*float64(o.room)
	return mine < theirs || mine == theirs && o.room > other.room
}

// demand describes the visit that an order needs next.
type demand struct {
	order int32
	// A visit needs room for floor, and has no use for more than want.
	floor, want int64
	// ceiling is the cost that an option must beat: that of the best one to
	// deliver everything, or all that the limit leaves.
	ceiling float64
	// thrifty says that the order is served only where that costs less than its penalty.
	thrifty bool
	// newStop says that the order's site accepts one more stop.
	newStop bool
	// barred is a route that the order may not go straight back to, or nil.
	barred *route
}

func (s *state) demandOf(order int32) demand {
	n, d := &s.nodes[order], &s.deliveries[order]
	need := demand{order: order, floor: n.least, want: max(d.missing, n.least), ceiling: s.limit - s.cost}
	optional := s.optional && n.mayBeLeft()
	if later := int64(n.maxVisits - len(d.routes) - 1); !optional && later <= d.missing>>s.capacityBits {
		need.floor = max(need.floor, d.missing-later*s.maxCapacity)
	}
	need.thrifty = optional && !s.eager
	if need.thrifty {
		need.ceiling = min(need.ceiling, d.owed())
	}
	return need
}

// listOptions looks at the routes nearby, and at all routes only if it must.
func (s *state) listOptions(need *demand) {
	s.options = s.options[:0]
	if need.order == s.barred.order {
		need.barred, s.barred = s.barred.route, link{}
	}
	need.newStop = s.daily && s.spareStops(need.order) > 0
	opens := s.considerNearby(need)
	if s.daily {
		s.considerMates(need)
		opens = s.considerNewTrips(need)
	}
	switch {
	case s.frugal && s.fines.load > 0: // the order's neighbours may have lost their route with it
		s.considerAll(need, math.MinInt64)
	case !opens && len(s.options) == 0 && (s.completing || s.rng.chance(lastResortChance)):
		s.considerAll(need, need.floor)
	case s.farSighted:
		s.considerAll(need, need.want)
	}
}

// considerNearby looks at the routes just changed and those of the order's neighbours. Unless
// the problem is daily it also looks at a new route, and reports whether one is possible.
func (s *state) considerNearby(need *demand) (opens bool) {
	s.ruleOutOwnRoutes(need)
	// A new route comes first, since it is quick to price and lowers the ceiling.
	opens = !s.daily && s.considerNewRoute(need)
	for _, r := range s.touched[max(0, len(s.touched)-mostTouched):] {
		if r.listed != s.listed && !r.empty() {
			s.consider(r, need)
		}
	}
	near, count := s.near[need.order], reach
	if s.pieces || s.timed {
		count = crowdedReach
	}
	for _, neighbour := range near[1:min(count, len(near))] {
		for _, r := range s.deliveries[neighbour].routes {
			if r.listed != s.listed {
				s.consider(r, need)
			}
		}
	}
	return opens
}

// ruleOutOwnRoutes begins a listing, without the routes that the order is on or barred from.
func (s *state) ruleOutOwnRoutes(need *demand) {
	s.listed++
	for _, r := range s.deliveries[need.order].routes {
		r.listed = s.listed
	}
	if need.barred != nil {
		need.barred.listed = s.listed
	}
}

// considerMates looks at the routes that stop at the order's site, which a crowd
// may keep out of its neighbours.
func (s *state) considerMates(need *demand) {
	if at := s.nodes[need.order].site; s.rationed && at.rationed() {
		for _, mate := range at.orders {
			for _, r := range s.deliveries[mate].routes {
				if r.listed != s.listed {
					s.consider(r, need)
				}
			}
		}
	}
}

func (s *state) considerAll(need *demand, free int64) {
	for _, r := range s.routes {
		if r.free >= free && r.listed != s.listed && !r.empty() {
			s.consider(r, need)
		}
	}
}

func (s *state) consider(r *route, need *demand) {
	r.listed = s.listed
	if r.free < need.floor && s.fines.load > 0 {
		s.considerOverloading(r, need)
		return
	}
	if s.lacksRoom(r, need) || !s.admits(r.kind, need.order) {
		return
	}
	if s.daily {
		if o := s.cheapestStop(r, need); o.room > 0 {
			s.addOption(o, need)
		}
		return
	}
	at, cost := s.cheapestGap(r, need.order, need.ceiling*r.kind.perRate)
	if at < 0 {
		return
	}
	if room := s.room(r, need.order, need.want); room >= need.floor {
		s.addOption(option{route: r, at: at, length: len(r.visits), room: room, cost: r.kind.rate * cost}, need)
	}
}

func (s *state) addOption(o option, need *demand) {
	if need.thrifty && o.cost+s.handlingCost(need.order, o.room) >= s.nodes[need.order].penalty*float64(o.room) {
		return
	}
	if o.room >= need.want {
		need.ceiling = max(min(need.ceiling, o.cost), 0)
	}
	s.options = append(s.options, o)
}

// considerNewRoute reports whether any spare vehicle could serve the order.
func (s *state) considerNewRoute(need *demand) (possible bool) {
	if s.frugal {
		return true
	}
	try := func(k *kind) {
		if s.spare[k.index] > 0 && k.capacity >= need.floor && s.admits(k, need.order) && s.tripOnTime(k, need.order) {
			possible = true
			if cost := s.trip(k, need.order); cost <= need.ceiling {
				s.addOption(option{kind: k, room: min(k.capacity, need.want), cost: cost}, need)
			}
		}
	}
	for _, i := range s.preference {
		try(&s.kinds[i])
		if possible {
			return true
		}
	}
	for i := range s.kinds {
		try(&s.kinds[i])
	}
	return possible
}

// reviseOptions brings the options up to date after a visit was added.
func (s *state) reviseOptions(need *demand) {
	stale := s.options
	s.options = s.options[:0]
	for _, o := range stale {
		if o.route == nil || o.cost > need.ceiling || o.route.empty() {
			continue
		}
		o.room = s.room(o.route, need.order, need.want)
		if o.room >= need.floor {
			s.addOption(o, need)
		}
	}
	s.considerNewRoute(need)
}
