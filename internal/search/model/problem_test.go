package model

import (
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func TestTheTreeFindsTheNearest(t *testing.T) {
	for seed, rules := range []vrptest.Rules{0, vrptest.Sphere, vrptest.Coinciding} {
		p := problemOf(t, vrptest.Realistic(uint64(seed), maxTabulated, rules))
		if p.Tabulated() {
			t.Fatal("the problem is too small for a tree")
		}
		for a := p.First; int(a) < len(p.Nodes); a += 10 {
			var got, want []float64
			for b := range p.Orders {
				want = append(want, p.Instance.Cost(int(p.Nodes[a].location), int(p.Nodes[b].location)))
			}
			slices.Sort(want)
			for _, b := range p.Near[a] {
				got = append(got, p.Arc(a, b))
			}
			if p.Near[a][0] != a || !slices.EqualFunc(got, want[:maxNeighbours], near) {
				t.Fatalf("%s, order %d: got %v, want %v", p.Instance.Name, a, got, want[:maxNeighbours])
			}
		}
	}
}

func TestTraitsFollowFromWhatBinds(t *testing.T) {
	day := vrp.Window{Start: 480, End: 1080}
	for name, c := range map[string]struct {
		hours               vrp.Window
		windowed, sequenced bool
	}{
		"hours as wide as the shift": {day, false, false},
		"hours wider than the shift": {vrp.Window{End: 2000}, false, false},
		"hours that end sooner":      {vrp.Window{Start: 480, End: 1000}, true, true},
		"hours that start later":     {vrp.Window{Start: 500, End: 1080}, true, true},
	} {
		in := vrptest.Realistic(1, 10, vrptest.ServiceTimes)
		in.VehicleTypes[0].Shift, in.Customers[3].Windows = &day, []vrp.Window{c.hours}
		if p := problemOf(t, in); !p.Timed || p.Windowed != c.windowed || p.Sequenced != c.sequenced {
			t.Errorf("%s: got %+v", name, p.Traits)
		}
	}
}
