package lkh

// Every number that steers the search without a named rule, and what it trades.

// One call of LKH-3. A larger one reaches further, and fewer fit in the time.
const (
	// trialsPerCall is MAX_TRIALS, the kicks that LKH-3 tries.
	trialsPerCall = 15
	// moveType is MOVE_TYPE. Plain 3-opt repairs a kick several times as quickly as SPECIAL's moves.
	moveType = 3
	// nearPlaces is how many places each piece gets a candidate arc to.
	nearPlaces = 9
	// A call has up to mostRoutes routes, and takes no more once it has mostVisits.
	mostRoutes = 6
	mostVisits = 50
	// morePieces is how many more stops than visits a call has.
	morePieces = 20
	// mostPiecesOfOrder is the most lossless pieces of one order. Beyond, each visit is just halved.
	mostPiecesOfOrder = 40
	// mostVisitsToSqueeze bounds a call that must do with one vehicle fewer.
	mostVisitsToSqueeze = 200
)

// The choice of routes and pieces.
const (
	// jitter blurs which routes are nearest, so that a distant one with room is taken at times.
	jitter = 0.5
	// sharedOdds favours cutting orders that are split already, whose amounts can move for free.
	sharedOdds = 3.0
	// Calls grow to twice their size over stuckAfter calls without a better plan. At that size, an
	// order is cut for one more vehicle by moreTrucksChance.
	stuckAfter       = 300
	moreTrucksChance = 0.5
)

// Annealing. More heat leaves local optima, and needs longer to cool.
const (
	// LKH-3 never returns a dearer tour than it was given, so its costs are blurred, by
	// hottestNoise at first.
	hottestNoise = 0.2
	// hottestRise is the mean rise in cost accepted at first, as a share of an arc.
	hottestRise = 0.4
	// endlessCycle is the calls in which a search with no limit cools down once.
	endlessCycle = 2000
)
