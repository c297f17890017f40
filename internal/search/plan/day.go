package plan

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// Day is one vehicle and its trips. Only the edits of a [State] change it.
type Day struct {
	Kind *model.Kind
	// Trips are in the order driven. One that is emptied keeps its place until commit.
	Trips []*Route
	roster
	// settled says that the totals are up to date.
	settled bool
	touched bool
	// before[i] sums up the day before its ith trip, and after[i] is the time of its last
	// i trips and its closing. Each holds only as many as are up to date, so a change near
	// the end of a long day takes little work.
	before []progress
	after  []segment.Time
	// courses holds those of each entry of before, in turn.
	courses []model.Course

	// saved is what undo restores, and so many entries of before and after hold for
	// that too. They are valid while the day is touched.
	saved                 roster
	keptBefore, keptAfter int
}

type roster struct {
	// Active counts the trips that are not empty.
	Active int
	totals
}

// totals is what follows from a day's trips. Without any, all is 0 but the duration that is paid.
type totals struct {
	sums
	model.Timing
	cost, work float64
}

// sums are what adds up over trips.
type sums struct {
	distance float64
	stops    int
	// excess is the units of load too many, and loads the shares of a full load.
	excess, loads float64
}

type progress struct {
	sums
	time segment.Time
	// courses is where its own end in the day's.
	courses int
}

func (d *Day) reset(k *model.Kind) {
	d.Kind, d.Trips, d.roster, d.settled = k, d.Trips[:0], roster{totals: idle(k)}, true
	d.before = append(d.before[:0], progress{time: k.Opening, courses: len(k.Courses)})
	d.after, d.courses = append(d.after[:0], k.Closing), append(d.courses[:0], k.Courses...)
}

func idle(k *model.Kind) totals {
	return totals{Timing: model.Timing{Duration: k.Paid}, work: k.Opening.Work()}
}

// breaches returns 1 for a day that is too full or late, and else 0.
func (t *totals) breaches() int {
	if t.excess > 0 || t.Lateness > 0 {
		return 1
	}
	return 0
}

// lastTrip returns the slot of the last trip before another that is not empty, or -1.
func (d *Day) lastTrip(before int) int {
	for before--; before >= 0 && d.Trips[before].Empty(); {
		before--
	}
	return before
}

func (d *Day) renumber(from int) {
	for slot := from; slot < len(d.Trips); slot++ {
		d.Trips[slot].slot = slot
	}
}

func (d *Day) insert(slot int, r *Route) {
	d.Trips = slices.Insert(d.Trips, slot, r)
	d.renumber(slot)
}

func (d *Day) delete(slot int) {
	d.Trips = slices.Delete(d.Trips, slot, slot+1)
	d.renumber(slot)
}

// settle brings a day's totals up to date, and with them what the changes add.
func (s *State) settle(d *Day) {
	if !d.settled {
		s.resettle(d)
	}
}

func (s *State) settleAll() {
	for i := 0; i < len(s.unsettled); i++ { //nolint:intrange // Settling may add to them.
		s.settle(s.unsettled[i])
	}
	s.unsettled = s.unsettled[:0]
}

func (s *State) resettle(d *Day) {
	k := d.Kind
	if k.End != k.Start {
		s.endTrips(d)
	}
	s.added -= d.cost + s.Prices.penalty(&d.totals)
	whole := s.upTo(d, len(d.Trips))
	d.totals, d.settled = idle(k), true
	if d.Active == 0 {
		return
	}
	d.sums = whole.sums
	if s.Timed {
		d.Timing, d.work = k.Timing(whole.time.Then(0, k.Closing)), whole.time.Work()
	}
	if k.Courses != nil {
		s.resume(d, len(d.Trips))
		d.Timing = s.timetable.Timing()
	}
	d.cost = k.Cost(d.distance, d.Duration)
	s.added += d.cost + s.Prices.penalty(&d.totals)
}

// endTrips sends the last trip on to the day's end, and those before it home.
func (s *State) endTrips(d *Day) {
	last := d.lastTrip(len(d.Trips))
	for slot := max(d.lastTrip(len(d.before)-1), 0); slot <= last; slot++ {
		r, terminal := d.Trips[slot], d.Kind.Start
		if slot == last {
			terminal = d.Kind.End
		}
		if end := len(r.Visits) - 1; !r.Empty() && r.Visits[end].Node != terminal {
			s.touch(r, end, end+1)
			r.Visits[end] = model.Visit{Node: terminal, Leg: s.Arc(r.Previous(end), terminal)}
		}
	}
}

// upTo sums up a day before a slot.
func (s *State) upTo(d *Day, slot int) *progress {
	if slot >= len(d.before) {
		s.advance(d, slot)
	}
	return &d.before[slot]
}

func (s *State) advance(d *Day, slot int) {
	k := d.Kind
	for i := len(d.before) - 1; i < slot; i++ {
		d.before = append(d.before, d.before[i])
		r, p := d.Trips[i], &d.before[i+1]
		if !r.summed {
			s.sum(r)
		}
		if k.Courses != nil {
			if s.resume(d, i); !r.Empty() {
				s.timetable.Add(&s.Problem, r.Stops(), r.Visits[len(r.Visits)-1].Node)
			}
			d.courses = append(d.courses[:p.courses], s.timetable.Courses...)
			p.courses = len(d.courses)
		}
		if r.Empty() {
			continue
		}
		p.distance, p.stops = p.distance+r.trip.Distance, p.stops+r.trip.Stops
		p.excess, p.loads = p.excess+s.Excess(r), p.loads+r.Load.Fullness(&k.Capacity, s.Measures)
		if s.Timed {
			p.time = p.time.Then(0, r.trip.Time)
		}
	}
}

// resume has the timetable go on from a slot that the day is summed up to.
func (s *State) resume(d *Day, slot int) {
	first := 0
	if slot > 0 {
		first = d.before[slot-1].courses
	}
	s.timetable.Resume(d.Kind, d.courses[first:d.before[slot].courses])
}

// from returns the time of a settled day from a slot on.
func (d *Day) from(slot int) segment.Time {
	trips := len(d.Trips)
	for i := len(d.after); i <= trips-slot; i++ {
		time := d.after[i-1]
		if r := d.Trips[trips-i]; !r.Empty() {
			time = r.trip.Time.Then(0, time)
		}
		d.after = append(d.after, time)
	}
	return d.after[trips-slot]
}

// use returns the share, up to 1, that a day takes of whatever its vehicle has least to spare of.
func (t *totals) use(k *model.Kind) float64 {
	share := max(t.loads/float64(k.MaxTrips), float64(t.stops)/float64(k.MaxStops))
	if k.MostWork > 0 && k.MaxDistance > 0 {
		share = max(share, t.work/k.MostWork, t.distance/k.MaxDistance)
	}
	return min(share, 1)
}

// Use returns the share, up to 1, that a day takes of its vehicle, and what it costs.
func (s *State) Use(d *Day) (share, cost float64) {
	s.settle(d)
	return d.use(d.Kind), d.cost
}
