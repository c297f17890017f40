package search

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
)

func TestTheTreeFindsTheNearest(t *testing.T) {
	for seed, rules := range []vrptest.Rules{0, vrptest.Sphere, vrptest.Coinciding} {
		p := newProblem(vrptest.Realistic(uint64(seed), 200, rules), nil)
		p.findNeighbours(t.Context())
		for a := p.first; int(a) < len(p.nodes); a++ {
			var got, want []float64
			for b := p.first; int(b) < len(p.nodes); b++ {
				want = append(want, p.arc(a, b))
			}
			slices.Sort(want)
			for _, b := range p.near[a] {
				got = append(got, p.arc(a, b))
			}
			if p.near[a][0] != a || !slices.EqualFunc(got, want[:maxNeighbours], near) {
				t.Fatalf("%s, order %d: got %v, want %v", p.in.Name, a, got, want[:maxNeighbours])
			}
		}
	}
}
