package vrp

import "math"

// VehicleType is a group of identical vehicles. A vehicle's day lasts from the
// start of its first trip to the end of its last.
type VehicleType struct {
	ID string
	// Capacity is what a vehicle holds on one trip.
	Capacity int64
	// Count is the most vehicles that a plan may use. Nil means unlimited.
	Count *int
	// FixedCost is paid once for each vehicle used.
	FixedCost float64
	// OpenRoute ends the last trip at its last customer.
	OpenRoute bool
	// MaxDuration is the longest that a day may last. Nil means no limit.
	MaxDuration *float64
	// Depot, where every trip loads, is an index into the instance's Depots.
	Depot int

	// EndDepot is where the last trip ends, unless it is open. Nil means Depot.
	EndDepot *int
	// MaxTrips is the most trips in a day. Nil means 1, and zero no limit.
	MaxTrips *int
	// Shift holds the whole day. Nil means any time.
	Shift *Window
	// CostPerDistance is the factor on the cost of each arc. Nil means 1.
	CostPerDistance *float64
	// CostPerTime is paid for the duration of the day.
	CostPerTime float64
	// SpeedFactor divides the travel times. Zero means 1.
	SpeedFactor float64
	// MaxDistance limits the sum of a day's arc costs. Nil means no limit.
	MaxDistance *float64
	// MaxStops limits the stops in a day. Zero means no limit.
	MaxStops int
	Breaks   []Break
	// LoadLimits hold for each trip, by the names of the orders' Loads. A name that
	// is missing is not limited.
	LoadLimits map[string]float64
	Skills     []string
}

// Break is a rest that starts inside its window. It interrupts driving or waiting,
// but never loading, service or another break. One that can lie wholly before or
// after the day is not taken.
type Break struct {
	Window   Window
	Duration float64
}

func (b Break) soonestEnd() float64 { return b.Window.Start + b.Duration }

// Available returns how many vehicles of the type a plan may use: math.MaxInt
// if there is no limit.
func (t *VehicleType) Available() int {
	if t.Count == nil {
		return math.MaxInt
	}
	return *t.Count
}

// Trips returns how many trips one vehicle may make: math.MaxInt if there is no limit.
func (t *VehicleType) Trips() int {
	switch {
	case t.MaxTrips == nil:
		return 1
	case *t.MaxTrips == 0:
		return math.MaxInt
	}
	return *t.MaxTrips
}

// Hours returns the shift, which runs from 0 to +Inf if there is none.
func (t *VehicleType) Hours() Window { return orAlways(t.Shift) }

// LastDepot returns where the last trip ends, unless it is open.
func (t *VehicleType) LastDepot() (depot int, returns bool) {
	if t.EndDepot != nil {
		return *t.EndDepot, !t.OpenRoute
	}
	return t.Depot, !t.OpenRoute
}

// DistanceRate returns the factor on the cost of each arc.
func (t *VehicleType) DistanceRate() float64 {
	if t.CostPerDistance == nil {
		return 1
	}
	return *t.CostPerDistance
}
