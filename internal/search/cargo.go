package search

import (
	"maps"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Beside its units, an order may have a weight by each of several measures. What
// a trip has left of each limit is a slice by measure.

// limitedMeasures returns the names that some order has and some vehicle limits.
func limitedMeasures(in *vrp.Instance) []string {
	limited, found := map[string]bool{}, map[string]bool{}
	for i := range in.VehicleTypes {
		for name := range in.VehicleTypes[i].LoadLimits {
			limited[name] = true
		}
	}
	for i := range in.Customers {
		for name, load := range in.Customers[i].Loads {
			if limited[name] && load > 0 {
				found[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func (p *problem) limitsOf(t *vrp.VehicleType) (limits []float64) {
	for _, name := range p.measures {
		limit, limited := t.LoadLimits[name]
		if !limited {
			limit = math.Inf(1)
		}
		limits = append(limits, lenient(limit))
	}
	return limits
}

// carry takes the weights of a quantity off what is left. The quantity may be negative.
func carry(left, weights []float64, quantity int64) {
	for i, weight := range weights {
		left[i] -= weight * float64(quantity)
	}
}

// holds returns how many units of some weights fit in what is left, up to free.
func holds(free int64, left, weights []float64) int64 {
	for i, weight := range weights {
		if weight*float64(free) > left[i] && weight > 0 {
			free = int64(left[i] / weight)
		}
	}
	return max(free, 0)
}

// excess returns how many units of another order must leave for want units of some
// weights to fit. It passes over a limit that the other does nothing for.
func excess(free int64, left, weights []float64, want int64, other []float64) int64 {
	units := float64(0)
	for i, weight := range weights {
		if over := weight*float64(want) - left[i]; over > 0 && other[i] > 0 {
			units = max(units, math.Ceil(over/other[i]))
		}
	}
	return max(want-free, int64(min(units, math.MaxInt64/2)))
}

func overloaded(left []float64) bool {
	return slices.ContainsFunc(left, func(room float64) bool { return room < 0 })
}

// holdsAlone returns how much of an order an empty vehicle takes.
func (p *problem) holdsAlone(k *kind, order int32) int64 {
	return holds(k.capacity, k.limits, p.nodes[order].weights)
}

// holdsMore returns how much more of an order a trip takes as it is.
func (s *state) holdsMore(r *route, order int32) int64 {
	if len(s.measures) == 0 {
		return max(r.free, 0)
	}
	s.scheduleTrip(r)
	return holds(r.free, r.left, s.nodes[order].weights)
}

// carries reports whether a kind of vehicle has the room and the skills for a trip.
func (s *state) carries(k *kind, r *route) bool {
	if r.load() > k.capacity {
		return false
	}
	s.scales = append(s.scales[:0], k.limits...)
	for _, v := range r.stops() {
		carry(s.scales, s.nodes[v.node].weights, v.quantity)
		if !s.admits(k, v.node) {
			return false
		}
	}
	return !overloaded(s.scales)
}

// fullness returns the share that a scheduled trip uses of its tightest limit.
func (r *route) fullness() float64 {
	share := float64(r.load()) / float64(r.kind.capacity)
	for i, limit := range r.kind.limits {
		if limit > 0 && limit <= math.MaxFloat64 {
			share = max(share, 1-r.left[i]/limit)
		}
	}
	return share
}

// weightShare returns the largest share that a whole order takes of a vehicle's load limits.
func (p *problem) weightShare(k *kind, order int32) (share float64) {
	n := &p.nodes[order]
	for i, weight := range n.weights {
		if weight > 0 {
			share = max(share, weight*float64(n.demand)/k.limits[i])
		}
	}
	return share
}
