package move

// The numbers that steer the moves, and what each trades. Costs are in units of the problem's
// scale, the usual cost of going between near orders.

// mostAtOnce bounds the routes or the orders that one step of a move looks at, where there may
// be any number.
const mostAtOnce = 256

// The first plan.
const (
	// savingsTypes is how many types of vehicle get savings of their own, and savingsPartners how
	// many neighbours an order may join. More gives a better first plan, later.
	savingsTypes    = 4
	savingsPartners = 23
	// fillWorth is what a unit that fills up a trip may cost, as a share of those that it has.
	fillWorth = 0.5
	// priceRise is the share of its first price that a short order gains at each try. More
	// finds a whole plan sooner, and a worse one.
	priceRise = 0.125
)

// Ruin.
const (
	// meanRemoved is the usual number of visits in one ruin. More reaches further, in fewer iterations.
	meanRemoved = 5.5
	// maxString is the most visits taken from one route. Longer strings leave fewer routes to ruin.
	maxString = 8.0
	// Time windows need shorter strings from more routes, and no more than removedPerStop visits
	// for each stop of a mean route.
	removedPerStop      = 2.3
	meanWindowedRemoved = 6.0
	maxWindowedString   = 5.0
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
	// maxRequeued is the queue length beyond which short orders are left alone, to keep repairs small.
	maxRequeued = 20
	// A bold ruin swaps tails or bars an order from its route. Its chance is boldPerStop for each
	// stop of a mean route, up to maxBold: long routes need it more.
	boldPerStop = 0.085
	maxBold     = 0.6
	// swappedStops bounds the stops that swapping tails moves in a mean iteration.
	swappedStops = 100.0
	// swapReach is how many neighbours a swap tries, and swapOverload the overload, in mean
	// visits, that it may leave to the repair.
	swapReach    = 5
	swapOverload = 3.0
	// These are the largest penalties that a swap leaves on a route.
	bearableOverload = 2.0
	bearableLateness = 1.0
)

// Repair.
const (
	// reach is how many neighbours lend their routes to an order. Where many of them are the same
	// customer, or due at another time, it is reachPerStop for each stop of a mean route, up to
	// crowdedReach. More is slower and surer.
	reachPerStop = 3.8
	reach        = 6
	crowdedReach = 16
	// leastInsertion is what a repair under time windows expects each order to add, at least.
	// More gives up lost repairs sooner, and some good ones with them.
	leastInsertion = 0.08
	// gatherLeeway is the share of the charge on half-used vehicles that a repair may hope to win back.
	gatherLeeway = 0.125
	// mostTouched is how many of the routes just changed are tried too.
	mostTouched = 30
	// farSightedChance is how often orders try every route, for long arcs that pass close by.
	farSightedChance = 0.05
	// byRateChance is how often a repair takes the lowest cost per unit, which splits more.
	byRateChance = 0.25
	// eagerChance is how often optional orders are served at a loss, which later ones may make up.
	eagerChance = 0.3
)

// Handovers. Trying more gives better repairs, and fewer of them.
const (
	// mostStandIns is how many orders are asked to make room for a short one.
	mostStandIns = 16
	// squeezeChance is how often that is also tried for a new visit on a route without room.
	squeezeChance = 0.3
	// replaceChance is how often a repair lets orders take the place of one of replacedReach neighbours.
	replaceChance = 0.4
	replacedReach = 9
	// leastRelocation is what a replaced order is expected to add elsewhere, at least.
	leastRelocation = 0.05
)

// Wandering. More of it reaches odd plans sooner, and wastes iterations on all others.
const (
	// The share of repairs that wander is wandering over the cube of the orders, up to a half.
	// It is at least incompleteWandering until there is a plan.
	wandering           = 100.0
	incompleteWandering = 0.02
)

// Vehicles and trips.
const (
	// clearRouteChance, divided by its stops, is how often a ruined route is emptied.
	clearRouteChance = 0.125
	// recastChance is how often a ruined trip gets another type of vehicle.
	recastChance = 0.2
	// reshuffleChance is how often trips change days after a ruin, and tripsOnlyChance
	// how often they do so without one.
	reshuffleChance = 0.1
	tripsOnlyChance = 0.2
	// mostReshuffled is about the most trips that leave one day at once, and
	// mostReshuffledDays the most days that they leave.
	mostReshuffled     = 8
	mostReshuffledDays = 3
	// wholeDayChance is how often a day gives up all its trips and not half.
	wholeDayChance = 0.3
)

// Tidying. More saves more vehicles and visits, and delays each report.
const (
	// longestDissolved is the most visits of a vehicle or an order that are tried elsewhere.
	longestDissolved = 64
	// tidyEffort, divided by the number of orders, is how many random changes are tried.
	tidyEffort = 2000
)
