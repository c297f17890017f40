package vrp

import (
	"context"
	"slices"
)

// WithShortestPaths returns the instance with every cost replaced by that of
// the cheapest path, so that the triangle inequality holds. It needs memory for
// a full matrix, and fails only when ctx ends.
func (in *Instance) WithShortestPaths(ctx context.Context) (*Instance, error) {
	if in.Costs == nil && in.Rounding == Exact {
		return in, nil
	}
	direct := *in
	direct.TravelTimes = nil // paths follow the costs alone
	n := in.Locations()
	costs := make([]float64, n*n)
	for from := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for to := range n {
			costs[from*n+to] = direct.Cost(from, to)
		}
	}
	pending := make([]int, n)
	for source := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		shortenRow(costs, source, pending)
	}
	shortest := *in
	shortest.Costs = costs
	return &shortest, nil
}

// shortenRow runs Dijkstra's algorithm on one row, given that the rows above it
// are final. A location reached as cheaply through such a row has nothing to
// add, which on most matrices skips nearly all of the cubic work.
func shortenRow(costs []float64, source int, scratch []int) {
	const noise = 1 + 1e-14
	n := len(scratch)
	row := costs[source*n:][:n]
	covered := make([]bool, n)
	pending := scratch[:0]
	for to := range n {
		if to != source {
			pending = append(pending, to)
		}
	}
	for {
		next := -1
		for at, to := range pending {
			if !covered[to] && (next < 0 || row[to] < row[pending[next]]) {
				next = at
			}
		}
		if next < 0 {
			return
		}
		via := pending[next]
		pending = slices.Delete(pending, next, next+1)
		reach, final := row[via], via < source
		for to, onward := range costs[via*n:][:n] {
			if cost := reach + onward; final && cost <= row[to]*noise {
				row[to], covered[to] = min(cost, row[to]), true
			} else if cost < row[to] {
				row[to], covered[to] = cost, false
			}
		}
	}
}
