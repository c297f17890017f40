package search

import "math"

// This file prices one more trip in a day: a new one for an order, or one that
// leaves another day.

// trial is a trip tried out on one type of vehicle.
type trial struct {
	// round is the state's count of trials when this one was set up.
	round uint64
	// possible says that the vehicle can carry the trip at a cost worth looking into.
	possible bool
	// fits says that some day has time for it, as far as that was looked into.
	fits bool
	// full carries all that the vehicle holds of an order, and least the smallest delivery.
	full, least route
	best        option
}

// sketch makes r a scheduled trip that is in no day and no delivery.
func (s *state) sketch(r *route, k *kind, stops ...visit) {
	r.visits, r.kind, r.free, r.scheduled = append(append(r.visits[:0], stops...), visit{node: k.start}), k, k.capacity, false
	for i := range r.visits {
		v := &r.visits[i]
		v.leg, r.free = s.arc(r.previous(i), v.node), r.free-v.quantity
	}
	s.scheduleTrip(r)
}

// hasTimeFor is a quick test that costInSlot is worth asking about a day.
func (d *day) hasTimeFor(trip *route) bool {
	k := d.kind
	return d.active < k.maxTrips && d.stopCount+trip.stopCount <= k.maxStops && (k.end != k.start || d.busy+trip.busy <= k.longest+grace)
}

// costInSlot returns what a sketched trip adds at a place in a settled day, or +Inf.
func (s *state) costInSlot(d *day, slot int, trip *route, how precision) float64 {
	k := d.kind
	distance, duration := d.distance+trip.distance, 0.0
	// A new last trip that ends elsewhere also brings the one before it home.
	endsElsewhere := k.end != k.start && slot > d.lastTrip
	if !endsElsewhere {
		whole := d.slots[slot].before.then(0, trip.whole).then(0, d.slots[slot].after)
		duration = whole.duration
		if !k.allows(whole) {
			return math.Inf(1)
		}
		if k.intricate {
			duration = k.leastDuration(whole, d.busy+trip.busy)
		}
	}
	if endsElsewhere || k.intricate && how == exactly {
		distance, duration = s.review(s.problem, k, s.draft(d, slot, slot, trip.stops()))
	}
	if distance > k.maxDistance {
		return math.Inf(1)
	}
	cost := k.rate*(distance-d.distance) + d.timeCostOf(duration)
	if d.active == 0 {
		cost += k.fixed
	}
	return cost
}

// anyType stands for every type of vehicle.
const anyType = -1

func (k *kind) isOf(vehicleType int) bool {
	return vehicleType == anyType || vehicleType == k.vehicleType
}

// eachDay calls try with some days in use that could take another trip, and then
// with a new one for each kind that has a vehicle to spare.
func (s *state) eachDay(vehicleType int, try func(d *day)) {
	if s.reloading {
		for _, d := range s.someDays() {
			if d.active > 0 && d.active < d.kind.maxTrips && d.kind.isOf(vehicleType) {
				try(d)
			}
		}
	}
	for i := range s.kinds {
		if s.spare[i] > 0 && (!s.frugal || s.kinds[i].isLocked()) && s.kinds[i].isOf(vehicleType) {
			try(&s.unused[i])
		}
	}
}

// considerNewTrips adds the best new trip on each type of vehicle, or on the
// preferred type alone if that has one. It reports whether there was any at any cost.
func (s *state) considerNewTrips(need *demand) (possible bool) {
	if !need.newStop {
		return false
	}
	if preferred := s.preferredType(need); preferred >= 0 && s.considerTripsOf(preferred, need) {
		return true
	}
	return s.considerTripsOf(anyType, need)
}

func (s *state) preferredType(need *demand) int {
	for _, i := range s.preference {
		if k := &s.kinds[i]; s.admits(k, need.order) && s.holdsAlone(k, need.order) >= need.floor {
			return k.vehicleType
		}
	}
	return anyType
}

func (s *state) considerTripsOf(vehicleType int, need *demand) (possible bool) {
	s.trialRound++
	s.tried = s.tried[:0]
	s.eachDay(vehicleType, func(d *day) {
		t := &s.trials[d.kind.vehicleType]
		if t.round != s.trialRound {
			s.setUpTrial(t, d.kind, need)
		}
		if t.possible {
			s.tryNewTrip(d, t, need)
		}
	})
	for _, t := range s.tried {
		possible = possible || t.fits
		if t.best.room > 0 && t.best.cost <= need.ceiling {
			s.addOption(t.best, need)
		}
	}
	return possible
}

func (s *state) setUpTrial(t *trial, k *kind, need *demand) {
	load := min(s.holdsAlone(k, need.order), need.want)
	carries := load >= need.floor && s.admits(k, need.order)
	tooDear := k.end == k.start && s.trip(k, need.order)-k.fixed > need.ceiling
	t.round, t.best = s.trialRound, option{}
	t.possible, t.fits = carries && !tooDear, carries && tooDear
	s.tried = append(s.tried, t)
	if t.possible {
		s.sketch(&t.full, k, visit{node: need.order, quantity: load})
		s.sketch(&t.least, k, visit{node: need.order, quantity: need.floor})
	}
}

// tryNewTrip keeps the best place in a day for as large a trip as there is time for.
func (s *state) tryNewTrip(d *day, t *trial, need *demand) {
	s.settle(d)
	if !d.hasTimeFor(&t.least) {
		return
	}
	for slot := range d.slots {
		o := option{day: d, at: slot, room: t.full.load()}
		wins := s.sizeUp(&o, d.kind, need, need.ceiling, &t.best, func(quantity int64, how precision) float64 {
			return s.costInSlot(d, slot, s.loadedWith(t, quantity), how)
		})
		t.fits = t.fits || o.room > 0
		if wins {
			t.best = o
		}
	}
}

// loadedWith returns a trial's trip to one order with some quantity.
func (s *state) loadedWith(t *trial, quantity int64) *route {
	switch quantity {
	case t.full.load():
		return &t.full
	case t.least.load():
		return &t.least
	}
	s.sketch(&s.sketched, t.full.kind, visit{node: t.full.visits[0].node, quantity: quantity})
	return &s.sketched
}

// place hitches a loose trip where it adds least, and reports whether it fits anywhere.
// Of places that cost about the same it takes the fuller day, which keeps room together.
func (s *state) place(r *route, vehicleType int) bool {
	s.trialRound++
	best, lowest := option{}, math.Inf(1)
	s.eachDay(vehicleType, func(d *day) {
		t := &s.trials[d.kind.vehicleType]
		if t.round != s.trialRound {
			t.round, t.possible = s.trialRound, s.carries(d.kind, r)
			if t.possible {
				s.sketch(&t.full, d.kind, r.stops()...)
			}
		}
		if !t.possible {
			return
		}
		s.settle(d)
		if !d.hasTimeFor(&t.full) {
			return
		}
		bias := s.scale * (placingNoise*s.rng.float() - placingFit*d.use)
		for slot := range d.slots {
			cost := s.costInSlot(d, slot, &t.full, roughly) + bias
			if cost < lowest && d.kind.intricate {
				cost = s.costInSlot(d, slot, &t.full, exactly) + bias
			}
			if cost < lowest {
				best, lowest = option{day: d, at: slot}, cost
			}
		}
	})
	if best.day != nil {
		s.hitch(r, s.realDay(best.day), best.at)
	}
	return best.day != nil
}
