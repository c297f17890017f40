package search

import (
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// Breaks and several windows give a day choices that one span cannot hold. The day
// is then written out as tasks, and every course through them is followed.

// task is a piece of work that nothing interrupts, and the driving that leads to it.
type task struct {
	drive float64
	// hours has the duration of the work, and bounds its start.
	hours span
	// windows, if not nil, are the parts of hours in which it may start.
	windows []vrp.Window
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

// review returns the distance of trips that a vehicle adds to its locked ones, and
// the shortest duration of the whole day, which is +Inf if no timetable will do.
func (t *timetable) review(p *problem, k *kind, trips [][]visit) (distance, duration float64) {
	t.tasks, t.distance, t.stops = append(t.tasks[:0], k.past...), 0, 0
	for i, stops := range trips {
		end := k.start
		if i == len(trips)-1 {
			end = k.end
		}
		t.addTrip(p, k, stops, end)
	}
	if first := &t.tasks[0].hours; k.past == nil {
		first.earliest = max(first.earliest, k.opening.earliest)
	}
	return t.distance, t.shortest(k)
}

func (t *timetable) addTrip(p *problem, k *kind, stops []visit, end int32) {
	t.tasks = append(t.tasks, task{hours: p.loadingOf(k, stops)})
	at := k.start
	for _, v := range stops {
		call := p.call(at, v.node, v.quantity)
		if !p.oneStop(at, v.node) {
			t.stops++
		}
		if p.oneVisit(at, v.node) {
			t.tasks[len(t.tasks)-1].hours.duration += call.duration
		} else {
			t.add(p, k, at, v.node, call)
		}
		at = v.node
	}
	if p.nodes[end].location != nowhere {
		t.add(p, k, at, end, p.arrival(end))
	}
}

func (t *timetable) add(p *problem, k *kind, from, to int32, hours span) {
	leg := p.arc(from, to)
	t.tasks = append(t.tasks, task{p.drive(k, from, to, leg), hours, p.nodes[to].windows, leg == p.blocked})
	t.distance += leg
}

// shortest returns the least time from the start of the first task to the end of
// the last, or +Inf.
func (t *timetable) shortest(k *kind) float64 {
	t.tighten(k.closing.latest)
	t.begin(k)
	for i := range t.tasks {
		t.next = t.next[:0]
		for _, c := range t.courses {
			t.approach(k, &t.tasks[i], c, c.unhindered, i > 0)
		}
		t.courses, t.next = t.next, t.courses
	}
	duration := math.Inf(1)
	for _, c := range t.courses {
		duration = min(duration, c.busy+max(0, c.unhindered-c.latest))
	}
	if duration > k.maxDuration+grace {
		return math.Inf(1)
	}
	return duration
}

// tighten makes each task's latest start leave time for all that follows, so that
// a course that is sure to be late ends at once.
func (t *timetable) tighten(deadline float64) {
	for i := len(t.tasks) - 1; i >= 0; i-- {
		hours := &t.tasks[i].hours
		hours.latest = sooner(hours.latest, deadline-hours.duration)
		deadline = hours.latest - t.tasks[i].drive
	}
}
