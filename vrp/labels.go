package vrp

import (
	"cmp"
	"math/bits"
	"slices"
)

// takeBreaks adds the labels that take breaks on the way to a task, in any order.
// Each round adds one more break to the labels of the round before.
func (c *clerk) takeBreaks(task int) {
	for from := 0; from < len(c.labels); {
		c.next = c.next[:0]
		for _, before := range c.labels[from:] {
			for i, b := range c.breaks {
				if l := before; !l.has(i) && l.enter(&l.rested, b.Window) {
					c.log = append(c.log, rest{index: i, task: task, previous: l.lastRest})
					l.busy, l.taken, l.lastRest = l.busy+b.Duration, l.taken|1<<i, len(c.log)-1
					c.next = append(c.next, l)
				}
			}
		}
		from = len(c.labels)
		c.labels = append(c.labels, prune(c.next)...)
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

// prune drops each label that another is never behind. Labels with the same
// breaks have been busy equally long.
func prune(labels []label) []label {
	slices.SortStableFunc(labels, func(a, b label) int {
		if a.taken != b.taken {
			return cmp.Compare(a.taken, b.taken)
		}
		return cmp.Or(cmp.Compare(a.unhindered, b.unhindered), cmp.Compare(a.rested, b.rested), cmp.Compare(b.latest, a.latest))
	})
	kept := labels[:0]
	for _, l := range labels {
		if !behind(&l, kept) {
			kept = append(kept, l)
		}
	}
	return kept
}

// behind compares a label with those that come before it in prune's order.
func behind(l *label, kept []label) bool {
	for i := len(kept) - 1; i >= 0 && kept[i].taken == l.taken; i-- {
		if kept[i].rested <= l.rested && kept[i].latest >= l.latest {
			return true
		}
	}
	return false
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
