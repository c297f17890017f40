package vrptest

import (
	"fmt"

	"github.com/splitroute/splitroute/vrp"
)

// Tiny returns an instance of at most five customers that [Optimum] solves in
// about a millisecond. It may have no plan. Its name is the call that makes it.
func Tiny(seed uint64, rules Rules) *vrp.Instance {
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
	for _, demand := range g.tinyDemands(capacity) {
		g.addCustomer(coordinate(), coordinate(), demand)
	}
	if rules.has(Counts) {
		g.limitTinyFleet()
	}
	return g.finish()
}

// tinyDemands bounds the product of the demands, which the work of an
// exhaustive search grows with.
func (g *generator) tinyDemands(capacity int64) []int64 {
	const mostStates = 1000
	demands := make([]int64, []int{1, 2, 3, 3, 4, 4, 4, 5, 5, 5}[g.IntN(10)])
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
func (g *generator) limitTinyFleet() {
	types := g.in.VehicleTypes
	for i := range types {
		types[i].Count = new(0)
	}
	for left := g.in.TotalDemand() + g.Int64N(3); left > 0; {
		kind := &types[g.IntN(len(types))]
		*kind.Count++
		left -= kind.Capacity
	}
	if g.in.MaxCapacity() == 0 {
		types[0].Count = new(1)
	}
}
