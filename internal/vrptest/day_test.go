package vrptest_test

import (
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func costOf(solution vrp.Solution, feasible bool) float64 {
	if !feasible {
		return math.Inf(1)
	}
	return solution.Cost
}

func same(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }

func TestDayOptimumPassesCheckAndBoundsThatOverPieces(t *testing.T) {
	const seeds = 100
	var feasible, reloading, dearer int
	for seed := range uint64(seeds) {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed))
		free, ok := vrptest.DayOptimum(in)
		cut, cutOK := vrptest.DayOptimumOverPieces(in, vrptest.Pieces(seed, in))
		if cutOK {
			mustPass(t, in, cut)
		}
		if costOf(cut, cutOK) < costOf(free, ok)-1e-6 {
			t.Errorf("%s: pieces cost %v, less than the optimum %v", in.Name, cut.Cost, free.Cost)
		}
		if !ok {
			continue
		}
		mustPass(t, in, free)
		feasible++
		if reloads(free.Routes) {
			reloading++
		}
		if !same(costOf(cut, cutOK), free.Cost) {
			dearer++
		}
	}
	t.Logf("of %d: %d feasible, %d reload, %d dearer over pieces", seeds, feasible, reloading, dearer)
	if feasible < seeds*3/4 || reloading < seeds/10 || dearer == 0 {
		t.Error("the days are too much alike to test an engine")
	}
}

func reloads(routes []vrp.Route) bool {
	for i := 1; i < len(routes); i++ {
		if routes[i].VehicleType == routes[i-1].VehicleType && routes[i].Vehicle == routes[i-1].Vehicle {
			return true
		}
	}
	return false
}

func TestBothSearchesAgreeOnAPlainFleet(t *testing.T) {
	for seed := range uint64(30) {
		in := vrptest.TinyDay(seed, vrptest.All.Mix(seed))
		if got, want := costOf(vrptest.DayOptimum(in)), costOf(vrptest.Optimum(in)); !same(got, want) {
			t.Errorf("%s: got %v, want %v", in.Name, got, want)
		}
		pieces := vrptest.Pieces(seed, in)
		if got, want := costOf(vrptest.DayOptimumOverPieces(in, pieces)), costOf(vrptest.OptimumOverPieces(in, pieces)); !same(got, want) {
			t.Errorf("%s over pieces: got %v, want %v", in.Name, got, want)
		}
	}
}

// The judge here is Check alone, on every plan, with nothing passed over.
func TestDayOptimumEqualsPlainEnumeration(t *testing.T) {
	const days, mostOpen = 60, 4
	compared := 0
	for seed := uint64(0); compared < days; seed++ {
		in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)|vrptest.Trips)
		var open int64
		for _, quantity := range in.OpenDemands() {
			open += quantity
		}
		if open > mostOpen {
			continue
		}
		compared++
		var plan []vrp.Route
		for _, locked := range in.LockedRoutes {
			plan = append(plan, locked.Route)
		}
		if got, want := costOf(vrptest.DayOptimum(in)), cheapestDays(in, plan, in.OpenDemands(), vrp.Route{Vehicle: 1}); !same(got, want) {
			t.Errorf("%s: got %v, want %v", in.Name, got, want)
		}
	}
}

// cheapestDays adds trips for one vehicle, or goes on to the next.
func cheapestDays(in *vrp.Instance, plan []vrp.Route, open []int64, trip vrp.Route) float64 {
	const highestLocked = 2
	best := math.Inf(1)
	if trip.VehicleType == len(in.VehicleTypes) {
		if evaluation, err := vrp.Evaluate(in, plan); err == nil {
			best = evaluation.Cost()
		}
		return best
	}
	for customer := range open {
		if slices.ContainsFunc(trip.Visits, func(v vrp.Visit) bool { return v.Customer == customer }) {
			continue
		}
		for quantity := int64(1); quantity <= open[customer]; quantity++ {
			longer, left := trip, slices.Clone(open)
			longer.Visits = append(slices.Clip(trip.Visits), vrp.Visit{Customer: customer, Quantity: quantity})
			left[customer] -= quantity
			best = min(best, cheapestDays(in, plan, left, longer))
		}
	}
	next := vrp.Route{VehicleType: trip.VehicleType, Vehicle: trip.Vehicle}
	if len(trip.Visits) > 0 {
		return min(best, cheapestDays(in, append(slices.Clip(plan), trip), open, next))
	}
	drives := slices.ContainsFunc(plan, func(r vrp.Route) bool { return r.VehicleType == trip.VehicleType && r.Vehicle == trip.Vehicle })
	if next.Vehicle++; next.Vehicle > in.VehicleTypes[trip.VehicleType].Available() || !drives && next.Vehicle > highestLocked {
		next = vrp.Route{VehicleType: trip.VehicleType + 1, Vehicle: 1}
	}
	return min(best, cheapestDays(in, plan, open, next))
}

