package vrp_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// networks differ in how many arcs have a shortcut, from none to nearly all.
var networks = []struct {
	name string
	make func(seed uint64, locations int) *vrp.Instance
}{
	{"rounded", func(seed uint64, n int) *vrp.Instance { return vrptest.Realistic(seed, n-1, vrptest.Rounded) }},
	{"metric", func(seed uint64, n int) *vrp.Instance { return vrptest.Realistic(seed, n-1, vrptest.Asymmetric) }},
	{"noisy", func(seed uint64, n int) *vrp.Instance {
		return withCosts(seed, n, func(rng *rand.Rand, a, b *vrp.Site) float64 {
			return math.Hypot(a.X-b.X, a.Y-b.Y) * (1 + rng.Float64()/50)
		})
	}},
	{"streets", func(seed uint64, n int) *vrp.Instance {
		return withCosts(seed, n, func(_ *rand.Rand, a, b *vrp.Site) float64 { return math.Abs(a.X-b.X) + math.Abs(a.Y-b.Y) })
	}},
	{"random", func(seed uint64, n int) *vrp.Instance {
		return withCosts(seed, n, func(rng *rand.Rand, _, _ *vrp.Site) float64 { return rng.Float64() })
	}},
	{"sparse", func(seed uint64, n int) *vrp.Instance { return sparse(seed, n, math.Inf(1)) }},
	{"huge for unreachable", func(seed uint64, n int) *vrp.Instance { return sparse(seed, n, 1e30) }},
}

func sparse(seed uint64, n int, missing float64) *vrp.Instance {
	return withCosts(seed, n, func(rng *rand.Rand, _, _ *vrp.Site) float64 {
		if rng.IntN(n) < 2 {
			return float64(rng.IntN(50)) / 7
		}
		return missing
	})
}

func withCosts(seed uint64, n int, cost func(rng *rand.Rand, a, b *vrp.Site) float64) *vrp.Instance {
	in, rng := vrptest.Realistic(seed, n-1, 0), rand.New(rand.NewPCG(seed, 0))
	in.Costs = make([]float64, n*n)
	for cell := range in.Costs {
		in.Costs[cell] = cost(rng, in.Site(cell/n), in.Site(cell%n))
	}
	return in
}

func floydWarshall(in *vrp.Instance) []float64 {
	n := in.Locations()
	d := make([]float64, n*n)
	for cell := range d {
		d[cell] = in.Cost(cell/n, cell%n)
	}
	for via := range n {
		for from := range n {
			for to := range n {
				d[from*n+to] = min(d[from*n+to], d[from*n+via]+d[via*n+to])
			}
		}
	}
	return d
}

func TestShortestPathsEqualFloydWarshall(t *testing.T) {
	for _, network := range networks {
		for seed, n := range []int{1, 2, 3, 9, 20, 33, 70} {
			in := network.make(uint64(seed), n)
			before, want := slices.Clone(in.Costs), floydWarshall(in)
			got, err := in.WithShortestPaths(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(in.Costs, before) {
				t.Errorf("%s, %d locations: the instance was changed", network.name, n)
			}
			for cell, want := range want {
				if got := got.Cost(cell/n, cell%n); math.IsNaN(got) || got < want*(1-1e-12) || got > want*(1+1e-12) {
					t.Fatalf("%s, %d locations: %d to %d costs %v, want %v", network.name, n, cell/n, cell%n, got, want)
				}
			}
		}
	}
}

func TestShortestPathsChangeTimesOnlyWhereTheyFollowCosts(t *testing.T) {
	in := corner()
	in.Costs, in.Speed = []float64{0, 1, 10, 10, 0, 1, 1, 10, 0}, 4
	short, _ := in.WithShortestPaths(t.Context())
	if cost, time := short.Cost(0, 2), short.TravelTime(0, 2); cost != 2 || time != 0.5 {
		t.Errorf("cost %v and time %v, want 2 and 0.5", cost, time)
	}
	in.TravelTimes, in.Speed = []float64{0, 1, 7, 1, 0, 1, 1, 1, 0}, 0
	short, _ = in.WithShortestPaths(t.Context())
	if cost, time := short.Cost(0, 2), short.TravelTime(0, 2); cost != 2 || time != 7 {
		t.Errorf("cost %v and time %v, want 2 and 7", cost, time)
	}
}

func TestShortestPathsStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := vrptest.Realistic(1, 10, vrptest.Rounded).WithShortestPaths(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkWithShortestPaths(b *testing.B) {
	for _, network := range networks {
		b.Run(network.name, func(b *testing.B) {
			in := network.make(1, 4000)
			for b.Loop() {
				if _, err := in.WithShortestPaths(b.Context()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
