package plan

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// A day is timed in two layers. Each trip keeps the segments around its own visits, and
// the day those around its trips. So a change to one trip leaves the others' segments as
// they are, and any change is tested by joining a fixed number of them.

// time sets the time of a route whose distance is known.
func (s *State) time(r *Route) {
	k, end := r.Kind, len(r.Visits)-1
	r.release = s.Release(r.Stops())
	loading := k.Load(r.Load.Units, r.release)
	if !s.Sequenced {
		r.work = s.LeastDrive(k, r.trip.Distance)
		for _, v := range r.Stops() {
			r.work += s.Nodes[v.Node].Stop(v.Quantity).Span
		}
		r.trip.Time = loading.Then(r.work, s.Nodes[r.Visits[end].Node].Stop(0))
		return
	}
	// The two sides need only meet.
	s.timeBackward(r, end)
	at := len(r.Visits) - len(r.after)
	s.timeForward(r, at)
	r.trip.Time = loading.Then(0, r.before[at]).Then(s.driveTo(r, at), r.after[end-at])
}

func (s *State) driveTo(r *Route, at int) float64 {
	return s.Drive(r.Kind, r.Previous(at), r.Visits[at].Node, r.Visits[at].Leg)
}

// timeForward brings a route's before up to date as far as a position.
func (s *State) timeForward(r *Route, to int) {
	if len(r.before) == 0 {
		r.before = append(r.before, segment.Anytime)
	}
	known := len(r.before)
	if known > to {
		return
	}
	r.before = slices.Grow(r.before, to+1-known)[:to+1]
	k, time, previous, before := r.Kind, r.before[known-1], r.Previous(known-1), r.before[known:]
	for i, v := range r.Visits[known-1 : to] {
		call := s.Nodes[v.Node].Stop(v.Quantity)
		if s.Clustered {
			call = s.Call(previous, v.Node, v.Quantity)
		}
		time = time.Then(s.Drive(k, previous, v.Node, v.Leg), call)
		before[i], previous = time, v.Node
	}
}

// timeBackward brings a route's after up to date as far back as a position.
func (s *State) timeBackward(r *Route, to int) {
	k, end := r.Kind, len(r.Visits)-1
	if len(r.after) == 0 {
		r.after = append(r.after, s.Nodes[r.Visits[end].Node].Stop(0))
	}
	known := len(r.after)
	if known > end-to {
		return
	}
	r.after = slices.Grow(r.after, end-to+1-known)[:end-to+1]
	time, after, next := r.after[known-1], r.after, &r.Visits[end-known+1]
	for at := end - known; at >= to; at-- {
		v := &r.Visits[at]
		call := s.Nodes[v.Node].Stop(v.Quantity)
		if s.Clustered {
			call = s.Call(r.Previous(at), v.Node, v.Quantity)
		}
		time = call.Then(s.Drive(k, v.Node, next.Node, next.Leg), time)
		after[end-at], next = time, v
	}
}

// around returns the times of a route before one position and from another on.
func (s *State) around(r *Route, low, high int) (before, after segment.Time) {
	fromEnd := len(r.Visits) - 1 - high
	if len(r.before) <= low {
		s.timeForward(r, low)
	}
	if len(r.after) <= fromEnd {
		s.timeBackward(r, high)
	}
	return r.before[low], r.after[fromEnd]
}

// change puts a visit to an order in place of a route's visits from low up to high,
// which are none or one.
type change struct {
	route     *Route
	low, high int
	order     int32
}

// mayFit is a quick test that a change leaves a trip no later than it may be.
func (s *State) mayFit(c change, mayBe float64) bool {
	r, hours := c.route, s.Nodes[c.order].Hours
	before, after := s.around(r, c.low, c.high)
	previous, next := r.Previous(c.low), r.Visits[c.high].Node
	start := max(before.EarliestEnd+s.Drive(r.Kind, previous, c.order, s.ArcInto(previous, c.order)), hours.Start)
	return start <= hours.End+mayBe && start+s.Drive(r.Kind, c.order, next, s.Arc(c.order, next)) <= after.LatestStart+mayBe
}

