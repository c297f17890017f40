package search

// Every number that steers the search, and what it trades. Costs and temperatures
// are in units of the problem's scale, the usual cost of going between near orders.

// Ruin.
const (
	// meanRemoved is the usual number of visits in one ruin. More reaches further, in fewer iterations.
	meanRemoved = 5.5
	// maxString is the most visits taken from one route. Longer strings leave fewer routes to ruin.
	maxString = 8.0
	// spareChance is how often a string spares its middle, and spareOnChance how often that
	// middle grows by one more. Sparing lets distant parts of a route change together.
	spareChance   = 0.3
	spareOnChance = 0.9
	// withdrawChance is how often ruined orders lose all their visits, which undoes splits.
	withdrawChance = 0.3
	// withdrawSitesChance is the same for whole sites that limit their stops.
	withdrawSitesChance = 0.5
	// maxRequeued is the queue length beyond which short orders are left alone, to keep repairs small.
	maxRequeued = 20
	// A bold ruin crosses tails or bars an order from its route. Its chance is boldBase plus
	// boldPerStop for each stop of a mean route, up to maxBold: long routes need it more.
	boldBase    = 0.1
	boldPerStop = 0.0833
	maxBold     = 0.6
	// crossedStops bounds the stops that crossing moves in a mean iteration.
	crossedStops = 100.0
	// crossReach is how many neighbours a crossing tries, and crossOverload the overload, in mean
	// visits, that it may leave to the repair.
	crossReach    = 6
	crossOverload = 3.0
)

// Repair.
const (
	// reach is how many neighbours lend their routes to an order. crowdedReach holds where
	// many of them are the same customer, or due at another time. More is slower and surer.
	reach        = 7
	crowdedReach = 14
	// mostTouched is how many of the routes just changed are tried too.
	mostTouched = 30
	// lastResortChance is how often an order without any option tries every route.
	lastResortChance = 0.3
	// farSightedChance is how often all orders do, for long arcs that pass close by.
	farSightedChance = 0.05
	// byRateChance is how often a repair takes the lowest cost per unit, which splits more.
	byRateChance = 0.3
	// eagerChance is how often optional orders are served at a loss, which later ones may make up.
	eagerChance = 0.3
	// overlookOneIn is how rarely a position is passed over, so that repairs differ.
	overlookOneIn = 50
	// The queue is served at random, or the largest, farthest or nearest first, by these weights.
	randomWeight, largestWeight, farthestWeight, nearestWeight = 4, 2, 2, 1
	// maxChain is the most links that load flows along, and maxTransferChain the same in a day,
	// where each link takes longer to size.
	maxChain         = 4
	maxTransferChain = 3
	// mostTraders bounds the trips of an order among which trades are sought, and
	// tradesTried the amounts tried for each.
	mostTraders, tradesTried = 8, 32
)

// Vehicles and trips.
const (
	// preferenceChance is how often new routes go on a drawn kind and not the cheapest.
	preferenceChance = 0.5
	// clearRouteChance, divided by its stops, is how often a ruined route is emptied.
	clearRouteChance = 0.125
	// reassignChance is how often a ruined route gets another kind of vehicle, and
	// recastChance the same for a trip in a day.
	reassignChance = 0.2
	recastChance   = 0.1
	// clearDayChance is how often a ruined day is emptied, which is slow but frees a vehicle.
	clearDayChance = 0.01
	// reshuffleChance is how often trips change days after a ruin, and tripsOnlyChance
	// how often they do so without one.
	reshuffleChance = 0.1
	tripsOnlyChance = 0.1
	// mostReshuffled is about the most trips that leave one day at once, and
	// mostReshuffledDays the most days that they leave.
	mostReshuffled, mostReshuffledDays = 8, 3
	// wholeDayChance is how often a day gives up all its trips and not half.
	wholeDayChance = 0.3
	// longestFirstChance is how often loose trips are placed longest first, which packs best.
	longestFirstChance = 0.5
	// refitChance is how often the repair of days may overspend, in the hope that its trips
	// then find cheaper vehicles. It cannot give up early, so it is slow.
	refitChance = 0.1
	// daysTried is how many days are offered a trip. More finds more gaps, more slowly.
	// A first plan may depend on a rare gap, so it tries up to daysTriedAtFirst.
	daysTried        = 16
	daysTriedAtFirst = 1000
	// placingNoise varies where a trip is placed, and placingFit favours the fuller day.
	placingNoise = 0.05
	placingFit   = 0.1
)

// Annealing.
const (
	// A round has firstRound iterations for each order, or roundGrowth of all that went
	// before. Shorter rounds show better plans sooner, and change less of their shape.
	firstRound  = 30.0
	roundGrowth = 0.5
	// coldest is the last temperature of every schedule.
	coldest = 0.04
	// gentleHeat starts a run that keeps the plan's shape.
	gentleHeat = 0.1
	// thoroughHeat starts a run of a thousand iterations for each order. It grows with the
	// cube root of that number, up to maxHeat.
	thoroughHeat = 2.0
	maxHeat      = 2.2
	// timedLegs is the least scale under time windows, in mean legs of the first plan:
	// windows keep neighbours apart, so the arcs that matter are longer.
	timedLegs = 2.0
	// dayLegs is the same for days, whose first plan is rougher and has longer legs.
	dayLegs = 1.0
	// gatherPerHeat is the charge on half-full vehicles for each unit of the first temperature.
	gatherPerHeat = 4.0
	// bend is how much cheaper the last unit on a vehicle is than the first, while fixed costs
	// are charged by the load. More empties vehicles sooner, and bends routes to do so.
	bend = 0.3
	// pressureGoneAt is the share of a run after which only true costs count.
	pressureGoneAt = 0.6
)

// Population.
const (
	// breedingOnset is the iterations from which a population beats one long run on 200 orders.
	breedingOnset = 300_000.0
	// foundingShare is the part of a round that goes into the first members, and foundingHeat
	// their first temperature.
	foundingShare = 0.2
	foundingHeat  = 1.3
	// membersPerRoot sizes the population, by the root of the iterations for each order. More
	// members converge later, to a better plan.
	membersPerRoot = 0.115
	// maxGrafted is the most tours taken from a father.
	maxGrafted = 50
	// A child gets iterations for each order repaired, for each one grafted, and some besides,
	// up to maxChildhood. Longer childhoods make fewer children.
	perRepaired, perGrafted, perChild = 40, 20, 80
	maxChildhood                      = 4000
	// A child is given up if it lags its mother by childLag after childTrial of its iterations.
	childTrial = 0.15
	childLag   = 3.0
	// childHeat is the first temperature of the rest.
	childHeat = 0.28
)

// Regions.
const (
	// A region has about regionSize orders, whose tables fit a cache, or as few as minRegion
	// to keep a thread busy.
	regionSize, minRegion = 300, 100
)
