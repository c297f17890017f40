package plan

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// This file prices one more trip in a day: a new one for an order, or one that has
// left another day.

// Slot is a place between the trips of a day.
type Slot struct {
	Day   *Day
	Index int
}

// AnyType stands for every type of vehicle.
const AnyType = -1

// Fleet says which vehicles may take a trip.
type Fleet struct {
	Type int
	// Spare admits those that are not in use yet.
	Spare bool
}

func (f Fleet) has(k *model.Kind) bool { return f.Type == AnyType || f.Type == k.Type }

func (f Fleet) hires(k *model.Kind) bool { return f.Spare || k.Locked() }

// trials holds a trip as each type of vehicle would drive it, while the round is its own.
type trials struct {
	round  uint64
	byType []trial
	tried  []*trial
}

type trial struct {
	round uint64
	// load is 0 if the vehicle cannot carry the trip, or only at too high a cost.
	load int64
	// homing returns to the depot, and closing ends the day.
	homing, closing model.Trip
	best            Option
}

func (s *State) outline(t *trial, k *model.Kind, stops []model.Visit) {
	t.homing = s.Outline(k, stops, k.Start)
	if t.closing = t.homing; k.End != k.Start {
		t.closing = s.Outline(k, stops, k.End)
	}
}

// eachDay calls try with days of a fleet that could take another trip. Last, so that it loses
// a tie, a day without trips stands for each kind that has a vehicle to spare.
func (s *State) eachDay(fleet Fleet, try func(*Day) (hadTime bool)) {
	if s.Reloading {
		s.eachDayInUse(fleet, try)
	}
	for _, k := range s.Ranking {
		if s.Spare[k.Index] > 0 && fleet.has(k) && fleet.hires(k) {
			try(&s.unused[k.Index])
		}
	}
}

// eachDayInUse tries the days just changed and a run of others, until enough had the time.
func (s *State) eachDayInUse(fleet Fleet, try func(*Day) (hadTime bool)) {
	left := daysWithTime
	offer := func(d *Day) {
		if d.Active > 0 && d.Active < d.Kind.MaxTrips && fleet.has(d.Kind) && try(d) {
			left--
		}
	}
	recent := s.TouchedDays[max(0, len(s.TouchedDays)-daysWithTime):]
	for _, d := range recent {
		offer(d)
	}
	count, at := min(len(s.Days), daysTried), s.Rand.Below(len(s.Days))
	if s.Thorough { // the newest days have most time
		count, left, at = min(len(s.Days), daysTriedThoroughly), daysTried, 0
	}
	for ; count > 0 && left > 0; count-- {
		if at--; at < 0 {
			at = len(s.Days) - 1
		}
		if d := s.Days[at]; !d.touched || len(recent) < len(s.TouchedDays) {
			offer(d)
		}
	}
}

// slots returns the range of a day's slots to try. In a long day that is a few, at
// the end or anywhere.
func (s *State) slots(d *Day) (low, high int) {
	high = len(d.Trips) + 1
	if high > mostSlots && !s.Thorough && s.Rand.Coin() {
		high = mostSlots + s.Rand.Below(high-mostSlots)
	}
	return max(high-mostSlots, 0), high
}

// hasTimeFor is a quick test that a settled day may take a trip for a cost.
func (s *State) hasTimeFor(d *Day, t *trial, spared, cost float64) bool {
	k := d.Kind
	work := min(t.homing.Time.Work(), t.closing.Time.Work()) - spared
	return d.stops+t.homing.Stops <= k.MaxStops && (k.End != k.Start || d.work+work-k.MostWork <= s.affordable(d, cost))
}

// inSlot returns what a trip adds to a settled day but for its time, which is +Inf if the
// day gets too long, and the day's time with it.
func (s *State) inSlot(d *Day, slot int, t *trial) (cost float64, whole segment.Time) {
	k, trip, distance := d.Kind, &t.homing, 0.0
	before := s.upTo(d, slot).time
	if k.End != k.Start {
		if last := d.lastTrip(len(d.Trips)); slot > last {
			if trip = &t.closing; last >= 0 { // the trip before then has to come home
				homing := s.Outline(k, d.Trips[last].Stops(), k.Start)
				before, distance = s.upTo(d, last).time.Then(0, homing.Time), homing.Distance-d.Trips[last].trip.Distance
			}
		}
	}
	if distance += trip.Distance; d.distance+distance > k.MaxDistance {
		return math.Inf(1), whole
	}
	if cost = k.PerDistance * distance; d.Active == 0 {
		cost += k.Fixed
	}
	if s.Timed {
		whole = before.Then(0, trip.Time).Then(0, d.from(slot))
	}
	return cost, whole
}

