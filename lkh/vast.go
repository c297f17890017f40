package lkh

import (
	"context"
	"math"
	"slices"
)

// vastCost tells apart the numbers that files write for no road, such as 999999999.
// Taken at their word they would leave the real arcs no digits in LKH-3's weights. It
// returns 0 if there is no matrix.
//
// Some path joins the depot and each customer by arcs of at most the bottleneck. So
// no arc above that times the number of locations is a distance.
func (m *model) vastCost(ctx context.Context) float64 {
	if m.in.Costs == nil {
		return 0
	}
	const leastFactor = 100 // costs that are not distances need some room
	outward := m.bottleneck(ctx, m.cost)
	homeward := m.bottleneck(ctx, func(from, to int) float64 { return m.cost(to, from) })
	return max(outward, homeward) * float64(max(m.in.Locations(), leastFactor))
}

// bottleneck returns the dearest arc that Prim's algorithm needs to reach every order
// from the depot. It is +Inf if the context ends first.
func (m *model) bottleneck(ctx context.Context, cost func(from, to int) float64) (dearest float64) {
	var pending []int
	for i := range m.in.Customers {
		if m.in.Customers[i].Demand > 0 {
			pending = append(pending, i)
		}
	}
	cheapest := slices.Repeat([]float64{math.Inf(1)}, len(m.in.Customers))
	for reached := depot; len(pending) > 0; {
		if ctx.Err() != nil {
			return math.Inf(1)
		}
		next := 0
		for at, customer := range pending {
			if cheapest[customer] = min(cheapest[customer], cost(reached, customer)); cheapest[customer] < cheapest[pending[next]] {
				next = at
			}
		}
		reached, dearest = pending[next], max(dearest, cheapest[pending[next]])
		pending = slices.Delete(pending, next, next+1)
	}
	return dearest
}
