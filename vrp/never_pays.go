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
	places := p.placesBeside(at)
	*pairsLeft -= in.Locations()
	cost = math.Inf(1)
	for _, from := range places {
		if math.IsInf(in.Cost(from, at), 1) {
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

// placesBeside returns the locations that a route can have next to one.
func (p *prover) placesBeside(location int) (places []int) {
	for i := range p.in.VehicleTypes {
		places = append(places, p.in.VehicleTypes[i].Depot)
	}
	slices.Sort(places)
	places = slices.Compact(places)
	for i := range p.in.Customers {
		if p.in.Customers[i].Demand > 0 && p.in.Location(i) != location {
			places = append(places, p.in.Location(i))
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
		case math.IsInf(onward, 1):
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
