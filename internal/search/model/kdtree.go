package model

import (
	"cmp"
	"context"
	"slices"
)

type point struct {
	order int32
	at    [3]float64
}

// kdTree finds near points. The median of each slice of points divides the
// rest along the axis stored for it.
type kdTree struct {
	points []point
	axes   []uint8
}

const leafSize = 12

// newKDTree arranges the points, so that near ones mostly follow each other. If ctx ends
// first, the tree is of no use.
func newKDTree(ctx context.Context, points []point) *kdTree {
	t := &kdTree{points: points, axes: make([]uint8, len(points))}
	t.build(ctx, 0, len(points))
	return t
}

func (t *kdTree) build(ctx context.Context, low, high int) {
	if high-low <= leafSize || ctx.Err() != nil {
		return
	}
	points, middle := t.points[low:high], (low+high)/2
	axis := widestAxis(points)
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.at[axis], b.at[axis]) })
	t.axes[middle] = axis
	t.build(ctx, low, middle)
	t.build(ctx, middle+1, high)
}

func widestAxis(points []point) (widest uint8) {
	width := 0.0
	for axis := range uint8(3) {
		least, most := points[0].at[axis], points[0].at[axis]
		for i := range points {
			least, most = min(least, points[i].at[axis]), max(most, points[i].at[axis])
		}
		if most-least > width {
			widest, width = axis, most-least
		}
	}
	return widest
}

// search offers found every point that could be among the nearest to centre,
// with its squared distance.
func (t *kdTree) search(centre point, found *nearest) {
	t.descend(&centre, 0, len(t.points), found)
}

func (t *kdTree) descend(centre *point, low, high int, found *nearest) {
	if high-low <= leafSize {
		for i := low; i < high; i++ {
			found.offer(t.points[i].order, centre.squaredDistance(&t.points[i]))
		}
		return
	}
	middle := (low + high) / 2
	median, axis := &t.points[middle], t.axes[middle]
	offset := centre.at[axis] - median.at[axis]
	near, far := [2]int{low, middle}, [2]int{middle + 1, high}
	if offset > 0 {
		near, far = far, near
	}
	t.descend(centre, near[0], near[1], found)
	if offset*offset < found.radius {
		found.offer(median.order, centre.squaredDistance(median))
		t.descend(centre, far[0], far[1], found)
	}
}

func (p *point) squaredDistance(q *point) float64 {
	x, y, z := p.at[0]-q.at[0], p.at[1]-q.at[1], p.at[2]-q.at[2]
	return x*x + y*y + z*z
}
