package vrp

// Solution is a plan and the cost that its maker claims for it.
type Solution struct {
	Routes []Route
	// Cost is travel, time, fixed and penalty costs together.
	Cost float64
}

// Route is one trip of a vehicle from its depot.
type Route struct {
	// VehicleType is an index into the instance's VehicleTypes.
	VehicleType int
	Visits      []Visit
	// Vehicle numbers the vehicle within its type, from 1. A plan lists a vehicle's
	// routes in the order driven. Zero means a vehicle that drives only this route.
	Vehicle int
}

func (r Route) load() (load int64) {
	for _, v := range r.Visits {
		load += v.Quantity
	}
	return load
}

func visitsOf(routes []Route) (visits int) {
	for _, route := range routes {
		visits += len(route.Visits)
	}
	return visits
}

// Visit is one delivery to a customer.
type Visit struct {
	// Customer is an index into the instance's Customers.
	Customer int
	Quantity int64
}

// Shortfall is a part of an order that is not delivered.
type Shortfall struct {
	// Customer is an index into the instance's Customers.
	Customer int
	Quantity int64
}

// Evaluation is all that follows from a plan that keeps the rules.
type Evaluation struct {
	TravelCost, FixedCost, PenaltyCost float64
	// Schedules has an entry for each route.
	Schedules []Schedule
	Unserved  []Shortfall
	// TimeCost is what the vehicles' days cost by their duration.
	TimeCost float64
}

// Cost returns the plan's whole cost.
func (e *Evaluation) Cost() float64 { return e.TravelCost + e.TimeCost + e.FixedCost + e.PenaltyCost }

// Schedule times a route, for the earliest start that gives its vehicle the
// shortest day.
type Schedule struct {
	Load int64
	// Distance is the sum of the route's arc costs.
	Distance float64
	// StartTime is when service at the depot starts, and EndTime when the last
	// service ends.
	StartTime, EndTime float64
	// Stops has an entry for each visit.
	Stops []Stop
	// Breaks are those taken on the route, or between it and the next.
	Breaks []BreakTaken
	// Locked says that the route is one of the instance's LockedRoutes.
	Locked bool
}

// BreakTaken times a break.
type BreakTaken struct {
	// Index is one into the vehicle type's Breaks.
	Index     int
	StartTime float64
}

// Stop times a visit.
type Stop struct {
	// Distance is the cost of the arc that leads here.
	Distance float64
	// ArrivalTime is when the vehicle comes, and StartTime when it has finished waiting.
	ArrivalTime, StartTime float64
}
