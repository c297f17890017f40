package split

import (
	"cmp"
	"fmt"

	"github.com/splitroute/splitroute/vrp"
)

// triangleWork is the most triangles that one report examines: all those of
// about 400 locations, in a small fraction of a second.
const triangleWork = 1 << 26

// describeShortcut looks for a break of the triangle inequality at one of the
// given customers. It would make a visit worth its while for the road alone, so
// a best plan might visit more often than there are vehicles. It returns "" if
// there is certainly none.
func describeShortcut(in *vrp.Instance, customers []int) string {
	timed := in.TravelTimes != nil && in.Timed()
	if len(customers) == 0 || in.Costs == nil && in.TravelTimes == nil && in.Rounding == vrp.Exact {
		return ""
	}
	const consequence = "so a best plan may pass through a customer more often than the pieces allow"
	unverified := fmt.Sprintf("The instance is too large to verify the triangle inequality, %s.", consequence)
	n := in.Locations()
	const largestTable = 1000
	if n > largestTable {
		return unverified
	}
	costs := tabulate(n, in.Cost)
	var times [][]float64
	if timed {
		times = tabulate(n, in.TravelTime)
	}
	for checked, via := range passable(in, customers) {
		if checked >= triangleWork/(n*n) {
			return unverified
		}
		what := "Costs"
		from, to, found := shortcut(costs, via, 0)
		if !found && timed {
			what = "Travel times"
			from, to, found = shortcut(times, via, leastStop(in, via))
		}
		if found {
			return fmt.Sprintf("%s break the triangle inequality (%q to %q is shorter by way of %q), %s.",
				what, in.Site(from).ID, in.Site(to).ID, in.Site(via).ID, consequence)
		}
	}
	return ""
}

// passable returns the locations of the customers. If a last trip may be driven just
// to go to its end depot by way of its own, it adds the depots.
func passable(in *vrp.Instance, customers []int) (locations []int) {
	for _, customer := range customers {
		locations = append(locations, in.Location(customer))
	}
	if in.Uses(vrp.FieldMaxTrips) && in.Uses(vrp.FieldEndDepot) {
		for depot := range in.Depots {
			locations = append(locations, depot)
		}
	}
	return locations
}

// leastStop is the least that a visit adds to a day, in the units of the travel times.
func leastStop(in *vrp.Instance, location int) float64 {
	if customer := location - len(in.Depots); customer >= 0 && in.Customers[customer].Address != "" {
		return 0 // another visit may pay for the stop
	}
	slowest := 1.0
	for i := range in.VehicleTypes {
		slowest = min(slowest, cmp.Or(in.VehicleTypes[i].SpeedFactor, 1))
	}
	return in.Site(location).ServiceTime * slowest
}

func tabulate(n int, measure func(from, to int) float64) [][]float64 {
	rows := make([][]float64, n)
	for from := range rows {
		rows[from] = make([]float64, n)
		for to := range n {
			if from != to {
				rows[from][to] = measure(from, to)
			}
		}
	}
	return rows
}

// shortcut finds an arc that is longer than the detour with a stop at via.
func shortcut(lengths [][]float64, via int, stop float64) (from, to int, found bool) {
	const noise = 1 + 1e-12
	for from, direct := range lengths {
		reach := direct[via] + stop
		for to, onward := range lengths[via] {
			if (reach+onward)*noise < direct[to] {
				return from, to, true
			}
		}
	}
	return 0, 0, false
}
