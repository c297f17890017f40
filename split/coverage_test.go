package split

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestPartitionsAreAllThere(t *testing.T) {
	for _, c := range []struct{ n, k, want int }{{7, 3, 8}, {10, 10, 42}, {20, 20, 627}, {100, 2, 51}, {100, 3, 884}} {
		seen := map[string]bool{}
		for parts := range partitions(int64(c.n), c.k) {
			if seen[fmt.Sprint(parts)] = true; sum(parts) != int64(c.n) || len(parts) > c.k {
				t.Fatalf("%v is no partition of %d", parts, c.n)
			}
		}
		if n, want := int64(c.n), int64(c.want); len(seen) != c.want || !fewPartitions(n, c.k, want) || fewPartitions(n, c.k, want-1) {
			t.Errorf("%+v: listed %d, or counted otherwise", c, len(seen))
		}
	}
}

func TestExactCoverageMatchesExhaustiveSearch(t *testing.T) {
	for pieces := range partitions(15, 8) {
		for _, k := range []int{2, 3, 5} {
			var ways, formed float64
			for shares := range partitions(15, k) {
				if ways++; canForm(pieces, shares) {
					formed++
				}
			}
			smallestFirst := slices.Sorted(slices.Values(pieces))
			if got, want := Cover(smallestFirst, k), (Coverage{Known: true, Share: formed / ways}); got != want {
				t.Fatalf("Cover(%v, %d) = %+v, want %+v", pieces, k, got, want)
			}
		}
	}
}

func TestSamplesAreUniform(t *testing.T) {
	const n, k, ways, each = 12, 4, 34, 400
	s, counts := newSampler(n, k, rand.New(rand.NewPCG(1, 1))), map[string]float64{}
	for drawn := 0; drawn < ways*each; {
		if parts, ok := s.try(); ok {
			counts[fmt.Sprint(parts)]++
			drawn++
		}
	}
	var chiSquare float64
	for parts := range partitions(n, k) {
		chiSquare += math.Pow(counts[fmt.Sprint(parts)]-each, 2) / each
	}
	const oneInAThousand = 63.9 // for 33 degrees of freedom
	if len(counts) != ways || chiSquare > oneInAThousand {
		t.Errorf("chi-square %v from %v", chiSquare, counts)
	}
}

func TestLargeOrdersAreSampled(t *testing.T) {
	// Doubling every piece leaves exactly the even sharings.
	pieces := Lossless(1<<30, 2)
	for i := range pieces {
		pieces[i] *= 2
	}
	got := Cover(pieces, 2)
	if !got.Known || got.Samples < 500 || math.Abs(got.Share-0.5) > 0.05 || got != Cover(pieces, 2) {
		t.Errorf("got %+v, want a repeatable estimate near 0.5", got)
	}
	if got := Cover(Lossless(math.MaxInt64, 50), 50); got != (Coverage{Known: true, Share: 1}) {
		t.Errorf("lossless pieces cover %+v", got)
	}
	if got := Cover([]int64{math.MaxInt64}, 3); !got.Known || got.Share != 0 {
		t.Errorf("one huge piece covers %+v", got)
	}
	if got := Cover([]int64{1 << 50}, math.MaxInt32); got.Known {
		t.Errorf("got %+v for more vehicles than can be sampled", got)
	}
}

func TestCoverageOfAnInstance(t *testing.T) {
	got := expand(t, plain(10, 7, 0, 3, 7), Options{Rule: None, MaxTrucks: 3}).Coverage()
	want := []Coverage{{true, 1.0 / 8, 0}, {true, 1, 0}, {true, 1.0 / 3, 0}, {true, 1.0 / 8, 0}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkCoverage(b *testing.B) {
	for _, c := range []struct{ customers, capacity, trucks int }{{100, 160, 3}, {100, 160, 40}, {1000, 1000, 0}, {50_000, 1_000_000, 3}} {
		b.Run(fmt.Sprint(c), func(b *testing.B) {
			random, demands := rand.New(rand.NewPCG(1, 1)), make([]int64, c.customers)
			for i := range demands {
				demands[i] = 1 + random.Int64N(int64(c.capacity))
			}
			e := expand(b, plain(int64(c.capacity), demands...), Options{Rule: Coins20, MaxTrucks: c.trucks})
			for b.Loop() {
				unknown := slices.DeleteFunc(e.Coverage(), func(c Coverage) bool { return c.Known })
				b.ReportMetric(float64(len(unknown)), "unknown")
			}
		})
	}
}
