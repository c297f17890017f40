package segment_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

type stop struct {
	drive, service float64
	window         vrp.Window
}

// Whole numbers keep every sum exact.
func randomStops(rng *rand.Rand) []stop {
	stops := make([]stop, 1+rng.IntN(6))
	for i := range stops {
		opens := float64(rng.IntN(100))
		stops[i] = stop{float64(rng.IntN(15)), float64(rng.IntN(10)), vrp.Window{Start: opens, End: opens + float64(rng.IntN(80))}}
	}
	stops[0].drive = 0
	return stops
}

func joined(stops []stop) segment.Time {
	time := segment.Task(stops[0].window, stops[0].service)
	for _, s := range stops[1:] {
		time = time.Then(s.drive, segment.Task(s.window, s.service))
	}
	return time
}

// drive makes the stops one by one.
func drive(stops []stop, now float64) (end, warp float64) {
	for _, s := range stops {
		now = max(now+s.drive, s.window.Start)
		if now > s.window.End {
			now, warp = s.window.End, warp+now-s.window.End
		}
		now += s.service
	}
	return now, warp
}

func TestATimeTellsTheOutcomeOfEveryStart(t *testing.T) {
	rng, late, waiting := rand.New(rand.NewPCG(1, 1)), 0, 0
	for range 2000 {
		stops := randomStops(rng)
		time, shortest := joined(stops), math.Inf(1)
		for start := 0.0; start < 200; start++ {
			end, warp := drive(stops, start)
			if want := max(min(start, time.LatestStart)+time.Span, time.EarliestEnd); end != want || warp != time.Warp+max(start-time.LatestStart, 0) {
				t.Fatalf("%v from %v ends at %v with a warp of %v, but is summed up as %+v", stops, start, end, warp, time)
			}
			if warp == time.Warp {
				shortest = min(shortest, end-start+warp)
			}
		}
		if time.Duration() != shortest {
			t.Fatalf("%v lasts %v, want %v", stops, time.Duration(), shortest)
		}
		if time.Warp > 0 {
			late++
		}
		if time.Duration() > time.Work() {
			waiting++
		}
	}
	if late < 200 || late > 1800 || waiting < 100 {
		t.Errorf("%d runs were late and %d waited; want many with and without", late, waiting)
	}
}

func TestTimesJoinTheSameAtEveryCut(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		stops := randomStops(rng)
		for cut := 1; cut < len(stops); cut++ {
			if got, want := joined(stops[:cut]).Then(stops[cut].drive, joined(stops[cut:])), joined(stops); got != want {
				t.Fatalf("%v cut at %d: got %+v, want %+v", stops, cut, got, want)
			}
		}
		if time := joined(stops); segment.Anytime.Then(0, time).Then(0, segment.Anytime).Duration() != time.Duration() {
			t.Fatalf("nothing changes the duration of %+v", time)
		}
	}
}

func TestAWaitForABreakIsSpentDriving(t *testing.T) {
	lunch := segment.Task(vrp.Window{Start: 60, End: 90}, 30).OnTheWay(50)
	for _, c := range []struct{ leaves, arrives, warp float64 }{{0, 90, 0}, {20, 100, 0}, {90, 170, 0}, {95, 170, 5}} {
		got := segment.Task(vrp.Window{Start: c.leaves, End: c.leaves}, 0).Then(0, lunch)
		if got.EarliestEnd != c.arrives || got.Warp != c.warp {
			t.Errorf("leaving at %v: got %+v, want to arrive at %v with a warp of %v", c.leaves, got, c.arrives, c.warp)
		}
	}
}
