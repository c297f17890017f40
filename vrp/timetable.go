package vrp

import (
	"math"
	"slices"
)

// timetable is the shortest way to do a day's tasks in order, and of those the
// earliest; or else why there is none.
type timetable struct {
	outcome    outcome
	start, end float64
	rests      []rest
	// missed is the task at which the day fails, and soonest is the earliest time
	// that it can start or, for overtime, end.
	missed  int
	soonest float64
}

type outcome int

const (
	onTime outcome = iota
	missedWindow
	overtime
	// restless days would be on time but for their breaks.
	restless
)

// rest is a break that is taken on the way to a task.
type rest struct {
	index, task int
	// previous is the rest before it in the clerk's log, or none.
	previous int
}

// label is one way to do the tasks so far: a choice of windows and of places for
// breaks. Starting the day at s, which may be no later than latest, the vehicle is
// free at max(s, unhindered) + busy. Times are held so, and not as times of day,
// because rounding errors then do not pile up.
type label struct {
	busy, unhindered, latest float64
	// rested is what unhindered is for the end of the breaks since the latest task.
	rested float64
	// taken has a bit for each break, and lastRest is an index into the clerk's log.
	taken    uint64
	lastRest int
}

// enter has something start in a window, at a label's busy time after *unhindered.
func (l *label) enter(unhindered *float64, w Window) bool {
	if late(*unhindered+l.busy, w.End) {
		return false
	}
	*unhindered, l.latest = max(*unhindered, w.Start-l.busy), min(l.latest, w.End-l.busy)
	return true
}

// clerk works out timetables. It carries every label that may turn out best from
// task to task.
type clerk struct {
	timetable
	breaks       []Break
	labels, next []label
	log          []rest
}

// time finds the timetable of a day that must end by a deadline.
func (c *clerk) time(tasks []task, breaks []Break, deadline float64) {
	c.search(tasks, breaks, deadline)
	if c.outcome == onTime || len(breaks) == 0 {
		return
	}
	missed := c.missed
	if c.search(tasks, nil, deadline); c.outcome == onTime {
		c.outcome, c.missed = restless, missed
	}
}

func (c *clerk) search(tasks []task, breaks []Break, deadline float64) {
	c.timetable, c.breaks, c.log = timetable{rests: c.rests[:0]}, breaks, c.log[:0]
	c.labels = append(c.labels[:0], label{latest: math.Inf(1), lastRest: none})
	for i := range tasks {
		if i > 0 && len(breaks) > 0 {
			c.takeBreaks(i)
		}
		if !c.do(&tasks[i]) {
			c.outcome, c.missed = missedWindow, i
			return
		}
	}
	if !c.finish(tasks[0].only[0].Start, deadline) {
		c.outcome, c.missed, c.soonest = overtime, len(tasks)-1, c.soonestFree()
	}
}

// do extends the labels by a task, and reports whether any is in time for it.
func (c *clerk) do(t *task) bool {
	for i := range c.labels {
		l := &c.labels[i]
		// Breaks interrupt the drive, so that it can go on while they wait to open.
		l.busy, l.unhindered = l.busy+t.driving, max(l.unhindered, l.rested-t.driving)
	}
	if len(c.labels) == 1 && t.several == nil && len(c.breaks) == 0 {
		l := &c.labels[0] // nothing to choose, as in most days
		if !l.enter(&l.unhindered, t.only[0]) {
			c.soonest = c.soonestFree()
			return false
		}
		l.busy += t.lasts
		return true
	}
	c.next = c.next[:0]
	for _, arrived := range slices.Backward(c.labels) { // of equals, the later break stays
		for _, w := range t.windows() {
			if l := arrived; l.enter(&l.unhindered, w) {
				l.busy, l.rested = l.busy+t.lasts, l.unhindered
				if !c.overdue(&l) {
					c.next = append(c.next, l)
				}
			}
		}
	}
	if len(c.next) == 0 {
		c.soonest = c.soonestFree()
		return false
	}
	c.labels, c.next = prune(c.next), c.labels
	return true
}

func (c *clerk) soonestFree() float64 {
	soonest := math.Inf(1)
	for _, l := range c.labels {
		soonest = min(soonest, l.unhindered+l.busy)
	}
	return soonest
}

// finish chooses among the labels of a whole day, and reports whether any will do.
func (c *clerk) finish(opens, deadline float64) bool {
	var best *label
	for i := range c.labels {
		l := &c.labels[i]
		start, ok := c.startOf(l, opens, deadline)
		if ok && (best == nil || better(l, start, best, c.start)) {
			best, c.start, c.end = l, start, max(start, l.unhindered)+l.busy
		}
	}
	if best != nil {
		c.recall(best)
	}
	return best != nil
}

// startOf returns the earliest start that gives a label its shortest day.
func (c *clerk) startOf(l *label, opens, deadline float64) (start float64, ok bool) {
	start = max(opens, min(l.unhindered, l.latest))
	for {
		end := max(start, l.unhindered) + l.busy
		if late(end, deadline) {
			return 0, false
		}
		skipped, missing := c.skipped(l, start, end)
		if !missing {
			return start, true
		}
		// All that is left is to start once that break is over.
		if start = skipped.soonestEnd(); start > l.latest+TimeTolerance/2 {
			return 0, false
		}
	}
}

func late(time, limit float64) bool { return time > limit+TimeTolerance+roundoff*limit }

func (t *timetable) duration() float64 { return t.end - t.start }
