package search_test

import (
	"context"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/search"
	"github.com/splitroute/splitroute/vrp"
)

// outcome is all that a caller sees of one solve.
type outcome struct {
	incumbents []vrp.Incumbent
	err        error
}

func (o outcome) best() vrp.Solution {
	if len(o.incumbents) == 0 {
		return vrp.Solution{Cost: math.Inf(1)}
	}
	return o.incumbents[len(o.incumbents)-1].Solution
}

func solveChecked(t *testing.T, in *vrp.Instance, options vrp.Options) outcome {
	t.Helper()
	return solveWatched(t.Context(), t, in, options, func(int) {})
}

// solveWatched holds the engine to every promise of [vrp.Engine]. It tells watch
// how many incumbents there have been. They are checked only at the end, since a
// caller may keep them.
func solveWatched(ctx context.Context, t *testing.T, in *vrp.Instance, options vrp.Options, watch func(int)) (o outcome) {
	t.Helper()
	initial := cloneRoutes(options.Initial)
	o.err = search.Engine{}.Solve(ctx, in, options, func(incumbent vrp.Incumbent) {
		o.incumbents = append(o.incumbents, incumbent)
		watch(len(o.incumbents))
	})
	if (o.err == nil) == (len(o.incumbents) == 0) {
		t.Errorf("%s: %d incumbents, and the error is %v", in.Name, len(o.incumbents), o.err)
	}
	if !reflect.DeepEqual(initial, options.Initial) {
		t.Errorf("%s: the initial plan was changed", in.Name)
	}
	previous := math.Inf(1)
	for i, incumbent := range o.incumbents {
		if _, err := vrp.Check(in, incumbent.Solution); err != nil {
			t.Errorf("%s: incumbent %d: %v", in.Name, i, err)
			break
		}
		if incumbent.Solution.Cost >= previous {
			t.Errorf("%s: incumbent %d costs %v after %v", in.Name, i, incumbent.Solution.Cost, previous)
		}
		previous = incumbent.Solution.Cost
		if incumbent.OverPieces != (options.Pieces != nil) {
			t.Errorf("%s: incumbent %d has OverPieces %v", in.Name, i, incumbent.OverPieces)
		}
	}
	for c, pieces := range options.Pieces {
		if got := deliveries(unlocked(in, o.best().Routes), c); !madeOf(got, pieces) {
			t.Errorf("%s: deliveries %v to customer %d are not made of pieces %v", in.Name, got, c, pieces)
		}
	}
	return o
}

// unlocked leaves out the locked routes, each of which leads its vehicle's day.
func unlocked(in *vrp.Instance, routes []vrp.Route) []vrp.Route {
	routes = slices.Clone(routes)
	for _, locked := range in.LockedRoutes {
		if at := slices.IndexFunc(routes, func(r vrp.Route) bool { return reflect.DeepEqual(r, locked.Route) }); at >= 0 {
			routes = slices.Delete(routes, at, at+1)
		}
	}
	return routes
}

func deliveries(routes []vrp.Route, customer int) (quantities []int64) {
	for _, route := range routes {
		for _, v := range route.Visits {
			if v.Customer == customer {
				quantities = append(quantities, v.Quantity)
			}
		}
	}
	return quantities
}

// madeOf reports whether some of the pieces can be dealt out to give the quantities.
func madeOf(quantities, pieces []int64) bool {
	if len(pieces) == 0 {
		return !slices.ContainsFunc(quantities, func(q int64) bool { return q > 0 })
	}
	for i, quantity := range quantities {
		if quantity >= pieces[0] {
			rest := slices.Clone(quantities)
			if rest[i] -= pieces[0]; madeOf(rest, pieces[1:]) {
				return true
			}
		}
	}
	return madeOf(quantities, pieces[1:])
}

func cloneRoutes(routes []vrp.Route) []vrp.Route {
	routes = slices.Clone(routes)
	for i := range routes {
		routes[i].Visits = slices.Clone(routes[i].Visits)
	}
	return routes
}

// costsMore allows for the rounding errors of a sum.
func costsMore(a, b float64) bool { return a > b*(1+1e-9)+1e-9 }

// firstPlan stops at the first incumbent, and fails the test if there is none.
func firstPlan(t *testing.T, in *vrp.Instance, options vrp.Options) vrp.Solution {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	o := solveWatched(ctx, t, in, options, func(int) { cancel() })
	if o.err != nil {
		t.Errorf("%s: %#v", in.Name, o.err)
		return o.best()
	}
	return o.incumbents[0].Solution
}
