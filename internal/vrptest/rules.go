// Package vrptest makes seeded instances for tests, and finds the exact optimum
// of tiny ones by a search that shares nothing with any engine.
package vrptest

import (
	"math/rand/v2"
	"strings"
)

// Rules is a set of features for a generated instance. With none it has one
// depot, one unlimited vehicle type, and exact distances in the plane.
type Rules uint64

// The features. Only Rounded, NonMetric and Unreachable break the triangle
// inequality of costs.
const (
	VehicleTypes Rules = 1 << iota // several, of different capacities
	Counts                         // a limited fleet
	FixedCosts
	Depots // two, and so several vehicle types
	OpenRoutes
	MaxDuration
	Windows
	ServiceTimes
	MaxVisits
	MinDelivery
	Penalty // demand may be left unserved
	Asymmetric
	NonMetric
	TravelTimes // a matrix of their own
	Speed       // yields to TravelTimes
	Unreachable
	Sphere
	Rounded
	Unit
	Coinciding
	ZeroDemands

	Trips // several for one vehicle
	Shifts
	Breaks
	Loads // and limits on them
	Skills
	DistanceRates
	TimeCosts
	SpeedFactors
	MaxDistance
	MaxStops
	EndDepots
	Sites // several orders at one address
	SeveralWindows
	ReleaseTimes
	UnloadingTimes // for each amount
	LoadingTimes
	OrderPenalties
	Locks
	Now
	Names // and details, which change no plan

	// Everything holds every feature.
	Everything Rules = 1<<iota - 1
	// All holds every feature of a plain fleet, whose vehicles make one trip each.
	All = Trips - 1
	// Day holds the rest, which are those of a dispatcher's day.
	Day = Everything &^ All
	// Road is a day of real dispatch: a road-like matrix, windows, and three
	// vehicle types.
	Road = Asymmetric | TravelTimes | Windows | ServiceTimes | VehicleTypes | Counts | FixedCosts
)

var ruleNames = strings.Fields(`VehicleTypes Counts FixedCosts Depots OpenRoutes MaxDuration Windows
	ServiceTimes MaxVisits MinDelivery Penalty Asymmetric NonMetric TravelTimes Speed Unreachable Sphere
	Rounded Unit Coinciding ZeroDemands Trips Shifts Breaks Loads Skills DistanceRates TimeCosts SpeedFactors
	MaxDistance MaxStops EndDepots Sites SeveralWindows ReleaseTimes UnloadingTimes LoadingTimes OrderPenalties
	Locks Now Names`)

// String returns the set as it is written in Go.
func (r Rules) String() string {
	var names []string
	for bit, name := range ruleNames {
		if r.has(1 << bit) {
			names = append(names, name)
		}
	}
	if names == nil {
		return "0"
	}
	return strings.Join(names, "|")
}

// Mix draws a subset of r. Some seeds keep few features and some keep most, so
// that each is met both alone and in company.
func (r Rules) Mix(seed uint64) (subset Rules) {
	rng := rand.New(rand.NewPCG(seed, 1))
	share := 0.1 + 0.6*rng.Float64()
	for bit := range ruleNames {
		if rng.Float64() < share {
			subset |= 1 << bit
		}
	}
	return subset & r
}

// inEarnest adds the features without which some of r would change no best plan.
func (r Rules) inEarnest() Rules {
	const takesTime = Breaks | SpeedFactors | ReleaseTimes | UnloadingTimes | LoadingTimes | Now
	if r.has(Trips) {
		r |= FixedCosts
	}
	if r.has(Skills) {
		r |= VehicleTypes
	}
	if r.has(EndDepots) {
		r |= Depots
	}
	if r.has(takesTime) && !r.has(Windows) {
		r |= Shifts
	}
	return r
}

func (r Rules) has(anyOf Rules) bool { return r&anyOf != 0 }
