package search

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/plan"
)

// schedule says how a search cools down.
type schedule struct {
	// hot is the first temperature, in units of the problem's scale.
	hot float64
	// pressing charges vehicles by their use at first, which lets the fleet change.
	pressing bool
	// lenient allows breaches, for a penalty.
	lenient bool
}

var (
	// gentle improves a plan without changing its shape.
	gentle   = schedule{hot: gentleHeat}
	founding = schedule{hot: thoroughHeat, pressing: true, lenient: true}
	settling = schedule{hot: coldest}
	growing  = schedule{hot: childHeat, lenient: true}
)

// thorough starts the hotter, the more time there is to cool down.
func thorough(iterationsPerOrder float64) schedule {
	hot, long := min(thoroughHeat*math.Cbrt(max(iterationsPerOrder, 1)/1000), maxHeat), iterationsPerOrder >= firstRound-1
	return schedule{hot: hot, pressing: long, lenient: long}
}

// at returns the temperature and the prices part of the way through a schedule.
func (s *solver) at(how schedule, progress float64) (temperature float64, prices plan.Prices) {
	if how.lenient {
		prices = s.penaltiesAt(progress)
	}
	if how.pressing {
		prices.ByUse = max(0, 1-progress/pressureGoneAt)
		prices.Gather = prices.ByUse * gatherPerHeat * how.hot * s.Scale
		if s.Windowed || s.Reloading {
			// A barely used vehicle must cost its full price while the others can still be late to free it.
			prices.ByUse = max(0, 1-progress/fullPriceAt)
		}
	}
	cold := coldest
	if s.Windowed {
		cold = min(coldestWindowed, how.hot)
	}
	return s.Scale * how.hot * math.Pow(cold/how.hot, progress), prices
}

// penaltiesAt returns penalties that rise until no day can afford them.
func (s *solver) penaltiesAt(progress float64) plan.Prices {
	const prohibitive = 1e5
	overload, lateness, prices := prohibitive, prohibitive, s.penalties
	if share := progress / breachesGoneAt; share < 1 {
		overload, lateness = math.Pow(overloadGrowth, share), math.Pow(latenessGrowth, share)
	}
	prices.Overload, prices.Lateness = overload*prices.Overload, lateness*prices.Lateness
	return prices
}

// calibrate sets the scale and the first penalties by a first plan.
func (s *solver) calibrate(first *plan.Plan) {
	worth, speed := s.ArcWorth(), s.Speed()
	if s.Windowed { // windows keep neighbours apart, so the arcs that matter are longer
		s.Scale = max(s.Scale, windowedLegs*meanLeg(first)*worth)
	}
	// Orders that can be split fill a vehicle exactly without overloading it.
	whole := 0
	for order := range s.Orders {
		if s.Nodes[order].MaxVisits == 1 && s.Nodes[order].Demand > 1 || s.Pieces {
			whole++
		}
	}
	if 2*whole >= s.Size() {
		s.penalties.Overload = overloadPenalty * first.Cost / float64(s.Instance.TotalDemand())
	}
	if !s.Timed || speed == 0 {
		return
	}
	usualDrive := s.Scale / (speed * worth)
	for order := range s.Orders {
		hours := s.Nodes[order].Hours
		width := min(max(hours.End-hours.Start, usualDrive/widestWindow), usualDrive*widestWindow)
		s.penalties.Lateness += latenessPenalty * s.Scale / width / float64(s.Size())
	}
	rent := 0.0
	for _, k := range s.Ranking {
		rent = max(rent, k.Fixed/max(k.MostWork, usualDrive))
	}
	s.penalties.Lateness += rentShare * rent
	s.penalties.LeastLateness = leastLateness * usualDrive
}

// meanLeg returns the mean cost of the arcs between orders, or 0.
func meanLeg(p *plan.Plan) float64 {
	sum, legs := 0.0, 0
	for _, t := range p.Tours {
		for _, v := range t.Stops[1:] {
			sum, legs = sum+v.Leg, legs+1
		}
	}
	return sum / float64(max(legs, 1))
}
