package plan

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/model"
)

// timer returns the timing of a day in which a visit or a trip brings some quantity.
type timer func(quantity int64) model.Timing

// mostInTime returns the largest quantity from low to high with which a day is no later
// than it may be, or 0. The timing of high is known, and each unit takes at most perUnit.
func mostInTime(low, high int64, timing model.Timing, mayBe, perUnit float64, time timer) (most int64, ofMost model.Timing) {
	for tried, guessing := high, true; ; guessing = false {
		if timing.Lateness <= mayBe {
			most, ofMost, low = tried, timing, tried+1
		} else {
			high = tried - int64(min(max(math.Ceil((timing.Lateness-mayBe)/perUnit), 1), float64(tried)))
		}
		if low > high {
			return most, ofMost
		}
		// Mostly, the day ends sooner by all the time that the units take.
		if tried = high; !guessing {
			tried = low + (high-low)/2
		}
		timing = time(tried)
	}
}

// size adds the cost of time to an option in a settled day, and cuts its room down to
// what there is time for if that is cheaper for each unit.
func (s *State) size(o Option, d *Day, need *Need, time timer) Option {
	timing := time(o.Room)
	priced := func(quantity int64, t model.Timing) Option {
		sized, cost := o, s.timeCost(d, t)
		sized.Room, sized.Cost = quantity, o.Cost+max(cost-s.HandlingCost(need.Order, quantity), min(cost, 0))
		return sized
	}
	full := priced(o.Room, timing)
	if perUnit := s.Nodes[need.Order].Unloading + d.Kind.LoadingPerUnit; timing.Lateness > d.Lateness && perUnit > 0 && o.Room > need.Floor {
		if most, t := mostInTime(need.Floor, o.Room, timing, s.affordable(d, 0), perUnit, time); most > 0 {
			if cut := priced(most, t); cut.Beats(&full) {
				return cut
			}
		}
	}
	return full
}

// timeFor returns how much more of an order, up to want, a route that visits it has
// time for, or can bring late for a small penalty.
func (s *State) timeFor(r *Route, order int32, want int64, exactly bool) int64 {
	perUnit := s.Nodes[order].Unloading + r.Kind.LoadingPerUnit
	if want == 0 || perUnit == 0 {
		return want
	}
	s.settle(r.Day)
	at, mayBe := r.Find(order), s.affordable(r.Day, bearableTopUp*s.Scale)
	c, has := change{r, at, at + 1, order}, r.Visits[at].Quantity
	most := func(time timer) int64 {
		most, _ := mostInTime(1, want, time(want), mayBe, perUnit, time)
		return most
	}
	want = most(func(more int64) model.Timing { return s.bestCase(c, has+more) })
	if exactly && want > 0 && r.Kind.Courses != nil {
		want = most(func(more int64) model.Timing { return s.timetabled(c, has+more) })
	}
	return want
}

// WorthAdding returns how much of what an order is missing one of its visits has time
// for. It is none if that time costs more than a price for each unit.
func (s *State) WorthAdding(r *Route, order int32, price float64) int64 {
	more := s.Deliveries[order].Missing
	if !s.Handling {
		return more
	}
	if r.Parts < 2 {
		more = min(more, s.Holds(r, order)) // no flow can make room
	}
	more = s.timeFor(r, order, more, true)
	if more > 0 && price <= math.MaxFloat64 && r.Kind.PerTime > 0 {
		s.settle(r.Day)
		at := r.Find(order)
		if s.timeCost(r.Day, s.timing(change{r, at, at + 1, order}, r.Visits[at].Quantity+more)) > price*float64(more) {
			return 0
		}
	}
	return more
}

// timing returns that of a settled day after a change.
func (s *State) timing(c change, quantity int64) model.Timing {
	if c.route.Kind.Courses != nil {
		return s.timetabled(c, quantity)
	}
	return s.bestCase(c, quantity)
}
