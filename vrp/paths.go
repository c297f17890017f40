package vrp

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// WithShortestPaths returns the instance with every cost replaced by that of
// the cheapest path, so that the triangle inequality holds. It needs memory for
// two full matrices, and fails only when ctx ends.
func (in *Instance) WithShortestPaths(ctx context.Context) (*Instance, error) {
	if in.Costs == nil && in.Rounding == Exact {
		return in, nil
	}
	direct := *in
	direct.TravelTimes = nil // paths follow the costs alone
	n := in.Locations()
	order := make([]int, n)
	for location := range order {
		order[location] = location
	}
	sortByProximity(&direct, order)

	sorted := make([]float64, n*n)
	for i, from := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for j, to := range order {
			sorted[i*n+j] = direct.Cost(from, to)
		}
	}
	if err := shorten(ctx, sorted, n); err != nil {
		return nil, err
	}
	shortest := *in
	shortest.Costs = make([]float64, n*n)
	for i, from := range order {
		for j, to := range order {
			shortest.Costs[from*n+to] = sorted[i*n+j]
		}
	}
	return &shortest, nil
}

// sortByProximity halves the locations between two distant poles, again and
// again, so that each block of them lies close together. It needs no coordinates.
func sortByProximity(in *Instance, locations []int) {
	if len(locations) <= blockSize {
		return
	}
	farthest := func(from int) int {
		return slices.MaxFunc(locations, func(a, b int) int { return cmp.Compare(in.Cost(from, a), in.Cost(from, b)) })
	}
	north := farthest(locations[0])
	south := farthest(north)
	side := func(location int) float64 {
		return min(in.Cost(north, location), math.MaxFloat64) - min(in.Cost(south, location), math.MaxFloat64)
	}
	slices.SortFunc(locations, func(a, b int) int { return cmp.Compare(side(a), side(b)) })
	half := (len(locations)/blockSize + 1) / 2 * blockSize
	sortByProximity(in, locations[:half])
	sortByProximity(in, locations[half:])
}