// NewTrips appends the best new trip for a need on each type of vehicle. It also reports
// whether any vehicle may be able to make one, at whatever cost.
func (s *State) NewTrips(options []Option, need *Need, fleet Fleet) (_ []Option, possible bool) {
	if !need.NewStop {
		return options, false
	}
	if s.cheapestTrip(need.Order) > need.Ceiling {
		return options, s.Reloading || slices.ContainsFunc(s.Spare, func(count int) bool { return count > 0 })
	}
	s.trials.round++
	s.trials.tried = s.trials.tried[:0]
	for _, k := range s.Ranking {
		spare := s.Spare[k.Index] > 0 && fleet.hires(k)
		if t := &s.trials.byType[k.Type]; t.round == s.trials.round || !fleet.has(k) || !spare && k.MaxTrips == 1 {
			continue
		} else if s.leastNewTrip(k, need.Order) > need.Ceiling {
			possible = true
		} else if load := min(s.FullLoad(k, need.Order), need.Want); load >= need.Floor {
			t.round, t.load, t.best, s.trials.tried = s.trials.round, load, Option{}, append(s.trials.tried, t)
			s.outline(t, k, []model.Visit{{Node: need.Order, Quantity: load}})
		}
	}
	if len(s.trials.tried) == 0 {
		return options, possible
	}
	s.eachDay(fleet, func(d *Day) bool {
		t := &s.trials.byType[d.Kind.Type]
		return t.round == s.trials.round && s.tryNewTrip(d, t, need)
	})
	for _, t := range s.trials.tried {
		if t.best.Room > 0 {
			options, possible = append(options, t.best), true
		}
	}
	return options, possible
}

// cheapestTrip is the least of leastNewTrip over all kinds. It is above most ceilings.
func (s *State) cheapestTrip(order int32) float64 {
	d := &s.Deliveries[order]
	if d.cheapestTrip == 0 {
		d.cheapestTrip = math.Inf(1)
		for _, k := range s.Ranking {
			d.cheapestTrip = min(d.cheapestTrip, s.leastNewTrip(k, order))
		}
	}
	return d.cheapestTrip
}

// leastNewTrip returns about the least that a new trip for an order costs on a kind of
// vehicle. It does not count on the trip's filling a wait.
func (s *State) leastNewTrip(k *model.Kind, order int32) float64 {
	if k.End != k.Start && (k.MaxTrips > 1 || k.Locked()) {
		return math.Inf(-1) // it may change where another trip ends
	}
	distance := s.ArcInto(k.Start, order) + s.Arc(order, k.End)
	cost := k.PerDistance*distance + k.PerTime*(s.LeastDrive(k, distance)+k.Loading+s.Nodes[order].Service)
	if k.MaxTrips == 1 {
		cost += k.Fixed
	}
	return cost
}

// tryNewTrip keeps the best slot in a day for as large a trip as there is time for.
func (s *State) tryNewTrip(d *Day, t *trial, need *Need) (hadTime bool) {
	k := d.Kind
	s.settle(d)
	spared := (s.Nodes[need.Order].Unloading + k.LoadingPerUnit) * float64(t.load-need.Floor)
	spend := need.Ceiling
	if t.best.Room == t.load {
		spend = t.best.Cost
	}
	if spend -= k.PerDistance * t.homing.Distance; d.Active == 0 && k.End == k.Start && k.Fixed > spend || !s.hasTimeFor(d, t, spared, spend) {
		return false
	}
	for slot, end := s.slots(d); slot < end; slot++ {
		cost, whole := s.inSlot(d, slot, t)
		o := Option{Day: d, At: slot, Room: t.load, Cost: cost}
		sized := o
		if s.Timed && o.Cost <= need.Ceiling {
			sized = s.size(o, d, need, func(quantity int64) model.Timing {
				if quantity == t.load {
					return d.bestCase(whole)
				}
				var smaller trial
				s.outline(&smaller, k, []model.Visit{{Node: need.Order, Quantity: quantity}})
				_, whole := s.inSlot(d, slot, &smaller)
				return d.bestCase(whole)
			})
		}
		if k.Courses != nil && sized.wins(need.Ceiling, &t.best) {
			sized = s.size(o, d, need, func(quantity int64) model.Timing {
				return s.timetableWith(d, slot, slot, []model.Visit{{Node: need.Order, Quantity: quantity}})
			})
		}
		if sized.wins(need.Ceiling, &t.best) {
			t.best = sized
		}
	}
	return true
}

