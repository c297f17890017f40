// Package vrp models vehicle routing with split deliveries: an [Instance], a
// [Solution], an independent [Check] of one against the other, and the [Engine]
// interface for searches.
//
// Amounts are whole numbers of the instance's Unit. Costs and times are in
// whatever units the caller chose.
package vrp

import (
	"cmp"
	"math"
	"strconv"
)

// Instance is a delivery problem. Its methods and the functions of this module
// never change it, and expect it to be well formed: at least one depot and one
// vehicle type, indices in range, no negative amount, a total demand that fits
// an int64, matrices of the right size, and at most 64 breaks in a day.
type Instance struct {
	Name         string
	Depots       []Site
	Customers    []Customer
	VehicleTypes []VehicleType

	// Costs and TravelTimes hold a value for each ordered pair of locations, row
	// by row; +Inf is an arc that cannot be driven. Without Costs, an arc costs its
	// rounded length. Without TravelTimes, it takes its cost divided by Speed.
	Costs, TravelTimes []float64
	// Speed is in cost units per time unit. Zero means 1.
	Speed float64
	// Geometry says what the sites' coordinates mean.
	Geometry Geometry
	// Rounding applies to lengths computed from coordinates.
	Rounding Rounding

	// Unit is the amount that a quantity of 1 stands for. Zero means 1.
	Unit float64
	// UnservedPenalty is the cost of leaving an amount of 1 (not one Unit)
	// undelivered, for each order that has none of its own. Nil means that such an
	// order must be delivered.
	UnservedPenalty *float64
	// ClockTimes says that times are minutes after midnight, for messages to show as such.
	ClockTimes bool

	// LockedRoutes are trips that every plan has, as their vehicles' first.
	LockedRoutes []LockedRoute
	// Now is the earliest start of any trip that is not locked.
	Now float64
}

// LockedRoute is a trip that is under way or agreed. Its Vehicle is at least 1.
type LockedRoute struct {
	Route
	// StartTime is when its loading starts.
	StartTime float64
}

// Locations returns the number of locations. They are numbered from 0: the
// depots in order, then the customers.
func (in *Instance) Locations() int { return len(in.Depots) + len(in.Customers) }

// Location returns the location of the customer with the given index.
func (in *Instance) Location(customer int) int { return len(in.Depots) + customer }

// Site returns the depot or customer at a location.
func (in *Instance) Site(location int) *Site {
	if location < len(in.Depots) {
		return &in.Depots[location]
	}
	return &in.Customers[location-len(in.Depots)].Site
}

// Hours returns those of the depot or customer at a location.
func (in *Instance) Hours(location int) Window {
	if location < len(in.Depots) {
		return in.Depots[location].Hours()
	}
	return in.Customers[location-len(in.Depots)].Hours()
}

// TotalDemand returns the sum of all demands.
func (in *Instance) TotalDemand() (total int64) {
	for i := range in.Customers {
		total += in.Customers[i].Demand
	}
	return total
}

// OpenDemands returns, by customer, the demand that no locked route delivers.
func (in *Instance) OpenDemands() []int64 {
	open := make([]int64, len(in.Customers))
	for i := range in.Customers {
		open[i] = in.Customers[i].Demand
	}
	for _, locked := range in.LockedRoutes {
		for _, v := range locked.Visits {
			open[v.Customer] -= v.Quantity
		}
	}
	return open
}

// Penalty returns the cost of leaving an amount of 1 of an order undelivered,
// which is +Inf if the order must be delivered.
func (in *Instance) Penalty(customer int) float64 {
	if penalty := cmp.Or(in.Customers[customer].UnservedPenalty, in.UnservedPenalty); penalty != nil {
		return *penalty
	}
	return math.Inf(1)
}

// MaxCapacity returns the capacity of the largest vehicle that a plan may use,
// or 0 if there is none.
func (in *Instance) MaxCapacity() (largest int64) {
	for i := range in.VehicleTypes {
		if t := &in.VehicleTypes[i]; t.Available() > 0 {
			largest = max(largest, t.Capacity)
		}
	}
	return largest
}

// Timed reports whether time can rule out a plan or costs money.
func (in *Instance) Timed() bool {
	ends := func(w Window) bool { return !math.IsInf(w.End, 1) }
	_, closes := first(in.Depots, func(s *Site) bool { return ends(s.Hours()) })
	_, due := first(in.Customers, func(c *Customer) bool { return ends(c.Hours()) })
	_, limited := first(in.VehicleTypes, func(t *VehicleType) bool {
		return t.MaxDuration != nil || ends(t.Hours()) || len(t.Breaks) > 0 || t.CostPerTime != 0
	})
	return closes || due || limited || len(in.LockedRoutes) > 0
}

// Amount converts a quantity to the caller's own measure. Three units of 0.1
// give 0.3, without the noise of a floating-point product.
func (in *Instance) Amount(quantity int64) float64 {
	if in.Unit == 0 {
		return float64(quantity)
	}
	product := float64(quantity) * in.Unit
	if in.Unit == math.Trunc(in.Unit) {
		return product
	}
	if parts := math.Round(1 / in.Unit); 1/parts == in.Unit {
		return float64(quantity) / parts
	}
	const exactDigits = 15
	clean, _ := strconv.ParseFloat(strconv.FormatFloat(product, 'g', exactDigits, 64), 64)
	if math.Abs(clean-product) > roundoff*product {
		return product // the last digits were not noise
	}
	return clean
}
