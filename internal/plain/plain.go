// Package plain restates a day for solvers that know only one kind of vehicle, with
// a capacity, windows and one trip. A shift becomes the depot's hours, a speed factor
// a speed, and a limit that cannot bind goes. A rule that cannot be restated exactly
// stays, for the caller to honour or refuse.
package plain

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Problem is an instance restated. Its customers and vehicle types keep their
// indices. By way of [Problem.Assign] it has the plans of the original, and ranks
// them alike, though their costs and times may differ.
type Problem struct {
	*vrp.Instance
	// Kind is the index of the first vehicle type that has vehicles.
	Kind int
	// Kinds is the number of types that have vehicles. Nothing is restated unless it is 1.
	Kinds int

	// tripsEach, if not zero, is how many of the routes one real vehicle drives.
	tripsEach int
}

// Restate never changes the instance.
func Restate(in *vrp.Instance) *Problem {
	p := &Problem{Instance: in}
	for i := range slices.Backward(in.VehicleTypes) {
		if in.VehicleTypes[i].Available() > 0 {
			p.Kind, p.Kinds = i, p.Kinds+1
		}
	}
	if p.Kinds != 1 || len(in.LockedRoutes) > 0 {
		return p
	}
	p.Instance = clone(in)
	for _, step := range []func(){
		p.dropSkills, p.foldLoads, p.dropBreaks, p.dropIdleTimes, p.dropSites,
		p.foldTrips, p.dropMaxStops, p.foldHours, p.foldSpeed, p.foldMaxDistance, p.foldRate,
	} {
		step()
	}
	return p
}

// clone copies all that a step may change, but for what pointers, lists and maps
// hold: steps replace those.
func clone(in *vrp.Instance) *vrp.Instance {
	out := *in
	out.Depots, out.Customers, out.VehicleTypes = slices.Clone(in.Depots), slices.Clone(in.Customers), slices.Clone(in.VehicleTypes)
	return &out
}

// followers are restated unless another rule stands in the way.
var followers = vrp.Fields{vrp.FieldShift, vrp.FieldNow, vrp.FieldLoadingTime, vrp.FieldSpeedFactor, vrp.FieldCostPerDistance}

// Refuse is [vrp.Fields.Refuse] on the problem, but names the rule that kept others
// from being restated, and not those.
func (p *Problem) Refuse(honoured vrp.Fields, reason string) error {
	if len(p.LockedRoutes) > 0 && !slices.Contains(honoured, vrp.FieldLockedRoutes) {
		return &vrp.UnsupportedError{Field: "instance." + string(vrp.FieldLockedRoutes), Reason: reason}
	}
	return cmp.Or(slices.Concat(honoured, followers).Refuse(p.Instance, reason), honoured.Refuse(p.Instance, reason))
}

// Vehicle returns the type at Kind.
func (p *Problem) Vehicle() *vrp.VehicleType { return &p.VehicleTypes[p.Kind] }

// orders yields the customers who have a demand.
func (p *Problem) orders(yield func(*vrp.Customer) bool) {
	for i := range p.Customers {
		if c := &p.Customers[i]; c.Demand > 0 && !yield(c) {
			return
		}
	}
}

// Assign makes a plan of the original instance from one of the problem.
func (p *Problem) Assign(routes []vrp.Route) []vrp.Route {
	if p.tripsEach == 0 {
		return routes
	}
	routes = slices.Clone(routes)
	for i := range routes {
		routes[i].Vehicle = 1 + i/p.tripsEach
	}
	return routes
}
