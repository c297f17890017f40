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

func (t *timetable) duration() float64 { return t.end - t.start }

type outcome int

const (
	onTime outcome = iota
	missedWindow
	overtime
	// restless days would be on time but for their breaks.
	restless
)

// clerk works out timetables. A sweep finds the soonest end from one start, and the
// clerk chooses the starts that are worth a sweep.
type clerk struct {
	timetable
	sweeper
	// backward is empty until the day needs it.
	forward, backward course
	deadline          float64
	// hurried, if not nil, says when to try no further start. A timetable is then
	// valid but may not be the shortest, and a day without one may have one.
	hurried func() bool
}

// time finds the timetable of a day that must end by a deadline.
func (c *clerk) time(tasks []task, breaks []Break, deadline float64) {
	c.timetable, c.deadline = timetable{rests: c.rests[:0]}, deadline
	if len(breaks) == 0 && !slices.ContainsFunc(tasks, func(t task) bool { return t.several != nil }) {
		c.timeWithoutChoices(tasks)
		return
	}
	c.forward.lay(tasks, breaks)
	c.backward.stages = c.backward.stages[:0]
	if c.search(tasks[0].only[0]); c.outcome != onTime && len(breaks) > 0 {
		missed := c.missed
		c.forward.breaks = nil
		if _, ok := c.sweepFrom(tasks[0].only[0].Start); ok {
			c.outcome, c.missed = restless, missed
		}
	}
}

// timeWithoutChoices is for most days: those with no break, and one window for each task.
func (c *clerk) timeWithoutChoices(tasks []task) {
	// A day that starts at s, no later than latest, is at max(s, unhindered) + busy.
	busy, unhindered, latest := 0.0, 0.0, math.Inf(1)
	for i := range tasks {
		t := &tasks[i]
		if busy += t.driving; late(unhindered+busy, t.only[0].End) {
			c.outcome, c.missed, c.soonest = missedWindow, i, unhindered+busy
			return
		}
		unhindered, latest = max(unhindered, t.only[0].Start-busy), min(latest, t.only[0].End-busy)
		busy += t.lasts
	}
	if late(unhindered+busy, c.deadline) {
		c.outcome, c.missed, c.soonest = overtime, len(tasks)-1, unhindered+busy
		return
	}
	c.start, c.end = max(tasks[0].only[0].Start, min(unhindered, latest)), unhindered+busy
}

// search tries starts from the earliest on. While the same breaks are due, a later
// start never ends sooner. So a start that ends at e rules out all others up to e
// less the shortest day so far.
func (c *clerk) search(starts Window) {
	// tried is the start from which the best one was found.
	shortest, tried, found, furthest := math.Inf(1), 0.0, false, 0
	for start, step := starts.Start, 0.0; ; {
		next := c.forward.nextRelief(start)
		if l, ok := c.sweepFrom(start); ok {
			end, latest, stuck := c.forward.end(l), start, 0.0
			if !found || l.lag()-start < shortest-TimeTolerance/100-roundoff*end {
				if l.unhindered > start && !math.IsInf(end, 1) {
					if latest = max(start, min(c.latestStart(l), next)); latest == start {
						stuck = step // rounding errors could have this go on
					}
				}
				shortest, tried, found, c.start, c.end = l.lag()-latest, start, true, latest, end
			}
			if step = 2 * max(stuck, TimeTolerance+roundoff*end); latest < l.unhindered { // a day without waits cannot be beaten
				next = min(next, max(start, l.lag()-shortest)+step)
			}
		} else {
			furthest = max(furthest, c.missed)
		}
		if start = next; math.IsInf(start, 1) || late(start, starts.End) || c.hurried != nil && c.hurried() {
			break
		}
	}
	if !found {
		c.missed = furthest
	} else if end := c.end; !c.settle(c.start) || surelyAbove(c.end, end) {
		c.settle(tried) // rounding errors have the later start miss a window
	}
}

// sweepFrom returns the way to end soonest from a start, or notes why there is none.
func (c *clerk) sweepFrom(start float64) (_ label, ok bool) {
	best, missed := c.sweep(&c.forward, label{unhindered: start}, c.forward.dueFrom(start))
	switch end := c.forward.end(best); {
	case missed != none:
		c.outcome, c.missed, c.soonest = missedWindow, missed, best.lag()+c.forward.stages[missed].begins
	case late(end, c.deadline):
		c.outcome, c.missed, c.soonest = overtime, len(c.forward.stages)-1, end
	default:
		c.outcome = onTime
	}
	return best, c.outcome == onTime
}

// latestStart sweeps back from the end of a day, with the same breaks. It returns 0
// if rounding errors leave no way.
func (c *clerk) latestStart(end label) float64 {
	if len(c.backward.stages) == 0 {
		c.backward.mirror(&c.forward)
	}
	if _, missed := c.sweep(&c.backward, label{unhindered: -end.unhindered, paused: -end.paused}, end.taken); missed == none {
		for _, l := range c.labels {
			if l.taken == end.taken {
				return -l.unhindered
			}
		}
	}
	return 0
}

// settle makes the timetable that of a start, with the places of its breaks.
func (c *clerk) settle(start float64) bool {
	c.logging = true
	l, ok := c.sweepFrom(start)
	if c.logging = false; ok {
		c.start, c.end, c.rests = start, c.forward.end(l), c.recall(c.rests[:0], l)
	}
	return ok
}
