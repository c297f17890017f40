package split

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Merge joins each route's repeated visits to a customer wherever that keeps its
// vehicle's day feasible and no dearer, and drops routes without visits. Visits in a
// row always join, unless a break needs the pause in their unloading. Others may
// not, where costs break the triangle inequality. Locked trips stay as they are,
// and the routes given are not changed.
func Merge(in *vrp.Instance, routes []vrp.Route) []vrp.Route {
	merged := make([]vrp.Route, 0, len(routes))
	for _, route := range routes {
		if len(route.Visits) > 0 {
			merged = append(merged, route)
		}
	}
	locks := locksOf(in)
	for indices := range vrp.Days(merged) {
		d := day{in: in, locked: len(locks[vehicleOf(merged[indices[0]])])}
		for _, i := range indices {
			d.trips = append(d.trips, merged[i])
		}
		for trip, route := range d.merge().trips {
			merged[indices[trip]] = route
		}
	}
	return merged
}

// day is the trips of one vehicle, of which so many are locked.
type day struct {
	in     *vrp.Instance
	trips  []vrp.Route
	locked int
}

func (d day) merge() day {
	joined, paused := d.joinRuns(func(int) bool { return true }), d.joinRuns(d.needsNoPause)
	if !slices.EqualFunc(joined.trips, paused.trips, sameLength) && !noDearer(joined.cost(), paused.cost()) {
		joined = paused
	}
	for trip := d.locked; trip < len(d.trips); trip++ {
		for again := true; again; {
			joined, again = joined.joinReturn(trip)
		}
	}
	return joined
}

func sameLength(a, b vrp.Route) bool { return len(a.Visits) == len(b.Visits) }

// needsNoPause reports whether joining visits in a row to a customer is certain to
// delay no break. It leaves an index that is out of range to the checks.
func (d day) needsNoPause(customer int) bool {
	kind, in := d.trips[0].VehicleType, d.in
	if kind < 0 || kind >= len(in.VehicleTypes) || customer < 0 || customer >= len(in.Customers) {
		return true
	}
	return len(in.VehicleTypes[kind].Breaks) == 0 || in.Customers[customer].ServiceTimePerAmount == 0
}

// joinRuns returns a copy in which visits in a row to a chosen customer are one.
func (d day) joinRuns(chosen func(customer int) bool) day {
	d.trips = slices.Clone(d.trips)
	for trip, route := range d.trips {
		joined := make([]vrp.Visit, 0, len(route.Visits))
		for _, v := range route.Visits {
			if last := len(joined) - 1; last >= 0 && joined[last].Customer == v.Customer && trip >= d.locked && chosen(v.Customer) {
				joined[last].Quantity += v.Quantity
			} else {
				joined = append(joined, v)
			}
		}
		d.trips[trip].Visits = joined
	}
	return d
}

// joinReturn removes one return to a customer from a trip, if it can.
func (d day) joinReturn(trip int) (day, bool) {
	visits := d.trips[trip].Visits
	lastSeen := make(map[int]int, len(visits))
	for later, v := range visits {
		earlier, seen := lastSeen[v.Customer]
		lastSeen[v.Customer] = later
		if !seen {
			continue
		}
		best, other := d.moveDelivery(trip, later, earlier), d.moveDelivery(trip, earlier, later)
		least := best.cost()
		if cost := other.cost(); cost < least {
			best, least = other, cost
		}
		if !math.IsInf(least, 1) && noDearer(least, d.cost()) {
			return best, true
		}
	}
	return d, false
}

func (d day) moveDelivery(trip, from, to int) day {
	visits := slices.Clone(d.trips[trip].Visits)
	visits[to].Quantity += visits[from].Quantity
	d.trips = slices.Clone(d.trips)
	d.trips[trip].Visits = slices.Delete(visits, from, from+1)
	return d.joinRuns(d.needsNoPause)
}

// cost is +Inf for a day that breaks a rule.
func (d day) cost() float64 {
	evaluation, err := vrp.EvaluateDay(d.in, d.trips)
	if err != nil {
		return math.Inf(1)
	}
	return evaluation.Cost()
}

func noDearer(cost, other float64) bool {
	const noise = 1 + 1e-13
	return cost <= other*noise
}
