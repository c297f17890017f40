// Package vrptest makes seeded instances for tests, and finds the exact optimum
// of tiny ones by a search that shares nothing with any engine.
package vrptest

import (
	"math/rand/v2"
	"strings"
)

// Rules is a set of features for a generated instance. With none it has one
// depot, one unlimited vehicle type, and exact distances in the plane.
type Rules uint32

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

	// All holds every feature.
	All Rules = 1<<iota - 1
	// Road is a day of real dispatch: a road-like matrix, windows, and three
	// vehicle types.
	Road = Asymmetric | TravelTimes | Windows | ServiceTimes | VehicleTypes | Counts | FixedCosts
)

var ruleNames = strings.Fields(`VehicleTypes Counts FixedCosts Depots OpenRoutes MaxDuration Windows
	ServiceTimes MaxVisits MinDelivery Penalty Asymmetric NonMetric TravelTimes Speed Unreachable Sphere
	Rounded Unit Coinciding ZeroDemands`)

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

func (r Rules) has(anyOf Rules) bool { return r&anyOf != 0 }