// bestCase returns the timing of a settled day after a change, or a bound on that if
// the day needs a timetable.
func (s *State) bestCase(c change, quantity int64) model.Timing {
	r, k, d := c.route, c.route.Kind, c.route.Day
	previous, next, units := r.Previous(c.low), r.Visits[c.high], r.Load.Units+quantity
	in := s.Drive(k, previous, c.order, s.ArcInto(previous, c.order))
	out := s.Drive(k, c.order, next.Node, s.Arc(c.order, next.Node))
	call, rest := s.Call(previous, c.order, quantity), r.work
	if c.low < c.high {
		gone := r.Visits[c.low]
		units, rest = units-gone.Quantity, rest-s.driveTo(r, c.low)-s.Nodes[gone.Node].Stop(gone.Quantity).Span
	}
	day := s.upTo(d, r.slot).time.Then(0, k.Load(units, max(r.release, s.Nodes[c.order].Release)))
	if s.Sequenced {
		before, after := s.around(r, c.low, c.high)
		if s.OneStop(c.order, next.Node) || s.OneStop(r.Previous(c.high), next.Node) {
			_, after = s.around(r, c.low, c.high+1)
			after = s.Call(c.order, next.Node, next.Quantity).Then(s.driveTo(r, c.high+1), after)
		}
		day = day.Then(0, before).Then(in, call).Then(out, after)
	} else {
		day = day.Then(rest+in+call.Span+out-s.driveTo(r, c.high), s.Nodes[r.Visits[len(r.Visits)-1].Node].Stop(0))
	}
	return d.bestCase(day.Then(0, d.from(r.slot+1)))
}

// bestCase judges a day with more to do than it has.
func (d *Day) bestCase(whole segment.Time) model.Timing {
	if d.Kind.Courses == nil {
		return d.Kind.Timing(whole)
	}
	t := d.Kind.BestCase(whole)
	return model.Timing{Duration: max(t.Duration, d.Duration), Lateness: max(t.Lateness, d.Lateness)}
}

// timetabled returns the timing of a settled day that needs a timetable, after a change.
func (s *State) timetabled(c change, quantity int64) model.Timing {
	r := c.route
	s.edited = slices.Replace(append(s.edited[:0], r.Stops()...), c.low, c.high, model.Visit{Node: c.order, Quantity: quantity})
	return s.timetableWith(r.Day, r.slot, r.slot+1, s.edited)
}

// timetableWith times a settled day whose trips from low up to high give way to another.
func (s *State) timetableWith(d *Day, low, high int, stops []model.Visit) model.Timing {
	k, last, first := d.Kind, d.lastTrip(len(d.Trips)), low
	if k.End != k.Start && last >= 0 {
		first = min(low, last) // which then has to come home
	}
	s.upTo(d, first)
	s.resume(d, first)
	add := func(stops []model.Visit, ends bool) {
		switch {
		case len(stops) == 0:
		case ends:
			s.timetable.Add(&s.Problem, stops, k.End)
		default:
			s.timetable.Add(&s.Problem, stops, k.Start)
		}
	}
	for _, r := range d.Trips[first:low] {
		add(r.Stops(), false)
	}
	add(stops, high > last)
	for _, r := range d.Trips[high:] {
		add(r.Stops(), r.slot == last)
	}
	return s.timetable.Timing()
}

// JoinLateness returns how much later one route's day gets if, from a position on, it
// makes another route's visits from a position on. It is only a guide: the loads and
// the vehicles may differ, and both trips may be in one day.
func (s *State) JoinLateness(head *Route, at int, tail *Route, from int) float64 {
	k, d := head.Kind, head.Day
	s.settle(d)
	s.settle(tail.Day)
	if !s.Sequenced && 2*(d.work+tail.Day.work) < k.MostWork {
		return 0 // which spares these routes their segments
	}
	before, _ := s.around(head, at, len(head.Stops()))
	_, after := s.around(tail, 0, from)
	a, b := head.Previous(at), tail.Visits[from].Node
	day := s.upTo(d, head.slot).time.Then(0, k.Load(head.Load.Units, head.release)).Then(0, before)
	return k.Timing(day.Then(s.Drive(k, a, b, s.Arc(a, b)), after).Then(0, d.from(head.slot+1))).Lateness - d.Lateness
}
