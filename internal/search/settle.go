package search

import (
	"math"
	"slices"
)

// A day is timed in two layers. Each trip keeps the spans around its own visits,
// and the day those around its trips. So a change to one trip leaves the others'
// spans as they are, and any change is tested by joining a fixed number of spans.

// summary is what follows from a trip's visits. It is valid while the route is scheduled.
type summary struct {
	// loading is the start of the trip, and whole all of it.
	loading, whole span
	// busy is its duration without waiting.
	busy, distance float64
	stopCount      int
	// left is what remains of each load limit.
	left []float64
}

// totals is what follows from a day's trips.
type totals struct {
	// slots holds the spans on both sides of each trip's place, and of the place after the last.
	slots []gap
	// lastTrip is the index of the last trip that is not empty, or -1.
	lastTrip                 int
	duration, busy, distance float64
	stopCount                int
	onTime                   bool
}

// loadingOf returns the span of loading for some visits.
func (p *problem) loadingOf(k *kind, stops []visit) span {
	loading := span{duration: k.loading, latest: math.Inf(1)}
	for _, v := range stops {
		loading.duration += k.loadingPerUnit * float64(v.quantity)
		loading.earliest = max(loading.earliest, p.nodes[v.node].release)
	}
	return loading
}

// oneVisit reports whether b straight after a is the next piece of the same visit.
func (p *problem) oneVisit(a, b int32) bool {
	return p.pieces && p.nodes[a].location == p.nodes[b].location
}

// call returns the span of a visit that follows another node.
func (p *problem) call(previous, order int32, quantity int64) span {
	n := &p.nodes[order]
	call := n.hours
	if !p.oneStop(previous, order) {
		call.duration = n.service
	} else if p.oneVisit(previous, order) {
		call = always
	}
	call.duration += n.unloading * float64(quantity)
	return call
}

// arrival returns the span of the end of a trip, which need not wait for a depot to open.
func (p *problem) arrival(terminal int32) span {
	return span{duration: p.nodes[terminal].service, latest: p.nodes[terminal].hours.latest}
}

// driveTo returns the time of the arc that leads to a position of a trip.
func (p *problem) driveTo(r *route, at int) float64 {
	return p.drive(r.kind, r.previous(at), r.visits[at].node, r.visits[at].leg)
}

// scheduleTrip brings a trip's summary up to date, and its gaps, which run from
// the end of its loading to its own end.
func (s *state) scheduleTrip(r *route) {
	if r.scheduled {
		return
	}
	k, stops := r.kind, r.stops()
	r.scheduled, r.gaps = true, slices.Grow(r.gaps[:0], len(r.visits))[:len(r.visits)]
	r.summary = summary{loading: s.loadingOf(k, stops), left: append(r.left[:0], k.limits...)}
	at, before, busy := k.start, always, r.loading.duration
	for i, v := range stops {
		// Until the way back, after holds the visit's own span.
		drive, call := s.drive(k, at, v.node, v.leg), s.call(at, v.node, v.quantity)
		r.gaps[i] = gap{before: before, after: call}
		if !s.oneStop(at, v.node) {
			r.stopCount++
		}
		carry(r.left, s.nodes[v.node].weights, v.quantity)
		at, before, busy, r.distance = v.node, before.then(drive, call), busy+drive+call.duration, r.distance+v.leg
	}
	end := r.visits[len(stops)]
	home, after := s.drive(k, at, end.node, end.leg), s.arrival(end.node)
	r.gaps[len(stops)] = gap{before: before, after: after}
	r.whole = r.loading.then(0, before).then(home, after)
	r.busy, r.distance = busy+home+after.duration, r.distance+end.leg
	for i := len(stops) - 1; i >= 0; i-- {
		after = r.gaps[i].after.then(s.driveTo(r, i+1), after)
		r.gaps[i].after = after
	}
}

