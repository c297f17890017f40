package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// kind is a group of vehicles that the search need not tell apart: a vehicle type,
// or one vehicle with locked trips.
type kind struct {
	index       int // in the problem's kinds
	vehicleType int // in the instance
	capacity    int64
	count       int
	fixed       float64
	// rate is the factor on the arcs' costs, and perRate its inverse.
	rate, perRate float64
	maxDuration   float64
	// Each trip leaves from start, and all but the last of a day return there.
	start, end int32
	// opening comes before the first trip. The depot's closing binds only the return.
	opening span
	duty
}

// duty holds the rules of a kind that only days keep. Its limits are what the
// locked trips leave.
type duty struct {
	maxTrips, maxStops int
	maxDistance        float64
	limits             []float64 // by measure
	timeRate           float64
	pace               float64 // the factor on travel times
	// loading is the time at the depot before each trip, beside that for each unit.
	loading, loadingPerUnit float64
	// closing follows the last trip.
	closing span
	// longest is the most time that there is for trips.
	longest     float64
	breaks      []vrp.Break
	breaksApart bool
	// intricate says that spans only bound the timing, and a timetable must be worked out.
	intricate bool
	locked
}

func (p *problem) addFleet() {
	p.nodes = append(p.nodes, node{location: nowhere, hours: always, terms: &terminalTerms})
	terminals := map[int]int32{}
	terminal := func(depot int) int32 {
		if _, known := terminals[depot]; !known {
			site := &p.in.Depots[depot]
			terminals[depot] = int32(len(p.nodes))
			p.nodes = append(p.nodes, node{location: depot, service: site.ServiceTime, hours: spanOf(site.Hours()), terms: &terminalTerms})
		}
		return terminals[depot]
	}
	severalWindows := slices.ContainsFunc(p.in.Customers, func(c vrp.Customer) bool { return len(c.Windows) > 1 })
	for i := range p.in.VehicleTypes {
		t := &p.in.VehicleTypes[i]
		k := kind{
			index: i, vehicleType: i, capacity: t.Capacity, count: t.Available(), fixed: t.FixedCost,
			rate: t.DistanceRate(), maxDuration: orEndless(t.MaxDuration), start: terminal(t.Depot), duty: p.dutyOf(t),
		}
		k.opening = notBefore(max(p.nodes[k.start].hours.earliest, t.Hours().Start, p.in.Now))
		k.perRate = min(1/k.rate, math.MaxFloat64)
		k.intricate = severalWindows || len(k.breaks) > 0
		if !t.OpenRoute {
			k.end = terminal(*cmp.Or(t.EndDepot, &t.Depot))
		}
		k.longest = p.timeForTrips(&k)
		p.kinds = append(p.kinds, k)
		p.maxFixed = max(p.maxFixed, k.fixed)
		p.handling = p.handling || k.loadingPerUnit > 0
	}
}

// timeForTrips returns the most time that a day has after its opening.
func (p *problem) timeForTrips(k *kind) float64 {
	end := min(p.nodes[k.end].hours.latest+p.nodes[k.end].service, k.closing.latest)
	return min(k.maxDuration, end-k.opening.earliest) - k.opening.duration
}

func (p *problem) dutyOf(t *vrp.VehicleType) duty {
	depot := &p.in.Depots[t.Depot]
	return duty{
		maxTrips:       min(t.Trips(), noLimit),
		maxStops:       limitOf(t.MaxStops),
		maxDistance:    lenient(orEndless(t.MaxDistance)),
		limits:         p.limitsOf(t),
		timeRate:       t.CostPerTime,
		pace:           1 / cmp.Or(t.SpeedFactor, 1),
		loading:        depot.ServiceTime + depot.LoadingTime,
		loadingPerUnit: depot.LoadingTimePerAmount * p.in.Amount(1),
		closing:        span{latest: t.Hours().End},
		breaks:         t.Breaks,
		breaksApart:    apart(t.Breaks),
	}
}

func orEndless(limit *float64) float64 {
	if limit == nil {
		return math.Inf(1)
	}
	return *limit
}

// lenient lets a sum that meets a limit exactly pass despite rounding, by less
// than vrp.Check does.
func lenient(limit float64) float64 { return limit + min(limit*1e-12, 1e-8) }

// surveyFleet sums up the kinds that have vehicles.
func (p *problem) surveyFleet() {
	p.minTimeRate = math.MaxFloat64
	for i := range p.kinds {
		k := &p.kinds[i]
		if !p.daily {
			// Service is counted on the arc that leaves a place, and none leaves the end.
			k.maxDuration -= p.nodes[k.end].service
		}
		if k.count > 0 {
			p.maxCapacity, p.maxRate = max(p.maxCapacity, k.capacity), max(p.maxRate, k.rate)
			p.minTimeRate = min(p.minTimeRate, k.timeRate)
			p.reloading = p.reloading || k.maxTrips > 1
		}
	}
}

// rankKinds orders the kinds by their cost per unit on a typical trip.
func (p *problem) rankKinds() {
	rates := make([]float64, len(p.kinds))
	for i := range p.kinds {
		for order := int(p.first); order < len(p.nodes); order += 1 + p.size()/rankingSamples {
			rates[i] += p.trip(&p.kinds[i], int32(order)) / float64(p.kinds[i].capacity)
		}
		if p.kinds[i].count > 0 {
			p.ranking = append(p.ranking, i)
		}
	}
	slices.SortStableFunc(p.ranking, func(a, b int) int { return cmp.Compare(rates[a], rates[b]) })
}
