package plain

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// dropSites parts the orders whose sharing a stop saves nothing.
func (p *Problem) dropSites() {
	orders, timed, limited := map[string]int{}, p.Timed(), p.limitsStops()
	for c := range p.orders {
		orders[c.Address]++
	}
	for c := range p.orders {
		if orders[c.Address] == 1 || c.MaxVisits == 0 && (c.ServiceTime == 0 || !timed) && !limited {
			c.Address = ""
		}
	}
}

// foldTrips makes a vehicle of each trip, where nothing ties a day's trips together.
// A fixed cost does, unless one vehicle can drive them all.
func (p *Problem) foldTrips() {
	kind := p.Vehicle()
	trips := kind.Trips()
	tied := p.Timed() || kind.OpenRoute || p.Uses(vrp.FieldEndDepot) || kind.MaxDistance != nil || kind.MaxStops > 0
	if trips == 1 || tied || kind.FixedCost != 0 && (trips != math.MaxInt || p.mayLeave()) {
		return
	}
	if count := kind.Available(); count < math.MaxInt/trips {
		kind.Count = new(count * trips)
	} else {
		kind.Count = nil
	}
	p.tripsEach, kind.MaxTrips, kind.FixedCost = trips, nil, 0
}

// limitsStops reports whether a day that visits no order twice can have too many stops.
func (p *Problem) limitsStops() bool {
	kind := p.Vehicle()
	if kind.MaxStops == 0 {
		return false
	}
	var orders int64
	for range p.orders {
		orders++
	}
	return kind.Trips() > 1 || int64(kind.MaxStops) < min(orders, kind.Capacity)
}

func (p *Problem) dropMaxStops() {
	if !p.limitsStops() {
		p.Vehicle().MaxStops = 0
	}
}

// foldMaxDistance lets time count distance, where it counts nothing else.
func (p *Problem) foldMaxDistance() {
	kind := p.Vehicle()
	if kind.MaxDistance == nil || p.Timed() || slices.Contains(p.TravelTimes, math.Inf(1)) {
		return
	}
	kind.MaxDuration, kind.MaxDistance, p.TravelTimes, p.Speed = kind.MaxDistance, nil, nil, 1
	for i := range p.Depots {
		p.Depots[i].Window, p.Depots[i].ServiceTime = nil, 0
	}
	for i := range p.Customers {
		p.Customers[i].Windows, p.Customers[i].ServiceTime = nil, 0
	}
}

// foldRate counts costs in units of distance. Penalties would have to follow.
func (p *Problem) foldRate() {
	if kind := p.Vehicle(); kind.DistanceRate() > 0 && !p.mayLeave() {
		kind.FixedCost, kind.CostPerTime = kind.FixedCost/kind.DistanceRate(), kind.CostPerTime/kind.DistanceRate()
		kind.CostPerDistance = nil
	}
}

func (p *Problem) mayLeave() bool { return p.UnservedPenalty != nil || p.Uses(vrp.FieldOrderPenalty) }
