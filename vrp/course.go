package vrp

import (
	"math"
	"slices"
)

// course is a day's tasks and breaks, laid out for a sweep.
type course struct {
	stages []stage
	breaks []Break
	// windows holds those of a mirrored course.
	windows []Window
}

// stage is a task. It begins and ends so long after the start of a day without waits or breaks.
type stage struct {
	driving, begins, ends float64
	windows               []Window
}

func (c *course) lay(tasks []task, breaks []Break) {
	c.stages, c.breaks = slices.Grow(c.stages[:0], len(tasks)), breaks
	ends := 0.0
	for i := range tasks {
		t := &tasks[i]
		begins := ends + t.driving
		ends = begins + t.lasts
		c.stages = append(c.stages, stage{t.driving, begins, ends, t.windows()})
	}
}

// mirror lays another course out with time negated, so that the soonest end of the
// one is the latest start of the other. It reuses the other's sums, and so rounds alike.
func (c *course) mirror(of *course) {
	c.stages, c.breaks, c.windows = c.stages[:0], c.breaks[:0], c.windows[:0]
	driving := 0.0
	for _, s := range slices.Backward(of.stages) {
		from := len(c.windows)
		for _, w := range slices.Backward(s.windows) {
			c.windows = append(c.windows, Window{-w.End, -w.Start})
		}
		c.stages, driving = append(c.stages, stage{driving, -s.begins, -s.begins, c.windows[from:]}), s.driving
	}
	for _, b := range of.breaks {
		c.breaks = append(c.breaks, Break{Window{-b.Window.End - b.Duration, -b.soonestEnd()}, b.Duration})
	}
}

// end returns when a label that has done every stage is free.
func (c *course) end(l label) float64 {
	return l.unhindered + (l.paused + c.stages[len(c.stages)-1].ends)
}

// dueFrom returns the breaks that cannot be over by a start.
func (c *course) dueFrom(start float64) (due breakSet) {
	for i, b := range c.breaks {
		if late(b.soonestEnd(), start) {
			due |= 1 << i
		}
	}
	return due
}

// nextRelief returns the next start from which fewer breaks are due, or +Inf.
func (c *course) nextRelief(start float64) float64 {
	next := math.Inf(1)
	for i := range c.dueFrom(start).all {
		next = min(next, c.breaks[i].soonestEnd())
	}
	return next
}

// closes returns the latest time by which all of some breaks can still start.
func (c *course) closes(breaks breakSet) float64 {
	closes := math.Inf(1)
	for i := range breaks.all {
		closes = min(closes, c.breaks[i].Window.End)
	}
	return closes
}
