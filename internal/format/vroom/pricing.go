package vroom

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/format/source"
)

// pricing says what the one cost of an arc counts. VROOM has a cost for each vehicle.
type pricing struct {
	// arc returns the cost between two rows of the matrices, if there are any.
	arc func(from, to int) float64
	// rate returns a vehicle's factor on that cost.
	rate func(*vehicle) float64
	// perSecond and perMetre are what a second at a speed factor of 1, or a metre, is in
	// that cost. They are 0 where it does not go by that alone.
	perSecond, perMetre float64
}

func (p pricing) isDuration() bool { return p.perSecond == 1 }

// perSecond is what a vehicle pays for a second of the matrix.
func (v *vehicle) perSecond() float64 {
	return float64(v.Costs.PerHour / v.SpeedFactor / secondsPerHour)
}

func (v *vehicle) perMetre() float64 { return float64(v.Costs.PerKm / metresPerKm) }

func atFaceValue(*vehicle) float64 { return 1 }

// undecided comes with an error. It lets the reading go on to what else is lacking.
var undecided = pricing{rate: atFaceValue, perSecond: 1, perMetre: 1}

func (r *reader) choosePricing() (pricing, error) {
	byTime := slices.IndexFunc(r.vehicles, func(v *vehicle) bool { return v.perSecond() != 0 })
	byDistance := slices.IndexFunc(r.vehicles, func(v *vehicle) bool { return v.perMetre() != 0 })
	switch {
	case !r.hasMatrices():
		return r.pricingInKm(byTime != none)
	case r.costs.Side > 0:
		for _, v := range r.vehicles {
			if v.Costs.PerHour != secondsPerHour || v.Costs.PerKm != 0 {
				return undecided, v.in.Faultf("per_hour and per_km cannot be given beside a matrix of costs")
			}
		}
		return pricing{arc: r.costs.At, rate: atFaceValue}, nil
	case byDistance == none:
		return pricing{arc: r.durations.At, rate: (*vehicle).perSecond, perSecond: 1}, nil
	case r.distances.Side == 0:
		return undecided, r.vehicles[byDistance].in.Faultf("per_km needs a matrix of distances")
	case byTime == none:
		return pricing{arc: r.distances.At, rate: (*vehicle).perMetre, perMetre: 1}, nil
	}
	return r.mixedPricing(r.vehicles[byTime]), nil
}

// mixedPricing weighs time and distance as one vehicle does. The others must pay in proportion.
func (r *reader) mixedPricing(first *vehicle) pricing {
	const noise = 1e-12
	rate := func(v *vehicle) float64 { return v.perSecond() / first.perSecond() }
	for _, v := range r.vehicles {
		r.lackIf(math.Abs(rate(v)*first.perMetre()-v.perMetre()) > noise*v.perMetre(), "vehicles whose per_hour and per_km are in different proportions", v.in)
	}
	return pricing{rate: rate, arc: func(from, to int) float64 {
		return first.perSecond()*r.durations.At(from, to) + first.perMetre()*r.distances.At(from, to)
	}}
}

// pricingInKm is for a problem that leaves the roads to a service. Only at one speed
// is a driving time a distance.
func (r *reader) pricingInKm(byTime bool) (pricing, error) {
	prices := pricing{rate: func(v *vehicle) float64 { return float64(v.Costs.PerKm) }, perMetre: 1.0 / metresPerKm}
	onRoads := r.Roads || r.Costs != nil || r.TravelTimes != nil
	switch {
	case r.Speed != nil && *r.Speed > 0:
		prices.perSecond = *r.Speed / secondsPerHour
		prices.rate = func(v *vehicle) float64 { return v.perSecond()/prices.perSecond + float64(v.Costs.PerKm) }
		r.Notef("%s has no matrices, so its costs and times are those of driving at the speed given.", r.Name())
	case !onRoads:
		return undecided, r.Errorf(source.Whole, "this problem for VROOM has no matrices; name a road service, or give %s in km an hour to drive in straight lines", source.Speed.As("V"))
	case byTime:
		first := r.vehicles[0]
		for _, v := range r.vehicles {
			differs := v.Costs.Fixed != 0 || v.perSecond() != first.perSecond() || v.perMetre() != first.perMetre()
			r.lackIf(differs, "per_hour beside other costs, without matrices", v.in)
		}
		prices.rate = atFaceValue
		r.Notef("VROOM would shorten the driving time. Without its matrices, the plan shortens the distance, and its cost is in km.")
	}
	return prices, nil
}
