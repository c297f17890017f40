package search

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Breaks and several windows give a day choices that one span cannot hold. A
// timetable follows every choice that is not worse than another, task by task.

// task is a piece of work that nothing interrupts, and the driving that leads to it.
type task struct {
	drive float64
	// hours has the duration of the work, and bounds its start.
	hours span
	// windows, if not nil, are the parts of hours in which it may start.
	windows []vrp.Window
	// joined says that it continues the task before it, with no break between.
	joined bool
	// blocked says that the arc that leads to it cannot be driven.
	blocked bool
}

// timetable is a day written out as tasks.
type timetable struct {
	tasks    []task
	distance float64
	stops    int

	courses, next []course
}

// course is one way through the tasks so far. A day that starts at a time from
// earliest to latest is then free at max(start, unhindered) + busy.
type course struct {
	busy, unhindered, earliest, latest float64
	// rested has a bit for each break that is taken, or lies before the day.
	rested uint32
}

// review returns the distance of trips that a vehicle adds to its locked ones, and
// the shortest duration of the whole day, which is +Inf if no timetable will do.
func (t *timetable) review(p *problem, k *kind, trips [][]visit) (distance, duration float64) {
	t.tasks, t.distance, t.stops = append(t.tasks[:0], k.past...), 0, 0
	if k.past == nil {
		t.tasks = append(t.tasks, task{hours: k.opening})
	}
	for i, stops := range trips {
		end := k.start
		if i == len(trips)-1 {
			end = k.end
		}
		t.addTrip(p, k, stops, end)
	}
	// No break comes before the first loading, or the day would start with it.
	t.tasks[1].joined = t.tasks[1].joined || k.past == nil
	return t.distance, t.shortest(k)
}

func (t *timetable) addTrip(p *problem, k *kind, stops []visit, end int32) {
	t.tasks = append(t.tasks, task{hours: p.loadingOf(k, stops)})
	at := k.start
	goTo := func(next int32, work task) {
		leg := p.arc(at, next)
		work.drive, work.blocked = p.drive(k, at, next, leg), leg == p.blocked
		t.tasks, t.distance, at = append(t.tasks, work), t.distance+leg, next
	}
	for _, v := range stops {
		work := task{hours: p.call(at, v.node, v.quantity), joined: p.oneVisit(at, v.node)}
		if !work.joined {
			work.windows = p.nodes[v.node].windows
		}
		if !p.oneStop(at, v.node) {
			t.stops++
		}
		goTo(v.node, work)
	}
	goTo(end, task{hours: p.arrival(end), joined: p.nodes[end].location == nowhere})
}

// shortest returns the least time from the start of the first task to the end of
// the last, or +Inf.
func (t *timetable) shortest(k *kind) float64 {
	t.begin(k)
	for i := range t.tasks {
		t.next = t.next[:0]
		for _, c := range t.courses {
			t.approach(k, &t.tasks[i], c, c.unhindered, i > 0 && !t.tasks[i].joined)
		}
		t.courses, t.next = t.next, t.courses
	}
	duration := math.Inf(1)
	for _, c := range t.courses {
		if c.meets(k.closing.latest) {
			duration = min(duration, c.busy+max(0, c.unhindered-c.latest))
		}
	}
	if duration > k.maxDuration+grace {
		return math.Inf(1)
	}
	return duration
}

// begin makes a course for the earliest start, and one for each later start from
// which another break lies before the day.
func (t *timetable) begin(k *kind) {
	t.courses = t.courses[:0]
	from := func(start float64) {
		c := course{unhindered: start, earliest: start, latest: math.Inf(1)}
		for i, b := range k.breaks {
			if b.Window.Start+b.Duration <= start+grace {
				c.rested |= 1 << i
			}
		}
		t.courses = append(t.courses, c)
	}
	first := t.tasks[0].hours.earliest
	from(first)
	for _, b := range k.breaks {
		if over := b.Window.Start + b.Duration; over > first {
			from(over)
		}
	}
}

// approach goes on to a task at once, and after each further break. A wait for a
// break is spent driving, so only departure, the course's unhindered start before
// these breaks, delays the driving itself.
func (t *timetable) approach(k *kind, to *task, c course, departure float64, mayRest bool) {
	arrived := c
	arrived.busy, arrived.unhindered = c.busy+to.drive, max(departure, c.unhindered-to.drive)
	if to.windows == nil {
		t.work(k, arrived, vrp.Window{Start: to.hours.earliest, End: to.hours.latest}, to.hours.duration)
	}
	for _, window := range to.windows {
		t.work(k, arrived, window, to.hours.duration)
	}
	if !mayRest {
		return
	}
	for i, b := range k.breaks {
		if after := c; c.rested&(1<<i) == 0 && after.spend(b.Window, b.Duration) {
			after.rested |= 1 << i
			t.approach(k, to, after, departure, true)
		}
	}
}

// work keeps a course if it can do a task, and still take or outlast its other breaks.
func (t *timetable) work(k *kind, c course, window vrp.Window, duration float64) {
	if !c.spend(window, duration) {
		return
	}
	for i, b := range k.breaks {
		if c.rested&(1<<i) == 0 && !c.meets(b.Window.End) {
			return
		}
	}
	if !slices.ContainsFunc(t.next, c.yieldsTo) {
		t.next = append(slices.DeleteFunc(t.next, func(other course) bool { return other.yieldsTo(c) }), c)
	}
}

// spend starts something inside a window, and reports whether that is possible.
func (c *course) spend(window vrp.Window, duration float64) bool {
	if !c.meets(window.End) {
		return false
	}
	c.unhindered, c.busy = max(c.unhindered, window.Start-c.busy), c.busy+duration
	return true
}

// meets narrows the course to the starts that are free by a time, and reports
// whether there are any.
func (c *course) meets(deadline float64) bool {
	c.latest = min(c.latest, deadline-c.busy)
	return c.unhindered+c.busy <= deadline+grace
}

// yieldsTo reports whether another course is as good from every start.
func (c course) yieldsTo(other course) bool {
	return c.rested == other.rested && other.earliest <= c.earliest && other.latest >= c.latest &&
		other.busy <= c.busy+noise && other.unhindered+other.busy <= c.unhindered+c.busy+noise
}

// noise is a difference in time that comes only from the order of a sum.
const noise = grace / 1000
