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
	// taken has a bit for each break, of which newest came last. lastRest is an index
	// into the clerk's log.
	taken            uint64
	newest, lastRest int
}

// enter has something start in a window, at a label's busy time after *unhindered.
func (l *label) enter(unhindered *float64, w Window) bool {
	if late(*unhindered+l.busy, w.End) {
		return false
	}
	*unhindered, l.latest = max(*unhindered, w.Start-l.busy), min(l.latest, w.End-l.busy)
	return true
}

// clerk works out timetables. It carries from task to task every label that may
// turn out best.
type clerk struct {
	timetable
	breaks       []Break
	labels, next []label
	// log has the rests of the labels, if logging is set.
	log     []rest
	logging bool
	// work is the time driven and served so far. What a label takes beyond that is
	// idle: patience is the most that is sure to be kept, and leastDropped the least
	// that was not.
	work, patience, leastDropped float64
}

// time finds the timetable of a day that must end by a deadline.
func (c *clerk) time(tasks []task, breaks []Break, deadline float64) {
	c.search(tasks, breaks, deadline)
	if len(breaks) == 0 {
		return
	}
	if c.outcome == onTime {
		c.placeBreaks(tasks, deadline)
	}
	if missed := c.missed; c.outcome != onTime {
		if c.search(tasks, nil, deadline); c.outcome == onTime {
			c.outcome, c.missed = restless, missed
		}
	}
}

// search finds the best start and end, but not where the breaks go. Where labels
// get many it drops the idle ones, and tries again with more patience if one of
// those could have been the best.
func (c *clerk) search(tasks []task, breaks []Break, deadline float64) {
	c.breaks, c.logging, c.patience = breaks, false, 0
	for {
		c.carry(label{latest: math.Inf(1), lastRest: none}, tasks, deadline)
		idle := c.duration() - c.work
		switch {
		case math.IsInf(c.leastDropped, 1), c.outcome == onTime && surelyAbove(c.leastDropped, idle):
			return
		case c.outcome == onTime:
			c.patience = max(idle, c.leastDropped)
		default:
			c.patience = 2 * c.leastDropped
		}
	}
}

// placeBreaks goes through the day again from its best start, which leaves one
// label for each set of breaks.
func (c *clerk) placeBreaks(tasks []task, deadline float64) {
	c.logging, c.patience = true, math.Inf(1)
	c.carry(label{unhindered: c.start, latest: c.start, lastRest: none}, tasks, deadline)
}

func (c *clerk) carry(first label, tasks []task, deadline float64) {
	c.timetable, c.log, c.labels = timetable{rests: c.rests[:0]}, c.log[:0], append(c.labels[:0], first)
	c.work, c.leastDropped = 0, math.Inf(1)
	for i := range tasks {
		if i > 0 && len(c.breaks) > 0 {
			c.takeBreaks(i, tasks[i].driving)
		}
		if !c.do(&tasks[i]) {
			c.outcome, c.missed = missedWindow, i
			return
		}
		c.work += tasks[i].driving + tasks[i].lasts
		c.dropIdle()
	}
	if !c.finish(max(first.unhindered, tasks[0].only[0].Start), deadline) {
		c.outcome, c.missed, c.soonest = overtime, len(tasks)-1, c.soonestFree()
	}
}

// do extends the labels by a task, and reports whether any is in time for it.
func (c *clerk) do(t *task) bool {
	for i := range c.labels {
		c.labels[i].busy += t.driving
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
			l := arrived
			if !l.enter(&l.unhindered, w) {
				continue
			}
			if l.busy, l.rested = l.busy+t.lasts, l.unhindered; !c.overdue(&l) {
				c.next = append(c.next, l)
			}
			if l.latest == arrived.latest {
				break // no start needs a later window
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

func (t *timetable) duration() float64 { return t.end - t.start }
