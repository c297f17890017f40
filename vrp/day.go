package vrp

import (
	"iter"
	"slices"
)

// vehicle identifies one vehicle, unless its number is 0.
type vehicle struct{ kind, number int }

func vehicleOf(route Route) vehicle { return vehicle{route.VehicleType, route.Vehicle} }

// Days yields, for each vehicle in the order of its first route, the indices of
// its routes. A slice is valid until the next is yielded.
func Days(routes []Route) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		numbered := map[vehicle][]int{}
		for i, route := range routes {
			if v := vehicleOf(route); v.number != 0 {
				numbered[v] = append(numbered[v], i)
			}
		}
		lone := make([]int, 1)
		for i, route := range routes {
			indices := lone
			if lone[0] = i; route.Vehicle != 0 {
				indices = numbered[vehicleOf(route)]
			}
			if indices[0] == i && !yield(indices) {
				return
			}
		}
	}
}

// NumberVehicles returns a copy of the routes with a vehicle number on each. Those
// that have none get the lowest that their type has free.
func NumberVehicles(routes []Route) []Route {
	return renumber(routes, func(v vehicle) bool { return v.number == 0 })
}

// renumber returns a copy of the routes in which the chosen vehicles have the
// lowest numbers that no route had.
func renumber(routes []Route, chosen func(vehicle) bool) []Route {
	used := map[vehicle]bool{}
	for _, route := range routes {
		used[vehicleOf(route)] = true
	}
	numbered, lowest := slices.Clone(routes), map[int]int{}
	for indices := range Days(routes) {
		v := vehicleOf(routes[indices[0]])
		if !chosen(v) {
			continue
		}
		lowest[v.kind]++
		for used[vehicle{v.kind, lowest[v.kind]}] {
			lowest[v.kind]++
		}
		for _, i := range indices {
			numbered[i].Vehicle = lowest[v.kind]
		}
	}
	return numbered
}

// pick appends the routes that have the given indices.
func pick(to, routes []Route, indices []int) []Route {
	for _, i := range indices {
		to = append(to, routes[i])
	}
	return to
}

// day is the work of one vehicle. One value serves for many days in turn.
type day struct {
	in    *Instance
	trips []Route
	// locks are what the first trips must be.
	locks []LockedRoute
	// goesOn has the last trip end as if another followed.
	goesOn bool
	// held applies to every trip, beside the rules' own holds.
	held hold

	// tasks is empty until the trips have passed their own checks.
	tasks []task
	// timed says that clerk has the timetable of these tasks.
	timed bool
	clerk clerk
	// listed counts the tasks of all days so far.
	listed int
}

// effort measures the work on all days so far, in units of about 50 ns. Budgets count
// this and not time, so that results can be repeated.
func (d *day) effort() int { return d.listed + d.clerk.carried }

func (d *day) reset(trips []Route, locks []LockedRoute) {
	d.trips, d.locks, d.tasks = trips, locks, d.tasks[:0]
	d.goesOn, d.held, d.timed = false, hold{}, false
}

func (d *day) kind() *VehicleType { return &d.in.VehicleTypes[d.trips[0].VehicleType] }

// check tests all that concerns this vehicle alone.
func (d *day) check() *breach {
	for trip, route := range d.trips {
		for _, r := range tripRules {
			if broken := r.checkTrip(d.in, route); broken != nil {
				return broken.on(trip)
			}
		}
	}
	d.listTasks()
	for _, r := range dayRules {
		if broken := r.checkDay(d); broken != nil {
			return broken
		}
	}
	return nil
}

// times returns the day's timetable.
func (d *day) times() *timetable {
	if !d.timed {
		d.timeWith(d.kind().Breaks)
	}
	return &d.clerk.timetable
}

func (d *day) timeWith(breaks []Break) {
	d.clerk.time(d.tasks, breaks, d.kind().Hours().End)
	d.timed = true
}

// blame places a breach at a task. It is mended by dropping that visit, or else
// the nearest of its trip.
func (d *day) blame(t *task, broken *breach, why string) *breach {
	visit := t.visit
	switch visit {
	case loading:
		visit = 0
	case homecoming:
		visit = len(d.trips[t.trip].Visits) - 1
	}
	return broken.on(t.trip).drop(visit, why)
}

// blameLast places a breach at the end of the day.
func (d *day) blameLast(broken *breach, why string) *breach {
	return d.blame(&d.tasks[len(d.tasks)-1], broken, why)
}
