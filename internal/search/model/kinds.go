package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// Kind is a group of vehicles that the search need not tell apart: a vehicle type,
// or one vehicle with locked trips. Its limits are what those trips leave.
type Kind struct {
	Index int // in the problem's Kinds
	Type  int // in the instance's VehicleTypes
	Count int
	// Number is that of the vehicle with locked trips, and else 0.
	Number int
	Roads
	Tariff
	Shift
	// Capacity is what it holds on one trip.
	Capacity segment.Load
}

// Roads says where a vehicle drives.
type Roads struct {
	// Each trip leaves from Start. The last of a day goes on to End, and the others return.
	Start, End int32
	// pace is the factor on travel times.
	pace        float64
	MaxDistance float64
}

// Tariff says what a vehicle costs.
type Tariff struct {
	Fixed, PerDistance, PerTime float64
	// Paid is the duration of the day if no trip is added, which is a sunk cost.
	Paid float64
}

// Cost returns what a day with trips costs.
func (t *Tariff) Cost(distance, duration float64) float64 {
	return t.Fixed + t.PerDistance*distance + t.PerTime*(duration-t.Paid)
}

// Shift says when and how much a vehicle works.
type Shift struct {
	MaxTrips, MaxStops int
	MaxDuration        float64
	// Opening comes before the first trip, and Closing after the last.
	Opening, Closing segment.Time
	// MostWork is the most time that a day has for driving and work, Opening included.
	MostWork float64
	// Loading is the time at the depot before each trip, beside that for each unit.
	Loading, LoadingPerUnit float64
	// breaks are in the order of their last starts.
	breaks []vrp.Break
	// Courses are the ways in which the day can open. They are nil unless it has breaks
	// or several windows to choose from, for which it needs a [Timetable].
	Courses []Course
}

// Locked reports whether the kind is one vehicle with locked trips.
func (k *Kind) Locked() bool { return k.Number > 0 }

// WorthFreeing reports whether it can save anything to do without such a vehicle. One that is
// free and reloads costs no more than further trips of another.
func (k *Kind) WorthFreeing() bool { return k.Fixed > 0 || k.MaxTrips == 1 }

// FullLoad returns how much of an order an empty vehicle takes, which is nothing without the skills.
func (p *Problem) FullLoad(k *Kind, order int32) int64 {
	if !p.Admits(k, order) {
		return 0
	}
	return new(segment.Load).Room(&k.Capacity, p.Weights(order))
}

func (p *Problem) addFleet(measures []string) {
	in, noTerms := p.Instance, &Terms{}
	p.Nodes = append(p.Nodes, Node{Hours: always, Site: -1, location: -1, Terms: noTerms})
	terminals := map[int]int32{}
	terminal := func(depot int) int32 {
		if _, known := terminals[depot]; !known {
			// A vehicle that comes back need not wait for the depot to open.
			hours := vrp.Window{End: in.Depots[depot].Hours().End}
			terminals[depot] = int32(len(p.Nodes))
			p.Nodes = append(p.Nodes, Node{Hours: hours, Service: in.Depots[depot].ServiceTime, Site: -1, location: int32(depot), Terms: noTerms})
		}
		return terminals[depot]
	}
	severalWindows := slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return len(c.Windows) > 1 })
	for i := range in.VehicleTypes {
		t := &in.VehicleTypes[i]
		k := Kind{
			Index: i, Type: i, Count: t.Available(), Shift: p.shiftOf(t), Capacity: capacityOf(t, measures),
			Roads:  Roads{Start: terminal(t.Depot), pace: 1 / cmp.Or(t.SpeedFactor, 1), MaxDistance: lenient(orEndless(t.MaxDistance))},
			Tariff: Tariff{Fixed: t.FixedCost, PerDistance: t.DistanceRate(), PerTime: t.CostPerTime},
		}
		if depot, returns := t.LastDepot(); returns {
			k.End = terminal(depot)
		}
		k.open(p.opens(t))
		if !severalWindows && len(k.breaks) == 0 {
			k.Courses = nil
		}
		k.MostWork = p.mostWork(&k)
		p.Kinds = append(p.Kinds, k)
	}
}

