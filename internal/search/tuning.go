package search

// Every number that steers the search, and what it trades. Costs and temperatures
// are in units of the problem's scale, the usual cost of going between near orders.

// The first plan.
const (
	// An order of directLoads loads or more sends most of them directly. Such orders share
	// keptLoadsInAll loads for the search, within these bounds for each, and up to
	// mostKeptVehicles vehicles. More loads can be combined in more ways, slowly.
	directLoads                    = 3
	keptLoadsInAll                 = 100
	fewestKeptLoads, mostKeptLoads = 2, 12
	mostKeptVehicles               = 32
	// savingsKinds is how many kinds of vehicle get savings of their own, and savingsPartners how
	// many neighbours an order may join. More gives a better first plan, later.
	savingsKinds, savingsPartners = 4, 24
	// rankingSamples is how many orders' trips rank the kinds. More is surer, and slower.
	rankingSamples = 64
	// priceRise is the share of its first price that a short order gains at each try. More
	// finds a whole plan sooner, and a worse one.
	priceRise = 0.125
	// elsewhereChance is how often such a try ruins another place, where room may open up.
	elsewhereChance = 0.5
)

// Neighbours.
const (
	// maxNeighbours is how many each order keeps, itself included. More lets a ruin find
	// other routes beyond a long one.
	maxNeighbours = 48
	// Under time windows, neighbours are further apart by these shares of the least wait and
	// the least lateness between them. More finds routes that fit in time, and misses near ones.
	waitWeight, delayWeight = 0.05, 1.0
	// scalePlaces is how many near places set the scale. Where no order has any, lonelyScale
	// times a trip does. A larger scale makes every schedule hotter.
	scalePlaces = 5
	lonelyScale = 0.1
	// longRoute is the length from which a route without tables is tried only beside neighbours.
	longRoute = 64
)

// Ruin.
const (
	// meanRemoved is the usual number of visits in one ruin. More reaches further, in fewer iterations.
	meanRemoved = 5.5
	// maxString is the most visits taken from one route. Longer strings leave fewer routes to ruin.
	maxString = 8.0
	// Time windows need shorter strings from more routes.
	meanTimedRemoved = 8.0
	maxTimedString   = 5.0
	// On routes of more than stretchFrom stops, a ruin is stretch times as large by stretchChance.
	// That is slow, but moves a whole cluster to another route.
	stretchFrom   = 16.0
	stretch       = 3.0
	stretchChance = 0.25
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
	// ruinReverses is the longest stretch that is left to a plain ruin to reverse.
	ruinReverses = 3
)

