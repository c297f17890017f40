package vrptest

import (
	"fmt"

	"github.com/splitroute/splitroute/vrp"
)

// Tiny returns an instance of at most five customers that [Optimum] solves in
// about a millisecond. It may have no plan. Its name is the call that makes it.
// The rules of a [Day] are ignored.
func Tiny(seed uint64, rules Rules) *vrp.Instance {
	const mostStates = 1000
	rules &= All
	g := newGenerator(seed, rules)
	g.in.Name = fmt.Sprintf("Tiny(%d, %v)", seed, rules)
	// A coarse grid makes ties and straight lines common.
	coordinate := func() float64 { return 5 * g.between(0, side/5) }
	g.addDepot(coordinate(), coordinate())
	if rules.has(Depots) {
		g.addDepot(coordinate(), coordinate())
	}
	capacity := 3 + g.Int64N(5)
	g.addVehicleTypes([]int64{capacity, 2 + g.Int64N(capacity-2), capacity + 2}[:2+g.IntN(2)]...)
	for _, demand := range g.tinyDemands(oneOf(g, 1, 2, 3, 3, 4, 4, 4, 5, 5, 5), capacity, mostStates) {
		g.addCustomer(coordinate(), coordinate(), demand)
	}
	if rules.has(Counts) {
		g.limitTinyFleet(func(kind *vrp.VehicleType) int64 { return kind.Capacity })
	}
	return g.finish()
}

// TinyDay returns a day of at most five orders that [DayOptimum] solves in some
// milliseconds. Some vehicle can serve each order by direct trips, but the day may
// have no plan. Its name is the call that makes it.
func TinyDay(seed uint64, rules Rules) *vrp.Instance {
	const mostStates, mostDemand, townSide, usualTrip = 400, 14, 60, 70
	g := newGenerator(seed, rules)
	g.in.Name = fmt.Sprintf("TinyDay(%d, %v)", seed, rules)
	coordinate := func() float64 { return 5 * g.between(0, townSide/5) }
	g.addDepot(coordinate(), coordinate())
	if g.rules.has(Depots) {
		g.addDepot(coordinate(), coordinate())
	}
	capacity := 3 + g.Int64N(3)
	g.addVehicleTypes([]int64{capacity, 2 + g.Int64N(capacity-2), capacity + 1}[:oneOf(g, 2, 2, 3)]...)
	var demands []int64
	for orders := oneOf(g, 2, 3, 3, 4, 4, 4, 5, 5); demands == nil || sum(demands) > mostDemand; {
		demands = g.tinyDemands(orders, capacity, mostStates)
	}
	for _, demand := range demands {
		g.addCustomer(coordinate(), coordinate(), demand)
	}
	in := g.finish()
	g.addDay(usualTrip)
	if g.rules.has(Counts) {
		g.limitTinyFleet(g.dayLoad)
	}
	for customer := range in.Customers {
		allowDirectDays(in, customer, g.availableType())
	}
	shareVisitLimits(in, func(a, b int) int { return max(a, b) })
	g.lockTrips(oneOf(g, 1, 1, 2))
	return in
}

// dayLoad is what a vehicle is likely to deliver in a day. Each kind of limit that
// is in use takes a unit off.
func (g *generator) dayLoad(kind *vrp.VehicleType) int64 {
	const likelyTrips = 2
	load := kind.Capacity * int64(min(kind.Trips(), likelyTrips))
	for _, limits := range []Rules{Loads, Skills, MaxStops | MaxDistance, Windows | SeveralWindows, Shifts | MaxDuration} {
		if g.rules.has(limits) {
			load--
		}
	}
	return max(load, 2)
}

// tinyDemands bounds the product of the demands, which the work of an
// exhaustive search grows with.
func (g *generator) tinyDemands(orders int, capacity, mostStates int64) []int64 {
	demands := make([]int64, orders)
	for {
		states := int64(1)
		for i := range demands {
			demands[i] = 1 + g.Int64N(capacity)
			if g.IntN(5) == 0 {
				demands[i] += capacity
			}
			states *= demands[i] + 1
		}
		if states <= mostStates {
			return demands
		}
	}
}

// limitTinyFleet deals out just enough vehicles to hold the demand, and
// sometimes one more.
func (g *generator) limitTinyFleet(holds func(*vrp.VehicleType) int64) {
	types := g.in.VehicleTypes
	for i := range types {
		types[i].Count = new(0)
	}
	for left := g.in.TotalDemand() + g.Int64N(3); left > 0; {
		kind := &types[g.IntN(len(types))]
		*kind.Count++
		left -= holds(kind)
	}
	if g.in.MaxCapacity() == 0 {
		types[0].Count = new(1)
	}
}
