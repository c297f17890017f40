package vrp

import (
	"context"
	"math"
	"slices"
)

// reach bounds from below the time and distance between a depot and a customer.
// A detour through other customers can be quicker than the direct arc, or the
// only way, so the direct arc proves nothing.
type reach struct {
	ctx   context.Context
	in    *Instance
	trees map[tree][]float64
	// arcsLeft is how many more arcs may be looked at. After that, bounds are zero.
	arcsLeft int
}

// tree names the best paths from a depot, or back to it.
type tree struct {
	depot    int
	homeward bool
	// Paths are measured in time at speedFactor, or else in distance.
	timed       bool
	speedFactor float64
}

func newReach(ctx context.Context, in *Instance, arcs int) *reach {
	return &reach{ctx: ctx, in: in, trees: map[tree][]float64{}, arcsLeft: arcs}
}

// shorten replaces the drive that leads to a task by its lower bound.
func (r *reach) shorten(t *task, kind *VehicleType, depot, location int) {
	if r.in.metric() {
		return
	}
	homeward := t.visit == homecoming
	t.driving = r.bound(tree{depot, homeward, true, kind.SpeedFactor}, location)
	if kind.MaxDistance != nil {
		t.distance = r.bound(tree{depot: depot, homeward: homeward}, location)
	}
}

// metric reports whether no detour can be shorter or quicker than the direct arc.
func (in *Instance) metric() bool {
	return in.Costs == nil && in.TravelTimes == nil && in.Rounding == Exact
}

func (r *reach) bound(t tree, location int) float64 {
	if r.trees[t] == nil {
		// Rounding can make a detour quicker, but looking for one takes quadratic time.
		const searchable = 4000
		n := r.in.Locations()
		if n > searchable && r.in.Costs == nil && r.in.TravelTimes == nil || r.arcsLeft <= 0 {
			return 0
		}
		r.trees[t], r.arcsLeft = r.grow(t), r.arcsLeft-n*n/2
	}
	return r.trees[t][location]
}

// grow is Dijkstra's algorithm over the customers who may be visited. Once the
// context ends it settles for bounds of zero.
func (r *reach) grow(t tree) []float64 {
	in, kind := r.in, VehicleType{SpeedFactor: t.speedFactor}
	bounds := make([]float64, in.Locations())
	var pending []int
	for i := range in.Customers {
		if in.Customers[i].Demand > 0 {
			pending = append(pending, in.Location(i))
			bounds[in.Location(i)] = math.Inf(1)
		}
	}
	for via, leave := t.depot, 0.0; len(pending) > 0; {
		if r.ctx.Err() != nil {
			clear(bounds)
			break
		}
		next := 0
		for at, location := range pending {
			from, to := via, location
			if t.homeward {
				from, to = to, from
			}
			arc := in.Cost(from, to)
			if t.timed {
				arc = kind.drivingTime(in.travelTimeAt(from, to, arc))
			}
			bounds[location] = min(bounds[location], leave+arc)
			if bounds[location] < bounds[pending[next]] {
				next = at
			}
		}
		via = pending[next]
		leave = bounds[via]
		if c := &in.Customers[via-len(in.Depots)]; t.timed && c.Address == "" {
			leave += c.ServiceTime // at a site, another visit may pay it
		}
		pending = slices.Delete(pending, next, next+1)
	}
	return bounds
}
