// Package segment sums up runs of consecutive stops, so that two runs join in
// constant time.
package segment

import (
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// Time is the timing of a run, from the start of its first piece of work to the end
// of its last. A vehicle that misses a window is taken to travel back in time, so one
// late stop counts once and not again at each stop after it (Vidal et al., 2013).
//
// A run that is reached at time t ends at
//
//	max(min(t, LatestStart) + Span, EarliestEnd)
//
// with a time warp of Warp + max(t − LatestStart, 0).
type Time struct {
	// Span is the driving and the work, less Warp.
	Span        float64
	EarliestEnd float64
	LatestStart float64
	// Warp is the time warp that no start avoids.
	Warp float64
}

// Anytime is the run of nothing.
var Anytime = Lasting(0)

// Lasting returns work that may start at any time.
func Lasting(duration float64) Time { return Task(vrp.Window{End: math.Inf(1)}, duration) }

// Task returns work that starts inside a window.
func Task(window vrp.Window, duration float64) Time {
	return Time{Span: duration, EarliestEnd: window.Start + duration, LatestStart: window.End}
}

// Then returns a followed, after a drive, by b.
func (a Time) Then(drive float64, b Time) Time {
	net := min(drive, b.LatestStart-a.EarliestEnd) // the drive, less the new time warp
	return Time{
		a.Span + net + b.Span,
		max(a.EarliestEnd+net+b.Span, b.EarliestEnd),
		min(a.LatestStart, b.LatestStart-net-a.Span),
		a.Warp + b.Warp + (drive - net),
	}
}

// Driving returns a followed by a drive.
func (a Time) Driving(drive float64) Time {
	a.Span, a.EarliestEnd = a.Span+drive, a.EarliestEnd+drive
	return a
}

// OnTheWay returns breaks that interrupt a drive, together with that drive. A wait for
// a break is spent driving.
func (a Time) OnTheWay(drive float64) Time {
	a.Span += drive
	return a
}

// Work returns the time spent, without waiting.
func (a Time) Work() float64 { return a.Span + a.Warp }

// Duration returns the time spent from the best start, waiting included.
func (a Time) Duration() float64 { return max(a.Span, a.EarliestEnd-a.LatestStart) + a.Warp }
