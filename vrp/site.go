package vrp

import "math"

// Site is a place where vehicles stop.
type Site struct {
	ID string
	// X and Y are the coordinates: on a [Sphere], longitude and latitude in degrees.
	X, Y float64
	// Window is when a depot is open. Nil means any time. A customer has Windows instead.
	Window *Window
	// ServiceTime is spent once at each stop.
	ServiceTime float64
	// LoadingTime is spent before each trip, on top of ServiceTime, and
	// LoadingTimePerAmount for each amount of 1 (not one Unit) that the trip
	// carries. Both apply only at a depot.
	LoadingTime, LoadingTimePerAmount float64
}

// Window is a span of time that includes both its ends. End may be +Inf.
type Window struct{ Start, End float64 }

// Hours returns a depot's window, which runs from 0 to +Inf if it has none.
func (s *Site) Hours() Window { return orAlways(s.Window) }

func orAlways(window *Window) Window {
	if window == nil {
		return Window{End: math.Inf(1)}
	}
	return *window
}
