package plan

// The numbers that steer the evaluator, and what each trades. Costs are in units of the problem's scale.
const (
	// overlookOneIn is how rarely a position is passed over, so that repairs differ.
	overlookOneIn = 50
	// Of a route's positions, at most mostPositions are timed, and mostTimetables get a
	// timetable. More is slower and surer.
	mostPositions  = 16
	mostTimetables = 4
	// MaxChain is the most links that load flows along, and maxWeighedChain the same where each takes
	// longer to size.
	MaxChain        = 4
	maxWeighedChain = 2
	// bearableTopUp is the penalty for lateness that a larger amount may add.
	bearableTopUp = 0.5
	// bend is how much cheaper the last use of a vehicle is than the first, while fixed costs
	// are charged by use. More empties vehicles sooner, and bends routes to do so.
	bend = 0.4
	// A trip is offered to daysTried days, or until daysWithTime had the time for it, at up to
	// mostSlots slots each. More finds more gaps, more slowly. A first plan may depend on a rare
	// gap, so it tries up to daysTriedThoroughly.
	daysTried           = 24
	daysWithTime        = 8
	mostSlots           = 12
	daysTriedThoroughly = 1000
	// placingNoise varies the day that a trip is placed in, in favour of fuller ones.
	placingNoise = 0.05
)
