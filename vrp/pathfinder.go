package vrp

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// blockSize is how many neighbouring locations are handled together.
const blockSize = 32

// pathFinder shortens a matrix in place, a block of sources at a time, by
// relaxing arcs until nothing changes. Two things spare most of the cubic work.
//
// A location reached through a row that is already final has nothing to add.
//
// And a path through via shortens the one to target only if
//
//	cost[via] + (arc[via][target] - guide[target]) < cost[target] - guide[target]
//
// whatever the guide is. With a nearby source's costs as the guide, each side
// varies little over a block of targets, so that the least on the left against
// the greatest on the right rules out most blocks.
type pathFinder struct {
	n     int
	costs []float64
	final []bool // by row
	// low and high enclose the guide, by more than subtracting it can lose.
	low, high []float64
}

// source is a row that is being shortened.
type source struct {
	cost     []float64
	done     []bool    // by location: going on from it would shorten nothing
	greatest []float64 // of cost - guide, by block
}

// shorten makes a square matrix that of its shortest paths. It is quickest when
// neighbours are next to each other.
func shorten(ctx context.Context, costs []float64, n int) error {
	f := pathFinder{n: n, costs: costs, final: make([]bool, n), low: make([]float64, n), high: make([]float64, n)}
	// Final rows help most when they are spread out.
	const spread = 11
	for offset := range spread {
		for block := offset; block < f.blocks(); block += spread {
			if err := f.finish(ctx, block); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *pathFinder) finish(ctx context.Context, block int) error {
	start, end := f.span(block)
	guide := slices.Clone(f.row((start + end) / 2))
	vias := make([]int, f.n)
	for location, value := range guide {
		vias[location] = location
		if math.IsInf(value, 1) {
			value = 0
		}
		f.low[location], f.high[location] = value*(1-roundoff), value*(1+roundoff)
	}
	sources := make([]source, end-start)
	for i := range sources {
		sources[i] = source{f.row(start + i), make([]bool, f.n), make([]float64, f.blocks())}
		for block := range f.blocks() {
			f.findGreatest(&sources[i], block)
		}
	}
	for busy := true; busy; {
		if err := ctx.Err(); err != nil {
			return err
		}
		near := sources[len(sources)/2].cost
		slices.SortFunc(vias, func(a, b int) int { return cmp.Compare(near[a], near[b]) })
		busy = f.sweep(sources, vias)
	}
	for row := start; row < end; row++ {
		f.final[row] = true
	}
	return nil
}

// sweep goes on from each via that needs it, and reports whether any did.
func (f *pathFinder) sweep(sources []source, vias []int) (busy bool) {
	var least []float64
	for _, via := range vias {
		least = least[:0]
		for i := range sources {
			s := &sources[i]
			reach := s.cost[via]
			if s.done[via] || math.IsInf(reach, 1) {
				continue
			}
			if s.done[via], busy = true, true; len(least) == 0 {
				least = f.appendLeast(least, via)
			}
			for block, greatest := range s.greatest[:len(least)] {
				if reach+least[block] < greatest {
					f.relax(s, via, block)
				}
			}
		}
	}
	return busy
}

func (f *pathFinder) relax(s *source, via, block int) {
	start, end := f.span(block)
	arcs := f.row(via)[start:end]
	cost, done := s.cost[start:][:len(arcs)], s.done[start:][:len(arcs)]
	reach, shortened := s.cost[via], false
	if f.final[via] {
		for i, arc := range arcs {
			if path := reach + arc; path <= cost[i]*(1+roundoff) {
				shortened = shortened || path < cost[i]
				cost[i], done[i] = min(path, cost[i]), true
			}
		}
	} else {
		for i, arc := range arcs {
			if path := reach + arc; path < cost[i] {
				cost[i], done[i], shortened = path, false, true
			}
		}
	}
	if shortened {
		f.findGreatest(s, block)
	}
}

// appendLeast appends the least of arc - guide for each block.
func (f *pathFinder) appendLeast(bounds []float64, via int) []float64 {
	for block := range f.blocks() {
		start, end := f.span(block)
		least, high := math.Inf(1), f.high[start:end]
		for i, arc := range f.row(via)[start:end] {
			if arc-high[i] < least {
				least = arc - high[i]
			}
		}
		bounds = append(bounds, least)
	}
	return bounds
}

func (f *pathFinder) findGreatest(s *source, block int) {
	start, end := f.span(block)
	greatest, low := math.Inf(-1), f.low[start:end]
	for i, cost := range s.cost[start:end] {
		if cost-low[i] > greatest {
			greatest = cost - low[i]
		}
	}
	s.greatest[block] = greatest
}

func (f *pathFinder) row(from int) []float64 { return f.costs[from*f.n:][:f.n] }

func (f *pathFinder) blocks() int { return (f.n + blockSize - 1) / blockSize }

func (f *pathFinder) span(block int) (start, end int) {
	return block * blockSize, min((block+1)*blockSize, f.n)
}