// Repair.
const (
	// reach is how many neighbours lend their routes to an order. crowdedReach holds where
	// many of them are the same customer, or due at another time. More is slower and surer.
	reach        = 7
	crowdedReach = 14
	// leastInsertion is what a repair under time windows expects each order to add, at least.
	// More gives up lost repairs sooner, and some good ones with them.
	leastInsertion = 0.08
	// mostTouched is how many of the routes just changed are tried too.
	mostTouched = 30
	// lastResortChance is how often an order without any option tries every route.
	lastResortChance = 0.5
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

// Handovers. Trying more gives better repairs, and fewer of them.
const (
	// mostStandIns is how many orders are asked to make room for a short one.
	mostStandIns = 20
	// squeezeChance is how often that is also tried for a new visit on a route without room.
	squeezeChance = 0.3
	// replaceChance is how often a repair lets orders take the place of one of replacedReach neighbours.
	replaceChance = 0.5
	replacedReach = 10
	// leastRelocation is what a replaced order is expected to add elsewhere, at least.
	leastRelocation = 0.05
)

// Wandering. More of it reaches odd plans sooner, and wastes iterations on all others.
const (
	// The share of repairs that wander is wandering over the cube of the orders, up to
	// mostWandering. It is at least incompleteWandering until there is a plan.
	wandering           = 100.0
	mostWandering       = 0.5
	incompleteWandering = 0.02
	// An order gets up to mostRandomStops, and stops at enoughChance once it is served.
	mostRandomStops = 4
	enoughChance    = 0.6
	// copyChance is how often a sketched route follows one in use.
	copyChance = 0.3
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

// Pacing.
const (
	// batch is the iterations between changes of temperature. Shared counters are touched as rarely.
	batch = 64
	// batchesPerReport is the least time between reports of a founder, each of which copies a plan.
	batchesPerReport = 4
	// The first, gentle round has gentleRound iterations for each order, or one in gentleOneIn
	// of all. A longer one measures the speed better, and delays the real search.
	gentleRound, gentleOneIn = 10, 20
	// With no limit, a round is endlessGrowth times all before it. It takes at most stallShare
	// of a stall limit. Longer rounds end better, after a longer silence.
	endlessGrowth = 4
	stallShare    = 0.75
	// The clock overrules an iteration limit if, after earlyLook of the time to come, less than
	// earlyShare of the iterations will fit; or likewise later. Sooner cools in time, but
	// makes fewer searches repeatable.
	earlyLook, earlyShare = 0.02, 0.05
	laterLook, laterShare = 1.0 / 3, 2.0 / 3
	// A round has sweepsPerRound sweeps, of up to longestSweep iterations for each order. More
	// sweeps follow the clock more closely, and each loads the plan anew.
	sweepsPerRound, longestSweep = 100, 60
)

// Annealing.
const (
	// A round has at least firstRound iterations for each order, and roundGrowth times all that
	// went before. Shorter rounds show better plans more often, and the last one ends worse.
	firstRound  = 30.0
	roundGrowth = 1.2
	// leastOfGrowth is the share of that growth that a round must have, since the clock may shift the end.
	leastOfGrowth = 1.0 / 3
	// coldest is the last temperature of every schedule.
	coldest = 0.03
	// gentleHeat starts a run that keeps the plan's shape.
	gentleHeat = 0.1
	// thoroughHeat starts a run of thoroughIterations for each order. It grows with the
	// cube root of that number, up to maxHeat.
	thoroughIterations = 1000.0
	thoroughHeat       = 1.7
	maxHeat            = 2.0
	// timedHeat is the share of that heat under time windows, where lateness already loosens a
	// plan. With more, a round forgets what those before it found.
	timedHeat = 0.55
	// timedLegs is the least scale under time windows, in mean legs of the first plan:
	// windows keep neighbours apart, so the arcs that matter are longer.
	timedLegs = 2.0
	// dayLegs is the same for days, whose first plan is rougher and has longer legs.
	dayLegs = 1.0
	// gatherPerHeat is the charge on half-full vehicles for each unit of the first temperature.
	gatherPerHeat = 4.0
	// gatherLeeway is the share of that charge that a repair may hope to win back before it gives up.
	gatherLeeway = 0.125
	// bend is how much cheaper the last unit on a vehicle is than the first, while fixed costs
	// are charged by the load. More empties vehicles sooner, and bends routes to do so.
	bend = 0.3
	// pressureGoneAt is the share of a run after which only true costs count.
	pressureGoneAt = 0.6
)

// Fines. That for load is in units of what a unit of demand costs to deliver.
const (
	// firstFine starts a thorough run, and childFine a child's. A lower fine crosses between
	// plans more freely, and leaves more to put right.
	firstFine = 2.5
	childFine = 3.0
	// lateFine is the usual fine for missing a window by its width. A width counts as between
	// narrowestWindow and widestWindow drives between near orders.
	lateFine        = 0.8
	narrowestWindow = 0.1
	widestWindow    = 10.0
	// leastLateness, in such drives, is added to any lateness. More ends it sooner.
	leastLateness = 0.03
	// lateFineGrowth is the factor by which that fine rises. With less, the last late routes
	// are mended in the cold, by opening new ones.
	lateFineGrowth = 300.0
	// breachesGoneAt is the share of a run after which no route can afford a fine.
	breachesGoneAt = 0.85
	// These are the largest fines that crossing tails leaves on a route.
	bearableOverload, bearableLateness = 2.0, 1.0
	// A round begins without thinnedShare of the routes. More saves routes in fewer rounds,
	// and spoils more rounds.
	thinnedShare = 0.02
)

// Population.
const (
	// breedingOnset is the iterations from which a population beats one long run on onsetOrders.
	// They grow by onsetPower with the orders, and are at least leastToBreed for each.
	breedingOnset = 300_000.0
	onsetOrders   = 200.0
	onsetPower    = 6.0
	leastToBreed  = 300.0
	// foundingShare is the part of a round that goes into the first members. foundingHeat is
	// their first temperature, and foundingGather their charge on half-full vehicles.
	foundingShare  = 0.5
	foundingHeat   = 1.6
	foundingGather = 5.0
	// foundingOverrun is how far a slow founding may pass its share before it makes do with fewer.
	foundingOverrun = 1.5
	// membersPerRoot sizes the population, by the root of the iterations for each order. More
	// members converge later, to a better plan.
	membersPerRoot             = 0.22
	fewestMembers, mostMembers = 4, 200
	// A population is founded anew once it is patience times as old as at its last progress, which
	// is a fall of leastProgress in all its costs together. Sooner tries more shapes, less deeply.
	patience      = 3
	leastProgress = 0.5
	// maxGrafted is the most tours taken from a father.
	maxGrafted = 50
	// A graft may stop from leastOfGoal of its drawn size on, where the parents match best.
	leastOfGoal = 0.6
	// graftTries is how often a place is drawn, to find one where the parents differ.
	graftTries = 10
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
	regionSize = 300
	minRegion  = 100
	// A sweep of regions has regionSweep iterations for each order, since setting one up costs
	// several. Longer sweeps redraw the borders less often. Near the end they take mostOfRest
	// of what is left, down to shortestRegionSweep.
	regionSweep, shortestRegionSweep = 30, 8
	mostOfRest                       = 2.0 / 3
	// sideSamples is how many of a vehicle's orders decide its region. Fewer makes ragged borders.
	sideSamples = 3
)

// Tidying. More saves more vehicles and visits, and delays each report.
const (
	// longestDissolved is the most visits of a vehicle or an order that are tried elsewhere.
	longestDissolved = 64
	// tidyEffort, divided by the number of orders, is how many random changes are tried.
	tidyEffort = 2000
)
