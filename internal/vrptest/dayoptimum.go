package vrptest

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// DayOptimum returns the cheapest plan of a [TinyDay] in which no trip visits an
// order twice, and whether there is one. A second visit can do better where the
// triangle inequality fails, or where it lets a break or another order's window in.
//
// It gives each vehicle in turn every sequence of trips, and judges each day by
// [vrp.EvaluateDay]. It passes over only what is certain to be no cheaper.
func DayOptimum(in *vrp.Instance) (vrp.Solution, bool) { return DayOptimumOverPieces(in, units(in)) }

// DayOptimumOverPieces is [DayOptimum] when each visit must deliver whole pieces
// of the open demand, given by customer. Pieces delivered together are one visit.
func DayOptimumOverPieces(in *vrp.Instance, pieces [][]int64) (vrp.Solution, bool) {
	s := daySearch{
		stocks:  newStocks(in, pieces),
		judge:   newJudge(in),
		reached: map[handover]float64{},
		best:    vrp.Solution{Cost: math.Inf(1)},
	}
	s.lineUp(len(slices.Concat(pieces...)))
	s.handOver(0, s.at(s.full), 0, nil)
	if math.IsInf(s.best.Cost, 1) {
		return vrp.Solution{}, false
	}
	return s.best, true
}

// daySearch is branch and bound that adds one trip at a time.
type daySearch struct {
	*stocks
	judge    judge
	vehicles []vehicle // by type, and those with locked trips first
	reached  map[handover]float64
	best     vrp.Solution
	days     int // tried so far
}

type vehicle struct {
	vehicleType, number int
	// start is its day of locked trips alone. Vehicles that are alike share it.
	start *dayTree
	// owed is the least that the locked trips of the later vehicles cost.
	owed float64
	// relief is the least that it costs besides to put a later vehicle to work.
	relief float64
}

// handover is all that the earlier vehicles mean for one and those after it.
type handover struct {
	vehicle int
	left    *stock
}

// dayTree is a day of one vehicle, with the longer ones tried so far.
type dayTree struct {
	trips []vrp.Route
	dayCost
	longer map[*trip]*dayTree
}

// lineUp lists the vehicles. More without locked trips than there are pieces
// would have nothing to carry.
func (s *daySearch) lineUp(pieces int) {
	for i := range s.in.VehicleTypes {
		kind := &s.in.VehicleTypes[i]
		atHome := &dayTree{dayCost: dayCost{ending: 0, continuing: kind.FixedCost}}
		var free []vehicle
		for number := 1; number <= min(kind.Available(), s.highestLocked()+pieces); number++ {
			if trips := lockedTrips(s.in, i, number); trips != nil {
				s.vehicles = append(s.vehicles, vehicle{vehicleType: i, number: number, start: s.newDay(trips)})
			} else {
				free = append(free, vehicle{vehicleType: i, number: number, start: atHome})
			}
		}
		s.vehicles = append(s.vehicles, free...)
	}
	owed, relief := 0.0, math.Inf(1)
	for v, later := range slices.Backward(s.vehicles) {
		s.vehicles[v].owed, s.vehicles[v].relief = owed, relief
		owed, relief = owed+later.start.least(), min(relief, later.start.continuing-later.start.least())
	}
}

func (s *daySearch) highestLocked() (number int) {
	for _, locked := range s.in.LockedRoutes {
		number = max(number, locked.Vehicle)
	}
	return number
}

func (s *daySearch) newDay(trips []vrp.Route) *dayTree {
	const mostDays = 300_000 // each is kept, and a test should fail before memory does
	if s.days++; s.days > mostDays {
		panic(s.in.Name + " is too large for an exhaustive search")
	}
	return &dayTree{trips: trips, dayCost: s.judge.cost(trips)}
}

// improves leaves out ties, which differ only by rounding.
func (s *daySearch) improves(cost float64) bool {
	const noise = 1e-9
	return cost+noise < s.best.Cost
}

// handOver goes on with vehicle v, after a plan for the earlier ones at some cost.
func (s *daySearch) handOver(v int, left *stock, cost float64, plan []vrp.Route) {
	if v == len(s.vehicles) {
		if cost += left.penalty; s.improves(cost) {
			s.best = vrp.Solution{Routes: plan, Cost: cost}
		}
		return
	}
	if before, seen := s.reached[handover{v, left}]; !seen || cost < before {
		s.reached[handover{v, left}] = cost
		s.extend(v, s.vehicles[v].start, left, cost, plan)
	}
}

// extend tries each further trip for a vehicle's day, and then ending it.
func (s *daySearch) extend(v int, day *dayTree, left *stock, cost float64, plan []vrp.Route) {
	driver := s.vehicles[v]
	tripsLeft := s.in.VehicleTypes[driver.vehicleType].Trips() - len(day.trips)
	afterwards := func(left *stock) float64 {
		return driver.owed + min(left.penalty, driver.relief+s.ways(left, driver.vehicleType).floor)
	}
	for _, move := range s.ways(left, driver.vehicleType).moves {
		if tripsLeft == 0 || !s.improves(cost+day.continuing+move.floor+driver.owed) {
			break
		}
		if tripsLeft > 1 || s.improves(cost+day.continuing+move.trip.floor+afterwards(move.next)) {
			s.extend(v, s.after(day, move.trip, driver), move.next, cost, plan)
		}
	}
	if !s.improves(cost + day.ending + afterwards(left)) {
		return
	}
	plan = slices.Clip(plan)
	for _, route := range day.trips {
		route.Vehicle = driver.number
		plan = append(plan, route)
	}
	next := v + 1
	for len(day.trips) == 0 && next < len(s.vehicles) && s.vehicles[next].start == day {
		next++ // if it stays at home, so may those that are like it
	}
	s.handOver(next, left, cost+day.ending, plan)
}

func (s *daySearch) after(day *dayTree, next *trip, driver vehicle) *dayTree {
	if day.longer == nil {
		day.longer = map[*trip]*dayTree{}
	}
	if day.longer[next] == nil {
		trips := append(slices.Clone(day.trips), vrp.Route{VehicleType: driver.vehicleType, Visits: next.visits})
		for i := range trips {
			trips[i].Vehicle = driver.number
		}
		day.longer[next] = s.newDay(trips)
	}
	return day.longer[next]
}

// dayCost is what a vehicle's trips cost, or +Inf if they break a rule.
type dayCost struct {
	// ending is the cost of a day that ends with them.
	ending float64
	// continuing is their cost if the last one returns to load again. More trips
	// mend no broken rule, and add at least their floors.
	continuing float64
}

func (c dayCost) least() float64 { return min(c.ending, c.continuing) }

type judge struct{ in, returning *vrp.Instance }

func newJudge(in *vrp.Instance) judge {
	returning := *in
	returning.VehicleTypes = slices.Clone(in.VehicleTypes)
	for i := range returning.VehicleTypes {
		returning.VehicleTypes[i].OpenRoute, returning.VehicleTypes[i].EndDepot = false, nil
	}
	return judge{in, &returning}
}

func (j judge) cost(trips []vrp.Route) dayCost {
	costIn := func(in *vrp.Instance) float64 {
		evaluation, err := vrp.EvaluateDay(in, trips)
		if err != nil {
			return math.Inf(1)
		}
		return evaluation.Cost()
	}
	ending := costIn(j.in)
	if kind := &j.in.VehicleTypes[trips[0].VehicleType]; !kind.OpenRoute && kind.EndDepot == nil {
		return dayCost{ending, ending}
	}
	return dayCost{ending, costIn(j.returning)}
}
