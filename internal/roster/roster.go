// Package roster arranges a plan as people see it: vehicles, each with its trips in
// the order driven, joined to the orders and depots that they name. Every table,
// sheet and map is drawn from it.
package roster

import (
	"cmp"
	"maps"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// Roster is a plan, grouped by vehicle.
type Roster struct {
	Instance *pb.Instance
	Solution *pb.Solution
	// Vehicles are in the order of their first routes in the plan.
	Vehicles []*Vehicle
	// Trips are in the order of the plan's routes.
	Trips []*Trip
	// Measures are the names of the orders' further loads, sorted.
	Measures []string

	orders map[string]*pb.Customer
	depots map[string]*pb.Depot
	drops  map[string][]*Drop
	short  map[string]*pb.Shortfall
}

// New arranges a plan that the server has checked. An id that the instance lacks
// leads to a nil message, whose getters give zero values.
func New(in *pb.Instance, solution *pb.Solution) *Roster {
	r := &Roster{
		Instance: in, Solution: solution, Measures: measures(in),
		orders: byID(in.GetCustomers()), depots: byID(in.GetDepots()), drops: map[string][]*Drop{}, short: map[string]*pb.Shortfall{},
	}
	for _, short := range solution.GetUnserved() {
		r.short[short.GetCustomerId()] = short
	}
	r.group()
	for _, trip := range r.Trips {
		r.join(trip)
	}
	for _, drops := range r.drops {
		slices.SortStableFunc(drops, func(a, b *Drop) int { return cmp.Compare(a.GetStartTime(), b.GetStartTime()) })
	}
	return r
}

// group gives each route to its vehicle. Outside a day, or without a number, a route
// has one to itself.
func (r *Roster) group() {
	type identity struct {
		kind   string
		number int32
	}
	types, numbered := byID(r.Instance.GetVehicleTypes()), map[identity]*Vehicle{}
	day := isDay(r.Instance)
	for i, route := range r.Solution.GetRoutes() {
		key := identity{kind: route.GetVehicleType()}
		if day {
			key.number = route.GetVehicle()
		}
		vehicle := numbered[key]
		if vehicle == nil || key.number == 0 {
			vehicle = &Vehicle{Index: len(r.Vehicles), Type: types[key.kind], Number: int(key.number)}
			numbered[key] = vehicle
			r.Vehicles = append(r.Vehicles, vehicle)
		}
		trip := &Trip{Route: route, By: vehicle, InPlan: i + 1, InDay: len(vehicle.Trips) + 1}
		vehicle.Trips = append(vehicle.Trips, trip)
		r.Trips = append(r.Trips, trip)
	}
}

// Order returns the customer with an id.
func (r *Roster) Order(id string) *pb.Customer { return r.orders[id] }

// DropsTo returns the deliveries of an order, earliest first.
func (r *Roster) DropsTo(id string) []*Drop { return r.drops[id] }

// Shortfall returns what an order lacks, or nil.
func (r *Roster) Shortfall(id string) *pb.Shortfall { return r.short[id] }

// SharedOrders counts the orders that come in more than one delivery.
func (r *Roster) SharedOrders() (count int) {
	for _, drops := range r.drops {
		if len(drops) > 1 {
			count++
		}
	}
	return count
}

// HasDays reports whether the plan is for a day. Otherwise each route is a
// vehicle, and is spoken of as a route.
func (r *Roster) HasDays() bool {
	return slices.ContainsFunc(r.Vehicles, func(v *Vehicle) bool { return v.Number != 0 })
}

// Label returns what people call an order.
func Label(order *pb.Customer) string { return cmp.Or(order.GetName(), order.GetId()) }

// Windows returns the times at which an order's service may start; none is any time.
func Windows(order *pb.Customer) []*pb.TimeWindow {
	if window := order.GetWindow(); window != nil {
		return []*pb.TimeWindow{window}
	}
	return order.GetWindows()
}

func measures(in *pb.Instance) []string {
	named := map[string]float64{}
	for _, order := range in.GetCustomers() {
		maps.Copy(named, order.GetLoads())
	}
	return slices.Sorted(maps.Keys(named))
}

func byID[T interface{ GetId() string }](list []T) map[string]T {
	index := make(map[string]T, len(list))
	for _, item := range list {
		index[item.GetId()] = item
	}
	return index
}
