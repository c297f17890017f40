package segment_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/splitroute/splitroute/internal/search/segment"
)

func loadOf(units int64, measures ...float64) (load segment.Load) {
	load.Units = units
	copy(load.Measures[:], measures)
	return load
}

func TestRoomIsTheMostThatFits(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	weights := func() segment.Weights { return segment.Weights{float64(rng.IntN(9)), float64(rng.IntN(4))} }
	for range 2000 {
		limit, mine, theirs := loadOf(20, float64(rng.IntN(100)), math.Inf(1)), weights(), weights()
		var load segment.Load
		load.Add(theirs, load.Room(&limit, theirs)/int64(1+rng.IntN(2)))
		fits := func(added, removed int64) bool {
			with := load
			with.Add(mine, added)
			with.Add(theirs, -removed)
			return with.Excess(&limit, 2) == 0
		}
		room := load.Room(&limit, mine)
		if !fits(room, 0) || fits(room+1, 0) {
			t.Fatalf("%v under %v has room for %d of %v", load, limit, room, mine)
		}
		want := room + 1 + rng.Int64N(3)
		if units := load.InTheWay(&limit, mine, want, theirs); theirs[0] > 0 && units < load.Units && (!fits(want, units) || fits(want, units-1)) {
			t.Fatalf("%v under %v: %d of %v are in the way of %d of %v", load, limit, units, theirs, want, mine)
		}
	}
}

func TestExcessAndFullness(t *testing.T) {
	limit := loadOf(10, 1000)
	for _, c := range []struct {
		load             segment.Load
		excess, fullness float64
	}{
		{loadOf(5, 100), 0, 0.5},
		{loadOf(5, 1000), 0, 1},
		{loadOf(12, 100), 2, 1.2},
		{loadOf(5, 1250), 2, 1.25}, // a fifth is too much
		{loadOf(16, 2000), 6 + 5, 2},
	} {
		if excess, fullness := c.load.Excess(&limit, 1), c.load.Fullness(&limit, 1); excess != c.excess || fullness != c.fullness {
			t.Errorf("%v: got an excess of %v and a fullness of %v, want %v and %v", c.load, excess, fullness, c.excess, c.fullness)
		}
	}
}

func TestLoadsJoinByEveryMeasure(t *testing.T) {
	a, b := loadOf(3, 10, 1), loadOf(4, 5, 2)
	if got, want := a.Then(&b), loadOf(7, 15, 3); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
