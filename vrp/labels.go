package vrp

import (
	"cmp"
	"math/bits"
	"slices"
)

// takeBreaks adds the labels that take breaks on the way to a task, in any order.
// Each round adds one more break to the labels of the round before.
func (c *clerk) takeBreaks(task int, driving float64) {
	for from := 0; from < len(c.labels); {
		c.next = c.next[:0]
		for _, before := range c.labels[from:] {
			for i, b := range c.breaks {
				if l := before; !l.has(i) && l.enter(&l.rested, b.Window) {
					// Breaks interrupt the drive, so that it can go on while they wait to open.
					l.busy, l.unhindered = l.busy+b.Duration, max(l.unhindered, l.rested-driving)
					l.taken, l.newest = l.taken|1<<i, i
					c.next = append(c.next, l)
				}
			}
		}
		from = len(c.labels)
		c.labels = append(c.labels, prune(c.next)...)
		for i := from; i < len(c.labels) && c.logging; i++ {
			l := &c.labels[i]
			c.log = append(c.log, rest{index: l.newest, task: task, previous: l.lastRest})
			l.lastRest = len(c.log) - 1
		}
	}
}

func (l *label) has(index int) bool { return l.taken&(1<<index) != 0 }

// skipped returns a break that a label has not taken, though it cannot lie wholly
// before or after a day from start to end.
func (c *clerk) skipped(l *label, start, end float64) (Break, bool) {
	for i, b := range c.breaks {
		if !l.has(i) && late(b.soonestEnd(), start) && late(end, b.Window.End) {
			return b, true
		}
	}
	return Break{}, false
}

// overdue reports whether a label has let the time for a break pass.
func (c *clerk) overdue(l *label) bool {
	_, missing := c.skipped(l, l.latest+TimeTolerance, l.unhindered+l.busy)
	return missing
}

// prune drops each label that another is never behind, and joins those that carry
// on where another leaves off. Labels with the same breaks have been busy equally long.
func prune(labels []label) []label {
	slices.SortStableFunc(labels, func(a, b label) int {
		if a.taken != b.taken {
			return cmp.Compare(a.taken, b.taken)
		}
		if a.unhindered != b.unhindered {
			return cmp.Compare(a.unhindered, b.unhindered)
		}
		return cmp.Or(cmp.Compare(a.rested, b.rested), cmp.Compare(b.latest, a.latest))
	})
	kept := labels[:0]
	for _, l := range labels {
		if !absorb(&l, kept) {
			kept = append(kept, l)
		}
	}
	return kept
}

// absorb reports whether a label that comes before another in prune's order can
// stand for it too. Missing one costs only time.
func absorb(l *label, kept []label) bool {
	const compared = 4
	for i := len(kept) - 1; i >= max(0, len(kept)-compared) && kept[i].taken == l.taken; i-- {
		if k := &kept[i]; k.rested <= l.rested && (l.latest <= k.latest || l.rested <= k.latest) {
			k.latest = max(k.latest, l.latest)
			return true
		}
	}
	return false
}

// fewLabels are quicker to carry along than to risk a second search.
var fewLabels = 64

// dropIdle thins the labels out, if they are many.
func (c *clerk) dropIdle() {
	if len(c.labels) <= fewLabels {
		return
	}
	c.labels = slices.DeleteFunc(c.labels, func(l label) bool {
		idle := max(0, l.unhindered-l.latest) + l.busy - c.work
		if !surelyAbove(idle, c.patience) {
			return false
		}
		c.leastDropped = min(c.leastDropped, idle)
		return true
	})
}

// better prefers the shorter day, then the earlier, then the one with fewer breaks.
func better(a *label, aStart float64, b *label, bStart float64) bool {
	noise := TimeTolerance/100 + roundoff*max(aStart, bStart)
	longer := max(a.unhindered-aStart, 0) + a.busy - max(b.unhindered-bStart, 0) - b.busy
	for _, difference := range []float64{longer, aStart - bStart} {
		if difference < -noise || difference > noise {
			return difference < 0
		}
	}
	return bits.OnesCount64(a.taken) < bits.OnesCount64(b.taken)
}

// recall lists a label's rests in order.
func (c *clerk) recall(l *label) {
	for i := l.lastRest; i != none; i = c.log[i].previous {
		c.rests = append(c.rests, c.log[i])
	}
	slices.Reverse(c.rests)
}
