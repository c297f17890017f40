package model

import (
	"context"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// Locked trips are taken out before the search. A vehicle that has some becomes a
// kind of its own, whose day goes on from where they end.

func (p *Problem) addLockedVehicles(ctx context.Context, customers []Node) error {
	locks := p.Instance.LockedRoutes
	routes := make([]vrp.Route, len(locks))
	for i := range locks {
		routes[i] = locks[i].Route
	}
	for indices := range vrp.Days(routes) {
		if err := ctx.Err(); err != nil {
			return err
		}
		var trips []vrp.LockedRoute
		for _, i := range indices {
			trips = append(trips, locks[i])
		}
		general := &p.Kinds[trips[0].VehicleType]
		if general.Count != math.MaxInt {
			general.Count--
		}
		k := *general
		k.Index, k.Count, k.Number = len(p.Kinds), 1, trips[0].Vehicle
		if p.lock(&k, trips, customers) {
			p.Kinds = append(p.Kinds, k)
		}
	}
	return nil
}

// lock adds the cost of a vehicle's locked trips to the sunk costs, leaves it what
// remains of its day, and reports whether it may make another trip.
func (p *Problem) lock(k *Kind, trips []vrp.LockedRoute, customers []Node) bool {
	ended := p.sink(k, trips)
	// Each locked visit gets a node, in a copy of the problem that lasts for this call.
	past := *p
	past.Nodes, past.places, past.Clustered, past.Pieces = slices.Clone(p.Nodes[:p.First]), nil, true, false
	timetabled, timetable := k.Courses != nil, new(Timetable)
	k.open(0)
	timetable.Resume(k, k.Courses)
	homed, stranded := 0.0, false
	for _, trip := range trips {
		stops := past.addVisits(k, trip.Visits, customers)
		outline, start := past.Outline(k, stops, k.Start), segment.Task(vrp.Window{Start: trip.StartTime, End: trip.StartTime}, 0)
		k.Opening, k.MaxStops, homed = k.Opening.Then(0, start).Then(0, outline.Time), k.MaxStops-outline.Stops, homed+outline.Distance
		timetable.add(&past, start.Then(0, k.Load(load(trip.Route), 0)), stops, k.Start)
		stranded = past.Arc(stops[len(stops)-1].Node, k.Start) == p.Blocked
	}
	now := notBefore(p.opens(&p.Instance.VehicleTypes[k.Type]))
	timetable.do(&task{work: now})
	k.Opening, k.Courses = k.Opening.Then(0, now), nil
	if timetabled {
		k.Courses = timetable.Courses
	}
	k.Fixed, k.MaxTrips, k.MaxDistance = k.PerDistance*(homed-ended), k.MaxTrips-len(trips), k.MaxDistance-homed
	k.MostWork = p.mostWork(k)
	return k.MaxTrips > 0 && !stranded && timetable.Timing().Lateness == 0
}

// sink pays for the day of a vehicle that makes no further trip, and returns its distance.
func (p *Problem) sink(k *Kind, trips []vrp.LockedRoute) (distance float64) {
	routes := make([]vrp.Route, len(trips))
	for i := range trips {
		routes[i] = trips[i].Route
	}
	day, err := vrp.EvaluateDay(p.Instance, routes)
	if err != nil {
		k.MaxTrips = 0 // and every plan will fail its check, for that reason
		return 0
	}
	for _, s := range day.Schedules {
		distance += s.Distance
	}
	k.Paid, p.Sunk = day.Schedules[len(trips)-1].EndTime-day.Schedules[0].StartTime, p.Sunk+day.Cost()
	return distance
}

// addVisits gives each visit a node of its own.
func (p *Problem) addVisits(k *Kind, visits []vrp.Visit, customers []Node) (stops []Visit) {
	at := k.Start
	for _, v := range visits {
		node, n := int32(len(p.Nodes)), customers[v.Customer]
		if p.Instance.Customers[v.Customer].Address == "" {
			n.Site = int32(len(p.Sites)) + node // a second visit in a row is a second stop
		}
		p.Nodes = append(p.Nodes, n)
		at, stops = node, append(stops, Visit{Node: node, Quantity: v.Quantity, Leg: p.Arc(at, node)})
	}
	return stops
}

func load(route vrp.Route) (units int64) {
	for _, v := range route.Visits {
		units += v.Quantity
	}
	return units
}
