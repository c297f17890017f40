package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// course is one way through a timetable's tasks so far. A day that starts no later
// than latest is then free at max(start, unhindered) + busy.
type course struct {
	busy, unhindered, latest float64
	// rested has a bit for each break that is taken, or lies before the day.
	rested uint32
}

// begin makes a course for the earliest start, and one for each later start from
// which another break lies before the day.
func (t *timetable) begin(k *kind) {
	t.courses = t.courses[:0]
	from := func(start float64) {
		c := course{unhindered: start, latest: math.Inf(1)}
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
	arrived.busy, arrived.unhindered = c.busy+to.drive, later(departure, c.unhindered-to.drive)
	if to.windows == nil {
		t.work(k, arrived, vrp.Window{Start: to.hours.earliest, End: to.hours.latest}, to.hours.duration)
	}
	for _, window := range to.windows {
		t.work(k, arrived, vrp.Window{Start: window.Start, End: sooner(window.End, to.hours.latest)}, to.hours.duration)
	}
	if !mayRest {
		return
	}
	// Unless the vehicle would wait here, a break that can follow the task is better there.
	mayWait := to.windows != nil || arrived.unhindered+arrived.busy < to.hours.earliest
	lastEnd := later(arrived.unhindered, c.latest) + arrived.busy + to.hours.duration
	for i, b := range k.breaks {
		if c.rested&(1<<i) != 0 || k.breaksApart && !mayWait && lastEnd <= b.Window.End {
			continue
		}
		if after := c; after.spend(b.Window, b.Duration) {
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
	for i := range k.breaks {
		if c.rested&(1<<i) == 0 && !c.meets(k.breaks[i].Window.End) {
			return
		}
	}
	for i := len(t.next) - 1; i >= 0; i-- {
		if c.absorb(&t.next[i]) {
			t.next[i] = t.next[len(t.next)-1]
			t.next = t.next[:len(t.next)-1]
		}
	}
	t.next = append(t.next, c)
}

// spend starts something inside a window, and reports whether that is possible.
func (c *course) spend(window vrp.Window, duration float64) bool {
	if !c.meets(window.End) || window.Start > window.End+grace {
		return false
	}
	c.unhindered, c.busy = later(c.unhindered, window.Start-c.busy), c.busy+duration
	return true
}

// meets narrows the course to the starts that are free by a time, and reports
// whether there are any.
func (c *course) meets(deadline float64) bool {
	c.latest = sooner(c.latest, deadline-c.busy)
	return c.unhindered+c.busy <= deadline+grace
}

// absorb makes a course stand for another too, if one course can be the better of
// the two from every start.
func (c *course) absorb(other *course) bool {
	const noise = grace / 1000 // what the order of a sum can change
	if c.rested != other.rested || math.Abs(c.busy-other.busy) > noise {
		return false
	}
	first, second := c, other
	if second.unhindered < first.unhindered {
		first, second = second, first
	}
	// Past the first one's latest start, the second must not make the vehicle wait.
	if second.latest > first.latest && second.unhindered > later(first.latest, first.unhindered) {
		return false
	}
	c.unhindered, c.latest = first.unhindered, later(first.latest, second.latest)
	return true
}

// apart reports whether each break is over before the next can start.
func apart(breaks []vrp.Break) bool {
	breaks = slices.SortedFunc(slices.Values(breaks), func(a, b vrp.Break) int { return cmp.Compare(a.Window.Start, b.Window.Start) })
	for i := 1; i < len(breaks); i++ {
		if breaks[i-1].Window.End+breaks[i-1].Duration > breaks[i].Window.Start {
			return false
		}
	}
	return true
}

// leastDuration returns a lower bound on a day's duration, from its span without
// breaks and its time without waiting. It is +Inf if that is too long.
func (k *kind) leastDuration(whole span, busy float64) float64 {
	earliestEnd := whole.earliest + whole.duration
	for _, b := range k.breaks {
		if b.Window.Start+b.Duration > whole.latest+grace && b.Window.End+grace < earliestEnd {
			busy += b.Duration
		}
	}
	whole.duration = later(whole.duration, busy)
	if !k.allows(whole) {
		return math.Inf(1)
	}
	return whole.duration
}
