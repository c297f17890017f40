package vrptest

import (
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/splitroute/splitroute/vrp"
)

// Sites lie in a square of this side, and a working day lasts this long.
const side, day = 100, 600

// generator grows a plain instance into one with the chosen features.
type generator struct {
	*rand.Rand
	rules Rules
	in    *vrp.Instance
}

func newGenerator(seed uint64, rules Rules) *generator {
	return &generator{Rand: rand.New(rand.NewPCG(seed, 2)), rules: rules.inEarnest(), in: &vrp.Instance{}}
}

// between draws a whole number from low to high, both included.
func (g *generator) between(low, high int) float64 { return float64(low + g.IntN(high-low+1)) }

// oneOf draws one of the values.
func oneOf[T any](g *generator, values ...T) T { return values[g.IntN(len(values))] }

// applies reports whether a feature that is in use falls on one site, arc or
// vehicle type.
func (g *generator) applies(rule Rules, chance float64) bool {
	return g.rules.has(rule) && g.Float64() < chance
}

func (g *generator) addDepot(x, y float64) {
	depot := vrp.Site{ID: "d" + strconv.Itoa(len(g.in.Depots)), X: x, Y: y}
	if g.applies(Windows, 0.7) {
		depot.Window = &vrp.Window{Start: g.between(0, 20), End: g.between(day-100, day)}
	}
	if g.applies(ServiceTimes, 0.3) {
		depot.ServiceTime = g.between(1, 10)
	}
	g.in.Depots = append(g.in.Depots, depot)
}

func (g *generator) addCustomer(x, y float64, demand int64) {
	c := vrp.Customer{Site: vrp.Site{ID: "c" + strconv.Itoa(len(g.in.Customers)), X: x, Y: y}, Demand: demand}
	if g.applies(Coinciding, 0.3) {
		twin := g.in.Site(g.IntN(g.in.Locations()))
		c.X, c.Y = twin.X, twin.Y
	}
	if g.applies(Windows, 0.8) {
		start := g.between(30, day/2)
		c.Windows = []vrp.Window{{Start: start, End: start + g.between(30, 150)}}
	}
	if g.applies(ServiceTimes, 0.9) {
		c.ServiceTime = g.between(2, 20)
	}
	if g.applies(MaxVisits, 0.6) {
		loads := (demand-1)/g.in.MaxCapacity() + 1
		c.MaxVisits = int(loads) + g.IntN(3)/2
	}
	if g.applies(MinDelivery, 0.6) {
		c.MinDelivery = 2 + g.Int64N(g.in.MaxCapacity()/2+1)
	}
	if g.applies(ZeroDemands, 0.25) {
		c.Demand = 0
	}
	g.in.Customers = append(g.in.Customers, c)
}

// addVehicleTypes adds a type for each capacity or, if the rules call for only
// one, for the first.
func (g *generator) addVehicleTypes(capacities ...int64) {
	if !g.rules.has(VehicleTypes | Depots) {
		capacities = capacities[:1]
	}
	for i, capacity := range capacities {
		if !g.rules.has(VehicleTypes) {
			capacity = capacities[0]
		}
		kind := vrp.VehicleType{ID: "v" + strconv.Itoa(i), Capacity: capacity, Depot: i % len(g.in.Depots)}
		if g.rules.has(FixedCosts) {
			kind.FixedCost = math.Round(g.between(20, side) * float64(capacity) / float64(capacities[0]))
		}
		kind.OpenRoute = g.applies(OpenRoutes, 0.6)
		if g.applies(MaxDuration, 0.8) {
			kind.MaxDuration = new(g.between(3*side/2, 3*side))
		}
		g.in.VehicleTypes = append(g.in.VehicleTypes, kind)
	}
}

// finish adds the features of the instance as a whole, once its sites are there.
func (g *generator) finish() *vrp.Instance {
	in := g.in
	if g.rules.has(Unit) {
		in.Unit = []float64{0.1, 0.25, 5}[g.IntN(3)]
	}
	if g.rules.has(Penalty) {
		// A load is worth about a trip, so that some demand pays and some does not.
		in.UnservedPenalty = new(g.between(side/2, 5*side) / in.Amount(in.MaxCapacity()))
	}
	g.addMetric()
	return in
}