// lifts take one rule out of a day.
var lifts = map[vrptest.Rules]func(*vrp.Instance){
	vrptest.Trips:         eachType(func(t *vrp.VehicleType) { t.MaxTrips = nil }),
	vrptest.Shifts:        eachType(func(t *vrp.VehicleType) { t.Shift = nil }),
	vrptest.Breaks:        eachType(func(t *vrp.VehicleType) { t.Breaks = nil }),
	vrptest.Loads:         eachType(func(t *vrp.VehicleType) { clear(t.LoadLimits) }),
	vrptest.Skills:        eachOrder(func(c *vrp.Customer) { c.Skills = nil }),
	vrptest.DistanceRates: eachType(func(t *vrp.VehicleType) { t.CostPerDistance = nil }),
	vrptest.TimeCosts:     eachType(func(t *vrp.VehicleType) { t.CostPerTime = 0 }),
	vrptest.SpeedFactors:  eachType(func(t *vrp.VehicleType) { t.SpeedFactor = 0 }),
	vrptest.MaxDistance:   eachType(func(t *vrp.VehicleType) { t.MaxDistance = nil }),
	vrptest.MaxStops:      eachType(func(t *vrp.VehicleType) { t.MaxStops = 0 }),
	vrptest.EndDepots:     eachType(func(t *vrp.VehicleType) { t.EndDepot = nil }),
	vrptest.Sites:         eachOrder(func(c *vrp.Customer) { c.Address = "" }),
	vrptest.SeveralWindows: eachOrder(func(c *vrp.Customer) {
		if len(c.Windows) > 1 {
			c.Windows = nil
		}
	}),
	vrptest.ReleaseTimes:   eachOrder(func(c *vrp.Customer) { c.ReleaseTime = 0 }),
	vrptest.UnloadingTimes: eachOrder(func(c *vrp.Customer) { c.ServiceTimePerAmount = 0 }),
	vrptest.OrderPenalties: eachOrder(func(c *vrp.Customer) { c.UnservedPenalty = nil }),
	vrptest.Locks:          func(in *vrp.Instance) { in.LockedRoutes = nil },
	vrptest.Now:            func(in *vrp.Instance) { in.Now = 0 },
	vrptest.LoadingTimes: func(in *vrp.Instance) {
		for i := range in.Depots {
			in.Depots[i].LoadingTime, in.Depots[i].LoadingTimePerAmount = 0, 0
		}
	},
}

func eachType(change func(*vrp.VehicleType)) func(*vrp.Instance) {
	return func(in *vrp.Instance) {
		for i := range in.VehicleTypes {
			change(&in.VehicleTypes[i])
		}
	}
}

func eachOrder(change func(*vrp.Customer)) func(*vrp.Instance) {
	return func(in *vrp.Instance) {
		for i := range in.Customers {
			change(&in.Customers[i])
		}
	}
}

func TestEachRuleOfADayChangesSomeOptimum(t *testing.T) {
	const seeds = 100
	for rule := vrptest.Trips; rule < vrptest.Names; rule <<= 1 {
		binds := false
		for seed := uint64(0); seed < seeds && !binds; seed++ {
			in := vrptest.TinyDay(seed, vrptest.Everything.Mix(seed)|rule)
			with := costOf(vrptest.DayOptimum(in))
			lifts[rule](in)
			binds = !same(with, costOf(vrptest.DayOptimum(in)))
		}
		if !binds {
			t.Errorf("%v binds on none of %d days", rule, seeds)
		}
	}
}
