package split

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Merge joins each route's repeated visits to a customer wherever that keeps the
// route feasible and no dearer, and drops routes without visits. Visits in a row
// always join; others may not, where costs break the triangle inequality. The
// routes given are not changed.
func Merge(in *vrp.Instance, routes []vrp.Route) []vrp.Route {
	merged := make([]vrp.Route, 0, len(routes))
	for _, route := range routes {
		if len(route.Visits) == 0 {
			continue
		}
		route.Visits = joinRuns(route.Visits)
		for joined := true; joined; {
			route, joined = joinReturn(in, route)
		}
		merged = append(merged, route)
	}
	return merged
}

// joinRuns returns a copy of visits in which those in a row at one customer are one.
func joinRuns(visits []vrp.Visit) []vrp.Visit {
	joined := make([]vrp.Visit, 0, len(visits))
	for _, v := range visits {
		if last := len(joined) - 1; last >= 0 && joined[last].Customer == v.Customer {
			joined[last].Quantity += v.Quantity
		} else {
			joined = append(joined, v)
		}
	}
	return joined
}

// joinReturn removes one return to a customer, if it can.
func joinReturn(in *vrp.Instance, route vrp.Route) (vrp.Route, bool) {
	const noise = 1 + 1e-13
	lastSeen := make(map[int]int, len(route.Visits))
	for later, v := range route.Visits {
		earlier, seen := lastSeen[v.Customer]
		lastSeen[v.Customer] = later
		if !seen {
			continue
		}
		best, other := moveDelivery(route, later, earlier), moveDelivery(route, earlier, later)
		least := distance(in, best)
		if d := distance(in, other); d < least {
			best, least = other, d
		}
		if !math.IsInf(least, 1) && least <= distance(in, route)*noise {
			return best, true
		}
	}
	return route, false
}

func moveDelivery(route vrp.Route, from, to int) vrp.Route {
	visits := slices.Clone(route.Visits)
	visits[to].Quantity += visits[from].Quantity
	route.Visits = joinRuns(slices.Delete(visits, from, from+1))
	return route
}

// distance is +Inf for a route that breaks a rule.
func distance(in *vrp.Instance, route vrp.Route) float64 {
	schedule, err := vrp.EvaluateRoute(in, route)
	if err != nil {
		return math.Inf(1)
	}
	return schedule.Distance
}
