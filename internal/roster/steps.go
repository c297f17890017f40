package roster

import (
	"cmp"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Activity is what a driver does in a step.
type Activity int

// The activities of a trip.
const (
	Loading Activity = iota
	Delivering
	Resting
	Returning
)

// Step is one line of a timetable.
type Step struct {
	Activity   Activity
	Start, End float64
	// Distance is that of the leg which leads here.
	Distance float64
	// Depot is set for Loading and Returning, and Drop for Delivering.
	Depot *pb.Depot
	Drop  *Drop
}

// Steps returns the trip's timetable, with each break where it falls.
func (t *Trip) Steps() []Step {
	steps := []Step{{Activity: Loading, Start: t.GetStartTime(), End: t.GetDepartureTime(), Depot: t.From}}
	homeward := t.GetDistance()
	for _, drop := range t.Drops {
		steps = append(steps, Step{Activity: Delivering, Start: drop.GetStartTime(), End: drop.GetEndTime(), Distance: drop.GetDistance(), Drop: drop})
		homeward -= drop.GetDistance()
	}
	if t.To != nil {
		const noise = 1e-9
		if homeward < noise*t.GetDistance() {
			homeward = 0
		}
		steps = append(steps, Step{Activity: Returning, Start: t.GetEndTime() - t.To.GetServiceTime(), End: t.GetEndTime(), Distance: homeward, Depot: t.To})
	}

	rests := slices.SortedFunc(slices.Values(t.GetBreaks()), func(a, b *pb.BreakTaken) int { return cmp.Compare(a.GetStartTime(), b.GetStartTime()) })
	for _, rest := range rests {
		// No work starts during a break, so its middle is safe from rounding at its ends.
		middle := (rest.GetStartTime() + rest.GetEndTime()) / 2
		next := slices.IndexFunc(steps, func(s Step) bool { return s.Start > middle })
		if next < 0 {
			next = len(steps)
		}
		steps = slices.Insert(steps, next, Step{Activity: Resting, Start: rest.GetStartTime(), End: rest.GetEndTime()})
	}
	return steps
}
