package solve

import "time"

// pacer spaces the checks of plans so that they take a small share of the time,
// however large the instance is.
type pacer struct {
	// rested fires when another plan may be checked, and is nil once it has.
	rested <-chan time.Time
	// last is how long the check before took.
	last time.Duration
	// lastCall fires when the search must stop for its last plan to be out by end. It is
	// nil while checks are quick.
	lastCall   <-chan time.Time
	begin, end time.Time
}

// worked notes a check that began at the given time and is now over.
func (p *pacer) worked(began time.Time) {
	const (
		// Resting 40 times as long as the work leaves as much again for encoding and
		// sending the plan, within 5% of the time.
		restPerWork = 40
		leastRest   = 10 * time.Millisecond
		// A plan is stored and sent in about twice as long as it is checked.
		wayOut = 3
		quick  = 50 * time.Millisecond
	)
	// The shorter of two, since a check that was preempted says little of its size.
	latest := time.Since(began)
	took := min(latest, p.last)
	p.rested, p.last, p.lastCall = time.After(max(leastRest, restPerWork*took)), latest, nil
	if took > quick {
		p.lastCall = time.After(time.Until(p.end) - min(wayOut*took, p.end.Sub(p.begin)/4))
	}
}