// Carries reports whether a kind of vehicle has the room and the skills for a trip.
func (s *State) Carries(k *model.Kind, r *Route) bool {
	if r.Load.Excess(&k.Capacity, s.Measures) > 0 && (s.Prices.Overload == 0 || k.Type != r.Kind.Type) {
		return false
	}
	for i := 0; s.Skilled && i < len(r.Stops()); i++ {
		if !s.Admits(k, r.Visits[i].Node) {
			return false
		}
	}
	return true
}

// BestSlot returns where a loose trip adds least, which has no day if it fits nowhere. Of
// slots that cost about the same it takes one in a fuller day, which keeps room together.
func (s *State) BestSlot(r *Route, fleet Fleet) (best Slot) {
	s.trials.round++
	lowest := math.MaxFloat64
	s.eachDay(fleet, func(d *Day) bool {
		k, t := d.Kind, &s.trials.byType[d.Kind.Type]
		if t.round != s.trials.round {
			if t.round, t.load = s.trials.round, 0; s.Carries(k, r) {
				t.load = r.Load.Units
				s.outline(t, k, r.Stops())
			}
		}
		if t.load == 0 {
			return false
		}
		if s.settle(d); !s.hasTimeFor(d, t, 0, lowest) {
			return false
		}
		bias := s.Prices.Overload*r.Load.Excess(&k.Capacity, s.Measures) - s.discountWith(d, r, t.homing)
		if d.Active > 0 {
			bias -= s.Scale * placingNoise * (s.Rand.Float() + 2*d.use(k))
		}
		fits := false
		for slot, end := s.slots(d); slot < end; slot++ {
			driving, whole := s.inSlot(d, slot, t)
			cost := driving + bias
			if s.Timed {
				cost += s.timeCost(d, d.bestCase(whole))
			}
			if k.Courses != nil && cost < lowest {
				cost = driving + bias + s.timeCost(d, s.timetableWith(d, slot, slot, r.Stops()))
			}
			if cost < lowest {
				best, lowest = Slot{d, slot}, cost
			}
			fits = fits || cost <= math.MaxFloat64
		}
		return fits
	})
	return best
}

// discountWith returns what a trip adds to the discount on a settled day.
func (s *State) discountWith(d *Day, r *Route, trip model.Trip) float64 {
	k, with := d.Kind, d.totals
	with.loads, with.stops = with.loads+r.Load.Fullness(&k.Capacity, s.Measures), with.stops+trip.Stops
	with.work, with.distance = with.work+trip.Time.Work(), with.distance+trip.Distance
	return s.Prices.discount(k, with.use(k)) - s.Prices.discountOn(k, &d.roster)
}

// SuitsSpare is a quick test that a vehicle's only trip may be cheaper on a spare one.
func (s *State) SuitsSpare(r *Route) bool {
	stops := r.Stops()
	between := r.Length() - stops[0].Leg - r.Visits[len(stops)].Leg
	price := func(k *model.Kind) float64 {
		distance := s.Arc(k.Start, stops[0].Node) + between + s.Arc(stops[len(stops)-1].Node, k.End)
		return k.Cost(distance, r.Day.Duration) - s.Prices.discount(k, min(r.Load.Fullness(&k.Capacity, s.Measures), 1))
	}
	own := price(r.Kind)
	for _, k := range s.Ranking {
		if k != r.Kind && s.Spare[k.Index] > 0 && k.Capacity.Units >= r.Load.Units && price(k) < own && s.Carries(k, r) {
			return true
		}
	}
	return false
}
