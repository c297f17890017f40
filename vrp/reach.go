package vrp

import (
	"context"
	"fmt"
	"math"
	"slices"
)

// reach bounds from below the time between a depot and a customer. A detour
// through other customers can be quicker than the direct arc, or the only way,
// so the direct arc proves nothing.
type reach struct {
	ctx   context.Context
	in    *Instance
	trees map[tree][]float64
}

// tree names the quickest paths from a depot, or back to it.
type tree struct {
	depot    int
	homeward bool
}

// obstacle says why no vehicle of a type can serve a location, or returns "".
func (r *reach) obstacle(kind *VehicleType, location int) string {
	out, back := r.direct(kind.Depot, location), r.direct(location, kind.Depot)
	if r.judge(kind, location, out, back) == "" {
		return ""
	}
	return r.judge(kind, location, r.quickest(tree{kind.Depot, false}, location), r.quickest(tree{kind.Depot, true}, location))
}

func (r *reach) judge(kind *VehicleType, location int, out, back float64) string {
	depot, site := &r.in.Depots[kind.Depot], r.in.Site(location)
	arrival := depot.Hours().Start + depot.ServiceTime + out
	home := max(arrival, site.Hours().Start) + site.ServiceTime + back
	duration := depot.ServiceTime + out + site.ServiceTime
	if !kind.OpenRoute {
		duration += back + depot.ServiceTime
	}
	switch {
	case math.IsInf(out, 1):
		return fmt.Sprintf("cannot be reached: no arcs lead there from depot %q", depot.ID)
	case late(arrival, site.Hours().End):
		return fmt.Sprintf("cannot be reached in time: no vehicle arrives before %s, and the window ends at %s", r.in.moment(arrival), r.in.moment(site.Hours().End))
	case !kind.OpenRoute && math.IsInf(back, 1):
		return fmt.Sprintf("is a dead end: no arcs lead back to depot %q", depot.ID)
	case !kind.OpenRoute && late(home, depot.Hours().End):
		return fmt.Sprintf("cannot be served in time: no vehicle is back before %s, and depot %q closes at %s", r.in.moment(home), depot.ID, r.in.moment(depot.Hours().End))
	case kind.MaxDuration != nil && late(home+duration, home+*kind.MaxDuration):
		return fmt.Sprintf("needs a route of at least %s, longer than the %s allowed", number(duration), number(*kind.MaxDuration))
	}
	return ""
}

func (r *reach) direct(from, to int) float64 {
	if math.IsInf(r.in.Cost(from, to), 1) {
		return math.Inf(1)
	}
	return r.in.TravelTime(from, to)
}

// quickest returns a lower bound on the time from the depot to the location, or back.
func (r *reach) quickest(t tree, location int) float64 {
	in := r.in
	if in.Costs == nil && in.TravelTimes == nil {
		if in.Rounding == Exact {
			return r.direct(t.depot, location)
		}
		// Rounding can make a detour quicker, but looking for one takes quadratic time.
		const searchable = 4000
		if in.Locations() > searchable {
			return 0
		}
	}
	if r.trees[t] == nil {
		r.trees[t] = r.grow(t)
	}
	return r.trees[t][location]
}

// grow is Dijkstra's algorithm over the customers who may be visited. Once the
// context ends it settles for bounds of zero.
func (r *reach) grow(t tree) []float64 {
	in := r.in
	times := make([]float64, in.Locations())
	var pending []int
	for i := range in.Customers {
		if in.Customers[i].Demand > 0 {
			pending = append(pending, in.Location(i))
			times[in.Location(i)] = math.Inf(1)
		}
	}
	for via, leave := t.depot, 0.0; len(pending) > 0; {
		if r.ctx.Err() != nil {
			clear(times)
			break
		}
		next := 0
		for at, location := range pending {
			from, to := via, location
			if t.homeward {
				from, to = to, from
			}
			times[location] = min(times[location], leave+r.direct(from, to))
			if times[location] < times[pending[next]] {
				next = at
			}
		}
		via = pending[next]
		leave = times[via] + in.Site(via).ServiceTime
		pending = slices.Delete(pending, next, next+1)
	}
	return times
}
