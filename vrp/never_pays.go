package vrp

import (
	"math"
	"slices"
)

// removable are the fields under which a plan stays valid without one of its
// visits, unless that was a short cut or shared a stop.
var removable = Fields{
	FieldDepot, FieldOpenRoute, FieldCount, FieldSkills, FieldVehicleSkills, FieldMinDelivery, FieldLoads, FieldLoadLimits,
	FieldLockedRoutes, FieldNow, FieldMaxTrips, FieldMaxDistance, FieldMaxStops, FieldDepotWindow, FieldWindow, FieldWindows,
	FieldReleaseTime, FieldShift, FieldBreaks, FieldMaxDuration, FieldTravelTimes, FieldSpeedFactor, FieldDepotServiceTime,
	FieldLoadingTime, FieldLoadingTimePerAmount, FieldServiceTime, FieldServiceTimePerAmount, FieldUnservedPenalty,
	FieldOrderPenalty, FieldMaxVisits, FieldSite, FieldFixedCost, FieldCostPerDistance, FieldCostPerTime,
}

// neverPays tries to prove that no best plan delivers any of an order's open
// demand: taking a visit out of any plan keeps every rule, and saves more in
// driving (cost) than it adds in penalty (gain). It looks at each pair of places
// that the visit could lie between, as long as the budget lasts. The instance
// must use only what is removable.
func (p *prover) neverPays(customer int, pairsLeft *int) (cost, gain float64, proven bool) {
	in, at := p.in, p.in.Location(customer)
	if *pairsLeft < in.Locations() || in.mustDeliver(customer) || p.sharesStops(customer) {
		return 0, 0, false
	}
	rate, open := math.Inf(1), false
	for i := range in.VehicleTypes {
		if kind := &in.VehicleTypes[i]; kind.Available() > 0 {
			rate, open = min(rate, kind.DistanceRate()), open || kind.OpenRoute
		}
	}
	gain = in.Penalty(customer) * in.Amount(min(p.open[customer], in.MaxCapacity()))
	if p.places == nil {
		p.places = in.placesInUse()
	}
	places := p.places
	cost = math.Inf(1)
	for _, from := range places {
		if from == at || math.IsInf(in.Cost(from, at), 1) {
			continue
		}
		if *pairsLeft -= len(places); *pairsLeft < 0 {
			return 0, 0, false
		}
		least := in.leastDetour(from, at, places)
		if open {
			least = min(least, in.Cost(from, at))
		}
		if cost = min(cost, rate*least); !surelyAbove(cost, gain) {
			return 0, 0, false
		}
	}
	return cost, gain, !math.IsInf(cost, 1)
}

// placesInUse returns the locations that a route can have.
func (in *Instance) placesInUse() (places []int) {
	for i := range in.VehicleTypes {
		places = append(places, in.VehicleTypes[i].Depot)
	}
	slices.Sort(places)
	places = slices.Compact(places)
	for i := range in.Customers {
		if in.Customers[i].Demand > 0 {
			places = append(places, in.Location(i))
		}
	}
	return places
}

// leastDetour returns the least that going by way of via adds to an arc from one
// location, or 0 if it can save time.
func (in *Instance) leastDetour(from, via int, places []int) float64 {
	least, there, timeThere := math.Inf(1), in.Cost(from, via), in.TravelTime(from, via)
	for _, to := range places {
		switch onward := in.Cost(via, to); {
		case to == via || math.IsInf(onward, 1):
		case from < len(in.Depots) && to < len(in.Depots):
			if from == to { // the whole trip goes
				least = min(least, there+onward)
			}
		case in.TravelTimes != nil && in.TravelTime(from, to) > timeThere+in.TravelTime(via, to):
			return 0
		default:
			least = min(least, there+onward-in.Cost(from, to))
		}
	}
	return max(least, 0)
}
