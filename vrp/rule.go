package vrp

import "slices"

// rule is all that the package knows about one thing that a plan must respect.
// Each has a file of its own, and sets only the hooks that it needs.
type rule struct {
	// fields switch the rule on.
	fields []field

	// checkTrip tests one trip by itself.
	checkTrip func(*Instance, Route) *breach
	// checkDay tests one vehicle's trips, each of which has passed checkTrip.
	checkDay func(*day) *breach
	// checkPlan adds one trip of a day to what the plan uses up, and tests the sum.
	checkPlan func(t *tally, d *day, trip int) *breach
	// holds returns a time before which a trip cannot start loading.
	holds func(d *day, trip int) hold

	// narrows lowers what the vehicles of one type can bring to one order.
	narrows func(*probe)
	// caps returns the most that an order can get if a trip brings at most perTrip.
	caps func(p *prover, customer int, perTrip int64) ceiling
	// exhausts proves that the mandatory orders are too much together, in a
	// sentence for each proof.
	exhausts func(*prover) []string
}

// rules are tested in this order, which also decides the reason that an order is
// given when there are several.
var rules []*rule

// The rules that have each of the hooks which run for every trip or order.
var tripRules, dayRules, planRules, holdRules, probeRules, capRules []*rule

// The lists cannot be initialized where they are declared, since hooks use them.
func init() {
	rules = []*rule{
		&routeRule,
		&vehicleCountRule,
		&skillsRule,
		&minDeliveryRule,
		&capacityRule,
		&loadsRule,
		&lockRule,
		&tripsRule,
		&arcsRule,
		&maxDistanceRule,
		&maxStopsRule,
		&windowRule,
		&releaseRule,
		&shiftRule,
		&breaksRule,
		&maxDurationRule,
		&workRule,
		&demandRule,
		&maxVisitsRule,
		&siteRule,
		&costRule,
	}
	lacking := func(lacks func(*rule) bool) []*rule { return slices.DeleteFunc(slices.Clone(rules), lacks) }
	tripRules = lacking(func(r *rule) bool { return r.checkTrip == nil })
	dayRules = lacking(func(r *rule) bool { return r.checkDay == nil })
	planRules = lacking(func(r *rule) bool { return r.checkPlan == nil })
	holdRules = lacking(func(r *rule) bool { return r.holds == nil })
	probeRules = lacking(func(r *rule) bool { return r.narrows == nil })
	capRules = lacking(func(r *rule) bool { return r.caps == nil })
}
