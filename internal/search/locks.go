package search

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Locked trips are taken out before the search. A vehicle that has some becomes a
// kind of its own, whose day goes on from where they end.

// locked is what a vehicle has done before the search. It is zero for any other kind.
type locked struct {
	number int
	// past ends back at the depot, ready for another trip.
	past []task
	// paid is the duration of the day if no trip is added, which is a sunk cost.
	paid float64
}

func (l *locked) isLocked() bool { return l.number > 0 }

// vehicleID names a vehicle of the instance.
type vehicleID struct{ vehicleType, number int }

func idOf(r vrp.Route) vehicleID { return vehicleID{r.VehicleType, r.Vehicle} }

func (p *problem) addLockedVehicles(all []terms) {
	var vehicles []vehicleID
	trips := map[vehicleID][]vrp.LockedRoute{}
	for _, trip := range p.in.LockedRoutes {
		id := idOf(trip.Route)
		if trips[id] == nil {
			vehicles = append(vehicles, id)
		}
		trips[id] = append(trips[id], trip)
	}
	for _, id := range vehicles {
		general := &p.kinds[id.vehicleType]
		if general.count != math.MaxInt {
			general.count--
		}
		k := *general
		k.index, k.count, k.number = len(p.kinds), 1, id.number
		p.lock(&k, trips[id], all)
		if k.maxTrips > 0 {
			p.kinds = append(p.kinds, k)
		}
	}
}

// lock adds the cost of a vehicle's locked trips to the sunk costs, and leaves it
// what remains of its day.
func (p *problem) lock(k *kind, trips []vrp.LockedRoute, all []terms) {
	ended, homed := p.timeLocked(k, trips, all, k.end), p.timeLocked(k, trips, all, k.start)
	homed.tasks = append(homed.tasks, task{hours: k.opening}) // the next trip waits for now
	k.paid = ended.shortest(k)
	p.sunk += k.fixed + k.rate*ended.distance + k.timeRate*k.paid

	k.past = homed.tasks
	k.fixed = k.rate * (homed.distance - ended.distance)
	k.maxTrips, k.maxStops, k.maxDistance = k.maxTrips-len(trips), k.maxStops-homed.stops, k.maxDistance-homed.distance
	k.opening = always
	for _, t := range k.past {
		k.opening = k.opening.then(t.drive, t.hours)
	}
	k.longest = p.timeForTrips(k)
	if k.opening == late || slices.ContainsFunc(k.past, func(t task) bool { return t.blocked }) {
		k.maxTrips = 0
	}
}

// timeLocked lists the tasks of locked trips, the last of which ends at a terminal.
func (p *problem) timeLocked(k *kind, trips []vrp.LockedRoute, all []terms, end int32) *timetable {
	// Each locked visit gets a node, in a copy of the problem that lasts for this call.
	past := *p
	past.nodes, past.clustered, past.pieces = slices.Clone(p.nodes[:p.first]), true, false
	t := &timetable{}
	for i, trip := range trips {
		var stops []visit
		for _, v := range trip.Visits {
			own := all[v.Customer]
			if p.in.Customers[v.Customer].Address == "" {
				own.site = new(site) // a second visit in a row is a second stop
			}
			stops = append(stops, visit{node: int32(len(past.nodes)), quantity: v.Quantity})
			past.nodes = append(past.nodes, p.customerNode(v.Customer, &own))
		}
		loading, home := len(t.tasks), k.start
		if i == len(trips)-1 {
			home = end
		}
		t.addTrip(&past, k, stops, home)
		t.tasks[loading].hours.earliest, t.tasks[loading].hours.latest = trip.StartTime, trip.StartTime
	}
	return t
}
