package solve

import "time"

// pacer spaces the checks of plans so that they take a small share of the time,
// however large the instance is.
type pacer struct {
	// rested fires when another plan may be checked, and is nil once it has.
	rested <-chan time.Time
	// last is how long the check before took.
	last time.Duration
}

// worked notes a check that began at the given time and is now over.
func (p *pacer) worked(began time.Time) {
	const (
		// Resting 40 times as long as the work leaves as much again for encoding and
		// sending the plan, within 5% of the time.
		restPerWork = 40
		leastRest   = 10 * time.Millisecond
	)
	took := time.Since(began)
	// The shorter of two, since a check that was preempted says little of its size.
	p.rested = time.After(max(leastRest, restPerWork*min(took, p.last)))
	p.last = took
}
