package search

import "time"

// The numbers that steer the strategies, and what each trades. Costs and temperatures are in
// units of the problem's scale, the usual cost of going between near orders.

// Pacing.
const (
	// batch is the iterations between changes of temperature. Shared counters are touched as rarely.
	batch = 64
	// The first, gentle round has gentleRound iterations for each order, or one in gentleOneIn
	// of all. A longer one measures the speed better, and delays the real search.
	gentleRound = 3
	gentleOneIn = 20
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
	sweepsPerRound = 100
	longestSweep   = 60
	// lastTidying is how long the last plan may be tidied once the search must end.
	lastTidying = 100 * time.Millisecond
)

// Annealing.
const (
	// A round has at least firstRound iterations for each order. With fewer, it could not put
	// breaches right, and allows none.
	firstRound = 30.0
	// On 100 orders a round is as long as all before it, and on others in proportion, within these
	// bounds. Few orders gain from more rounds, and many from a longer last one.
	leastGrowth = 0.4
	mostGrowth  = 1.5
	// coldest is the last temperature of every schedule, and coldestWindowed the same under time windows.
	coldest         = 0.03
	coldestWindowed = 0.045
	// gentleHeat starts a run that keeps the plan's shape.
	gentleHeat = 0.1
	// thoroughHeat starts a run of 1,000 iterations for each order, and a founder's. It grows
	// with the cube root of that number, up to maxHeat.
	thoroughHeat = 1.65
	maxHeat      = 2.0
	// windowedLegs is the least scale under time windows, in mean legs of the first plan.
	windowedLegs = 1.6
	// gatherPerHeat is the charge on half-used vehicles for each unit of the first temperature.
	gatherPerHeat = 3.2
	// pressureGoneAt is the share of a run after which only true costs count. Where time decides
	// what a vehicle can do, fixed costs count in full from fullPriceAt on.
	pressureGoneAt = 0.6
	fullPriceAt    = 0.2
	// A round begins without thinnedShare of the vehicles, or thinnedWindowed where windows leave a
	// first plan with far too many. More saves vehicles in fewer rounds, and spoils more rounds.
	thinnedShare    = 0.02
	thinnedWindowed = 0.08
)

// Penalties. Lower ones cross between plans more freely, and leave more to put right.
const (
	// overloadPenalty is the first one for a unit, in units of what that costs to deliver.
	overloadPenalty = 1.6
	// latenessPenalty is the first one for missing a window by its width. A width counts as at
	// most widestWindow drives between near orders, and at least the inverse. To that comes
	// rentShare of what a vehicle's fixed cost is for the time.
	latenessPenalty = 3.6
	widestWindow    = 25.0
	rentShare       = 0.55
	// leastLateness, in such drives, is added to any lateness. More ends it sooner.
	leastLateness = 0.06
	// The penalties rise by these factors. With less, the last breaches are mended in the cold,
	// by taking on vehicles.
	overloadGrowth = 15.0
	latenessGrowth = 40.0
	// breachesGoneAt is the share of a run after which no day can afford a penalty.
	breachesGoneAt = 0.9
)

// Population.
const (
	// breedingOnset is the iterations from which a population beats one long run on 200 orders.
	// They grow by onsetPower with the orders, and are at least leastToBreed for each, or
	// leastToBreedDays where vehicles with a fixed cost reload.
	breedingOnset    = 300_000.0
	onsetPower       = 6.0
	leastToBreed     = 300.0
	leastToBreedDays = 2000.0
	// foundingShare is the part of a round that goes into the first members.
	foundingShare = 0.5
	// membersPerRoot sizes the population, by the root of the iterations for each order. More
	// members converge later, to a better plan.
	membersPerRoot = 0.22
	fewestMembers  = 4
	mostMembers    = 200
	// A population is founded anew once it is patience times as old as at its last progress.
	// Sooner tries more shapes, less deeply.
	patience = 3
	// maxGrafted is the most tours taken from a father.
	maxGrafted = 50
	// A graft may stop from leastOfGoal of its drawn size on, where the parents match best.
	leastOfGoal = 0.6
	// graftTries is how often a place is drawn, to find one where the parents differ.
	graftTries = 10
	// A child gets perGrafted iterations for each order grafted, and twice that for each one
	// repaired, up to maxChildhood. Longer childhoods make fewer children.
	perGrafted   = 20
	maxChildhood = 4000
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
	// several. Longer sweeps redraw the borders less often. Near the end they shrink to
	// shortestRegionSweep.
	regionSweep         = 30
	shortestRegionSweep = 8
)