// settle brings a day up to date, and with it the state's cost.
func (s *state) settle(d *day) {
	if !d.settled {
		s.resettle(d)
	}
}

func (s *state) settleTouched() {
	for _, d := range s.touchedDays {
		s.settle(d)
	}
}

func (s *state) resettle(d *day) {
	k := d.kind
	d.totals = totals{slots: slices.Grow(d.slots[:0], len(d.trips)+1)[:len(d.trips)+1], lastTrip: -1, duration: k.paid, onTime: true}
	after := k.closing
	d.slots[len(d.trips)].after = after
	for i, r := range slices.Backward(d.trips) {
		r.slot = i
		if !r.empty() {
			if d.lastTrip < 0 {
				d.lastTrip = i
				s.terminate(r, k.end)
			} else {
				s.terminate(r, k.start)
			}
			s.scheduleTrip(r)
			after = r.whole.then(0, after)
			d.busy, d.distance, d.stopCount = d.busy+r.busy, d.distance+r.distance, d.stopCount+r.stopCount
		}
		d.slots[i].after = after
	}
	d.slots[0].before = k.opening
	for i, r := range d.trips {
		d.slots[i+1].before = d.slots[i].before
		if !r.empty() {
			d.slots[i+1].before = d.slots[i].before.then(0, r.whole)
		}
	}
	if d.active > 0 {
		s.time(d, k.opening.then(0, after))
	}
	timeCost := k.timeRate * (d.duration - k.paid)
	s.cost += timeCost - d.timeCost
	d.timeCost, d.use, d.settled = timeCost, d.share(), true
}

// time sets a day's duration. One that is late is priced as if it never waited.
func (s *state) time(d *day, whole span) {
	d.duration, d.onTime = whole.duration, d.kind.allows(whole)
	if d.onTime && d.kind.intricate {
		if d.reviewed == 0 {
			_, d.reviewed = s.review(s.problem, d.kind, s.draft(d, 0, 0, nil))
		}
		d.duration, d.onTime = d.reviewed, d.reviewed <= math.MaxFloat64
	}
	if !d.onTime {
		d.duration = d.kind.paid + d.busy
	}
}

// timeCostOf returns what another duration would add to a day's cost, +Inf for +Inf.
func (d *day) timeCostOf(duration float64) float64 {
	if duration > math.MaxFloat64 {
		return duration
	}
	return d.kind.timeRate * (duration - d.duration)
}

// terminate makes a trip end at a terminal.
func (s *state) terminate(r *route, terminal int32) {
	if end := len(r.visits) - 1; r.visits[end].node != terminal {
		s.touch(r)
		v, leg := &r.visits[end], s.arc(r.previous(end), terminal)
		s.cost += r.kind.rate * (leg - v.leg)
		v.node, v.leg = terminal, leg
	}
}

// draft lists a day's trips for a review, with those from low up to high replaced by one.
func (s *state) draft(d *day, low, high int, stops []visit) [][]visit {
	s.drafted = s.drafted[:0]
	for i := range len(d.trips) + 1 {
		if i == low && stops != nil {
			s.drafted = append(s.drafted, stops)
		}
		if i < len(d.trips) && (i < low || i >= high) && !d.trips[i].empty() {
			s.drafted = append(s.drafted, d.trips[i].stops())
		}
	}
	return s.drafted
}

// share returns how much a day takes up of whatever its vehicle has least to spare of.
func (d *day) share() float64 {
	k := d.kind
	if d.active == 0 {
		return 0
	}
	loads := 0.0
	for _, r := range d.trips {
		if k.maxTrips < noLimit && !r.empty() {
			loads += r.fullness()
		}
	}
	share := max(loads/float64(k.maxTrips), float64(d.stopCount)/float64(k.maxStops))
	if k.longest > 0 && k.maxDistance > 0 {
		share = max(share, d.busy/k.longest, d.distance/k.maxDistance)
	}
	return min(share, 1)
}