// opens returns the earliest start of a trip that is not locked.
func (p *Problem) opens(t *vrp.VehicleType) float64 {
	return max(p.Instance.Depots[t.Depot].Hours().Start, t.Hours().Start, p.Instance.Now)
}

// closes returns the latest end of a day.
func (p *Problem) closes(k *Kind) float64 {
	return min(p.Nodes[k.End].Hours.End+p.Nodes[k.End].Service, k.Closing.LatestStart)
}

func (p *Problem) mostWork(k *Kind) float64 {
	return min(k.MaxDuration, p.closes(k)-min(k.Opening.EarliestEnd, k.Opening.LatestStart))
}

func (p *Problem) shiftOf(t *vrp.VehicleType) Shift {
	depot := &p.Instance.Depots[t.Depot]
	byLastStart := func(a, b vrp.Break) int { return cmp.Compare(a.Window.End, b.Window.End) }
	return Shift{
		MaxTrips:       min(t.Trips(), NoLimit),
		MaxStops:       limitOf(t.MaxStops),
		MaxDuration:    orEndless(t.MaxDuration),
		Closing:        segment.Task(vrp.Window{End: t.Hours().End}, 0),
		Loading:        depot.ServiceTime + depot.LoadingTime,
		LoadingPerUnit: depot.LoadingTimePerAmount * p.Instance.Amount(1),
		breaks:         slices.SortedStableFunc(slices.Values(t.Breaks), byLastStart),
	}
}

func capacityOf(t *vrp.VehicleType, measures []string) segment.Load {
	capacity := segment.Load{Units: t.Capacity}
	for i, name := range measures {
		capacity.Measures[i] = math.Inf(1)
		if limit, limited := t.LoadLimits[name]; limited {
			capacity.Measures[i] = lenient(limit)
		}
	}
	return capacity
}

func orEndless(limit *float64) float64 {
	if limit == nil {
		return math.Inf(1)
	}
	return *limit
}

// lenient lets a sum that meets a limit exactly pass despite rounding, by less
// than vrp.Check does.
func lenient(limit float64) float64 { return limit + min(max(limit, 1)*1e-12, 1e-8) }

// surveyFleet sums up the kinds that have vehicles.
func (p *Problem) surveyFleet() {
	p.MinPerTime = math.MaxFloat64
	for i := range p.Kinds {
		if k := &p.Kinds[i]; k.Count > 0 {
			p.Ranking = append(p.Ranking, k)
			p.MaxCapacity, p.MaxFixed = max(p.MaxCapacity, k.Capacity.Units), max(p.MaxFixed, k.Fixed)
			p.MaxPerDistance, p.MinPerTime = max(p.MaxPerDistance, k.PerDistance), min(p.MinPerTime, k.PerTime)
			p.Reloading = p.Reloading || k.MaxTrips > 1
		}
	}
}

// rankKinds orders the kinds by their cost for each unit on a typical full trip.
func (p *Problem) rankKinds() {
	const samples = 64
	rates := make([]float64, len(p.Kinds))
	for _, k := range p.Ranking {
		for order := int(p.First); order < len(p.Nodes); order += 1 + p.Size()/samples {
			trip := p.LoneTrip(k, int32(order), k.Capacity.Units, k.End)
			share := min(max(1/float64(k.MaxTrips), trip.Time.Work()/max(k.MostWork, Grace)), 1) // of a day
			rates[k.Index] += (share*k.Fixed + k.PerDistance*trip.Distance + k.PerTime*trip.Time.Work()) / float64(k.Capacity.Units)
		}
	}
	slices.SortStableFunc(p.Ranking, func(a, b *Kind) int { return cmp.Compare(rates[a.Index], rates[b.Index]) })
}
