package vrp

import (
	"math/bits"
	"slices"
)

// breakSet has a bit for each of a vehicle type's breaks.
type breakSet uint64

func (s breakSet) all(yield func(int) bool) {
	for s != 0 && yield(bits.TrailingZeros64(uint64(s))) {
		s &= s - 1
	}
}

func (s breakSet) size() int { return bits.OnesCount64(uint64(s)) }

// label is one way to do the stages so far, from one start. The vehicle is where it
// would be had it started at unhindered and never waited, but paused for its breaks.
// Times are held so, and not as times of day, because rounding errors then do not pile up.
type label struct {
	unhindered, paused float64
	// rested is what unhindered is for the end of the breaks since the latest stage.
	rested float64
	taken  breakSet
	// lastRest counts from 1 into the log, and rival into the labels. Zero is none.
	lastRest, rival int32
}

// lag is the time of day, less all the driving and work so far.
func (l label) lag() float64 { return l.unhindered + l.paused }

// rest is a break that is taken on the way to a task.
type rest struct {
	index, task int
	previous    int32
}

// sweeper goes through a course from one start. It is never worse to be free sooner
// after the same breaks, so it carries one label for each set of breaks from stage to stage.
type sweeper struct {
	labels, next []label
	// newest leads to the labels with each set of breaks, by way of their rivals. Beyond
	// six breaks, sets share a place.
	newest [64]int32
	// log has the rests of the labels, if logging is set.
	log     []rest
	logging bool
	// carried counts the labels taken to a stage, over all sweeps.
	carried int
}

// sweep returns the label that ends soonest, with the fewest breaks. It takes each due
// break whose window closes before that end. If all labels fail at a stage, it returns
// that and the soonest to get there.
func (s *sweeper) sweep(c *course, start label, due breakSet) (best label, missed int) {
	start.rested = start.unhindered
	s.labels, s.log = append(s.labels[:0], start), s.log[:0]
	for i := range c.stages {
		if i > 0 && due != 0 {
			s.takeBreaks(c, i, due)
		}
		if !s.enter(c, &c.stages[i], due) {
			return soonest(s.labels), i
		}
	}
	return soonest(s.labels), none
}

func soonest(labels []label) label {
	best := labels[0]
	for _, l := range labels[1:] {
		noise := TimeTolerance/100 + roundoff*max(l.lag(), -l.lag())
		if later := l.lag() - best.lag(); later < -noise || later <= noise && l.taken.size() < best.taken.size() {
			best = l
		}
	}
	return best
}

// takeBreaks adds the labels that take breaks on the way to a stage, in any order.
func (s *sweeper) takeBreaks(c *course, stage int, due breakSet) {
	free, driving := c.stages[stage-1].ends, c.stages[stage].driving
	for i, round := 0, 0; i < len(s.labels); i++ {
		if s.logging && i == round { // a label that is beaten now may tie after a wait, with a later break
			round, s.newest = len(s.labels), [64]int32{}
		}
		before := s.labels[i]
		for index := range (due &^ before.taken).all {
			b := &c.breaks[index]
			if late(before.rested+(before.paused+free), b.Window.End) {
				break
			}
			l := label{paused: before.paused + b.Duration, taken: before.taken | 1<<index, rested: before.rested, unhindered: before.unhindered}
			if opens := b.Window.Start - (before.paused + free); opens > l.rested {
				// Breaks interrupt the drive, so that it can go on while they wait to open.
				l.rested, l.unhindered = opens, max(l.unhindered, opens-driving)
			}
			if s.beaten(s.labels, &l) {
				continue
			}
			if s.logging {
				s.log = append(s.log, rest{index, stage, before.lastRest})
				l.lastRest = int32(len(s.log))
			}
			s.labels = s.add(s.labels, l)
		}
	}
}

// beaten reports whether a label with the same breaks is nowhere behind l.
func (s *sweeper) beaten(labels []label, l *label) bool {
	for at := s.newest[l.taken%64]; at != 0; at = labels[at-1].rival {
		if k := &labels[at-1]; k.taken == l.taken && k.unhindered <= l.unhindered && k.rested <= l.rested {
			return true
		}
	}
	return false
}

func (s *sweeper) add(labels []label, l label) []label {
	l.rival, s.newest[l.taken%64] = s.newest[l.taken%64], int32(len(labels)+1)
	return append(labels, l)
}

// enter takes the labels through a stage, and reports whether any is in time for it.
func (s *sweeper) enter(c *course, stage *stage, due breakSet) bool {
	s.carried += len(s.labels)
	if s.next = s.next[:0]; due == 0 {
		s.newest[0] = 0
	} else {
		s.newest = [64]int32{}
	}
	closes, at := c.closes(due), 0
	for _, l := range slices.Backward(s.labels) { // of equals, the later break stays
		// Labels are close in time, so the window of the one before is near.
		arrives := l.unhindered + (l.paused + stage.begins)
		for at > 0 && !late(arrives, stage.windows[at-1].End) {
			at--
		}
		for at < len(stage.windows) && late(arrives, stage.windows[at].End) {
			at++
		}
		if at == len(stage.windows) {
			continue
		}
		if opens := stage.windows[at].Start - (l.paused + stage.begins); opens > l.unhindered {
			l.unhindered = opens
		}
		if free := l.unhindered + (l.paused + stage.ends); late(free, closes) && late(free, c.closes(due&^l.taken)) {
			continue
		}
		l.rested = l.unhindered
		s.keep(l)
	}
	if len(s.next) == 0 {
		return false
	}
	s.labels, s.next = s.next, s.labels
	return true
}

// keep puts a label among the next, if it is the soonest with its breaks.
func (s *sweeper) keep(l label) {
	for at := s.newest[l.taken%64]; at != 0; at = s.next[at-1].rival {
		if k := &s.next[at-1]; k.taken == l.taken {
			if l.rival = k.rival; l.unhindered < k.unhindered {
				*k = l
			}
			return
		}
	}
	s.next = s.add(s.next, l)
}

// recall appends a label's rests in order.
func (s *sweeper) recall(rests []rest, l label) []rest {
	for at := l.lastRest; at != 0; at = s.log[at-1].previous {
		rests = append(rests, s.log[at-1])
	}
	slices.Reverse(rests)
	return rests
}
