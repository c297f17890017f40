package solve

import (
	"maps"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// exchange moves and swaps whole trips between the vehicles of a roster.
type exchange struct {
	*keeper
	days roster
	// visitsLeft is how many more visits may be checked.
	visitsLeft int
}

// visitsChecked take about a tenth of a second.
const visitsChecked = 300_000

// returnTrips goes on while a trip gets closer to home. Each change raises the sum
// of likenesses, so that this ends.
func (k *keeper) returnTrips(days roster) {
	e := exchange{k, days, visitsChecked}
	for changed := true; changed && e.visitsLeft > 0; {
		changed = false
		for _, v := range days.vehicles() {
			for i := k.locked[v]; i < len(days[v]) && e.visitsLeft > 0; i++ {
				changed = e.sendHome(v, i) || changed
			}
		}
	}
}

// likenessNoise keeps rounding errors from counting as a gain.
const likenessNoise = 1e-9

func (e *exchange) sendHome(from vehicle, i int) bool {
	t := e.days[from][i]
	for _, home := range slices.SortedFunc(maps.Keys(t.likeness), vehicle.compare) {
		if gain := t.likeness[home] - t.likeness[from]; gain > likenessNoise && e.visitsLeft > 0 && e.send(from, i, home, gain) {
			return true
		}
	}
	return false
}

// send moves a trip to any place in another vehicle's day, or swaps it for one of
// that day's trips, if that is free.
func (e *exchange) send(from vehicle, i int, to vehicle, gain float64) bool {
	t, theirs := e.days[from][i], e.days[to]
	costFrom, knownFrom := e.cost(from, e.days[from])
	costTo, knownTo := e.cost(to, theirs)
	if !knownFrom || !knownTo {
		return false
	}
	rest := slices.Delete(slices.Clone(e.days[from]), i, i+1)
	try := func(stay, come, remain []*trip) bool {
		newFrom, a, okFrom := e.cheapestWith(from, stay, come)
		newTo, b, okTo := e.cheapestWith(to, remain, []*trip{t})
		if !okFrom || !okTo || cheaper(costFrom+costTo, a+b) {
			return false
		}
		if e.days[from], e.days[to] = newFrom, newTo; len(newFrom) == 0 {
			delete(e.days, from)
		}
		return true
	}
	if addsVehicle := len(theirs) == 0 && len(rest) > 0; !addsVehicle && try(rest, nil, theirs) {
		return true
	}
	for j := e.locked[to]; j < len(theirs) && e.visitsLeft > 0; j++ {
		other := theirs[j]
		if gain+other.likeness[from]-other.likeness[to] > likenessNoise && try(rest, theirs[j:j+1], slices.Delete(slices.Clone(theirs), j, j+1)) {
			return true
		}
	}
	return false
}

// cheapestWith returns a vehicle's day with any added trips at their best place.
func (e *exchange) cheapestWith(v vehicle, trips, added []*trip) (best []*trip, cost float64, ok bool) {
	for at := len(trips); at >= e.locked[v] && e.visitsLeft > 0; at-- {
		day := slices.Concat(trips[:at], added, trips[at:])
		if c, valid := e.cost(v, day); valid && (!ok || cheaper(c, cost)) {
			best, cost, ok = day, c, true
		}
		if len(added) == 0 {
			break
		}
	}
	return best, cost, ok
}

// cost takes a day for invalid if a few checks of it would use the budget up.
func (e *exchange) cost(v vehicle, trips []*trip) (cost float64, valid bool) {
	visits := 0
	for _, t := range trips {
		for _, visit := range t.visits { // timed about once for each window and set of breaks
			visits += max(1, len(e.in.Customers[visit.Customer].Windows)) << len(e.in.VehicleTypes[v.kind].Breaks)
		}
	}
	if e.visitsLeft -= visits + len(e.in.LockedRoutes); visits > visitsChecked/4 { // the check looks through the locks
		return 0, false
	}
	evaluation, err := vrp.EvaluateDay(e.in, routesOf(v, trips))
	if err != nil {
		return 0, false
	}
	return evaluation.Cost(), true
}
