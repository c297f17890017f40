package vrp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

// horizon is later than every window, break and release of randomDay.
const horizon = 90

// randomDay returns one vehicle's trips under rules of time alone. Every time is a
// whole number, so that a best timetable lies on the grid.
func randomDay(rng *rand.Rand) (*vrp.Instance, []vrp.Route) {
	upTo := func(n int) float64 { return float64(rng.IntN(n + 1)) }
	maybe := func(n int) float64 { return upTo(n) * float64(rng.IntN(3)/2) }
	in := &vrp.Instance{Now: maybe(10), Depots: []vrp.Site{
		{ServiceTime: maybe(2), LoadingTime: maybe(3), LoadingTimePerAmount: maybe(1), Window: &vrp.Window{Start: maybe(10), End: horizon - maybe(30)}},
		{X: upTo(4), Window: &vrp.Window{Start: maybe(60), End: horizon - maybe(20)}},
	}}
	kind := vrp.VehicleType{Capacity: 100, MaxTrips: new(0), CostPerTime: 1, OpenRoute: rng.IntN(4) == 0}
	if !kind.OpenRoute && rng.IntN(4) == 0 {
		kind.EndDepot = new(1)
	}
	if rng.IntN(3) == 0 {
		kind.Shift = &vrp.Window{Start: upTo(10), End: 20 + upTo(50)}
	}
	for range rng.IntN(4) {
		opens := upTo(45)
		kind.Breaks = append(kind.Breaks, vrp.Break{Window: vrp.Window{Start: opens, End: opens + upTo(14)}, Duration: 1 + upTo(6)})
	}
	in.VehicleTypes = []vrp.VehicleType{kind}
	trips := make([]vrp.Route, 1+rng.IntN(3))
	for trip := range trips {
		trips[trip].Vehicle = 1
		for range 1 + rng.IntN(2) {
			c := vrp.Customer{Site: vrp.Site{X: upTo(8) - 4, ServiceTime: upTo(3)}, Demand: 2, ReleaseTime: maybe(20), ServiceTimePerAmount: maybe(1)}
			if rng.IntN(3) == 0 {
				c.Address, c.X, c.ServiceTime = "yard", 2, 3
			}
			for opens, n := upTo(15)+float64(10*trip), rng.IntN(4); n > 0 && opens < horizon-8; n-- {
				closes := opens + upTo(8)
				c.Windows, opens = append(c.Windows, vrp.Window{Start: opens, End: closes}), closes+1+upTo(15)
			}
			trips[trip].Visits = append(trips[trip].Visits, vrp.Visit{Customer: len(in.Customers), Quantity: 2})
			in.Customers = append(in.Customers, c)
		}
	}
	if rng.IntN(5) == 0 {
		in.LockedRoutes = []vrp.LockedRoute{{Route: trips[0], StartTime: upTo(20)}}
	}
	return in, trips
}

// step is a piece of work, spelled out apart from the package.
type step struct {
	driving, lasts float64
	mayStart       func(time float64) bool
}

func within(windows ...vrp.Window) func(float64) bool {
	return func(time float64) bool {
		return len(windows) == 0 || slices.ContainsFunc(windows, func(w vrp.Window) bool { return w.Start <= time && time <= w.End })
	}
}

func stepsOf(in *vrp.Instance, trips []vrp.Route) (steps []step) {
	kind, home := &in.VehicleTypes[0], &in.Depots[0]
	for i, trip := range trips {
		ready, load := max(home.Window.Start, kind.Hours().Start), 0.0
		for _, v := range trip.Visits {
			ready, load = max(ready, in.Customers[v.Customer].ReleaseTime), load+float64(v.Quantity)
		}
		starts := vrp.Window{Start: max(ready, in.Now), End: math.Inf(1)}
		if i < len(in.LockedRoutes) {
			starts = vrp.Window{Start: max(ready, in.LockedRoutes[i].StartTime), End: in.LockedRoutes[i].StartTime}
		}
		steps = append(steps, step{0, home.ServiceTime + home.LoadingTime + home.LoadingTimePerAmount*load, within(starts)})
		x, address := 0.0, ""
		for _, v := range trip.Visits {
			c := &in.Customers[v.Customer]
			lasts := c.ServiceTimePerAmount * float64(v.Quantity)
			if address == "" || c.Address != address {
				lasts += c.ServiceTime
			}
			steps = append(steps, step{math.Abs(c.X - x), lasts, within(c.Windows...)})
			x, address = c.X, c.Address
		}
		end := home
		if last := i == len(trips)-1; last && kind.OpenRoute {
			break
		} else if last && kind.EndDepot != nil {
			end = &in.Depots[*kind.EndDepot]
		}
		steps = append(steps, step{math.Abs(end.X - x), end.ServiceTime, within(vrp.Window{End: end.Window.End})})
	}
	return steps
}

// mayEnd reports whether a day can have these ends, having taken a set of breaks.
func mayEnd(kind *vrp.VehicleType, start, end float64, taken int) bool {
	for i, b := range kind.Breaks {
		if taken>>i&1 == 0 && b.Window.Start+b.Duration > start && b.Window.End < end {
			return false
		}
	}
	return end <= kind.Hours().End
}

// soonestEnd tries every place and order for the breaks of a day with a given start.
func soonestEnd(kind *vrp.VehicleType, steps []step, start float64) float64 {
	if !steps[0].mayStart(start) {
		return math.Inf(1)
	}
	free := map[int]float64{0: start + steps[0].lasts} // by the set of breaks taken
	for _, s := range steps[1:] {
		next := map[int]float64{}
		seen := map[[3]float64]bool{}
		var gap func(taken int, arrival, rested float64)
		gap = func(taken int, arrival, rested float64) {
			state := [3]float64{float64(taken), arrival, rested}
			if seen[state] {
				return
			}
			seen[state] = true
			time := max(arrival, rested)
			for time <= horizon && !s.mayStart(time) {
				time++
			}
			if known, ok := next[taken]; s.mayStart(time) && (!ok || time+s.lasts < known) {
				next[taken] = time + s.lasts
			}
			for i, b := range kind.Breaks {
				if begins := max(rested, b.Window.Start); taken>>i&1 == 0 && begins <= b.Window.End {
					gap(taken|1<<i, arrival+b.Duration, begins+b.Duration)
				}
			}
		}
		for taken, time := range free {
			gap(taken, time+s.driving, time)
		}
		free = next
	}
	soonest := math.Inf(1)
	for taken, end := range free {
		if mayEnd(kind, start, end, taken) {
			soonest = min(soonest, end)
		}
	}
	return soonest
}

// drivable tests the times that schedules state.
func drivable(kind *vrp.VehicleType, steps []step, schedules []vrp.Schedule) error {
	var starts []float64
	var rests []vrp.BreakTaken
	for _, s := range schedules {
		starts, rests = append(starts, s.StartTime), append(rests, s.Breaks...)
		for _, stop := range s.Stops {
			starts = append(starts, stop.StartTime)
		}
		if len(starts) < len(steps) {
			starts = append(starts, s.EndTime-steps[len(starts)].lasts)
		}
	}
	free, taken := starts[0], 0
	for i, s := range steps {
		arrival := free + s.driving
		for ; len(rests) > 0 && rests[0].StartTime < starts[i]; rests = rests[1:] {
			b, at := kind.Breaks[rests[0].Index], rests[0].StartTime
			if at < free || !within(b.Window)(at) || taken>>rests[0].Index&1 == 1 {
				return fmt.Errorf("break %d cannot start at %v", rests[0].Index, at)
			}
			free, arrival, taken = at+b.Duration, arrival+b.Duration, taken|1<<rests[0].Index
		}
		if starts[i] < max(free, arrival) || !s.mayStart(starts[i]) {
			return fmt.Errorf("step %d cannot start at %v", i, starts[i])
		}
		free = starts[i] + s.lasts
	}
	if len(rests) > 0 || free != schedules[len(schedules)-1].EndTime || !mayEnd(kind, starts[0], free, taken) {
		return errors.New("the day cannot end so")
	}
	return nil
}

// crowd gives a day of randomDay many narrow windows, and short breaks that overlap.
func crowd(rng *rand.Rand, in *vrp.Instance, breaks int) {
	upTo := func(n int) float64 { return float64(rng.IntN(n + 1)) }
	in.VehicleTypes[0].Breaks = nil
	for range breaks {
		opens := upTo(30)
		in.VehicleTypes[0].Breaks = append(in.VehicleTypes[0].Breaks, vrp.Break{Window: vrp.Window{Start: opens, End: opens + upTo(40)}, Duration: 1 + upTo(3)})
	}
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Windows = nil
		for opens := upTo(5); opens < horizon-8; opens += 3 + upTo(5) {
			c.Windows = append(c.Windows, vrp.Window{Start: opens, End: opens + upTo(2)})
		}
	}
}

func TestTheTimetableIsTheShortestAndThenTheEarliest(t *testing.T) {
	outcomes, rests := map[vrp.Rule]int{}, 0
	for seed := range 2200 {
		rng := rand.New(rand.NewPCG(uint64(seed), 0))
		in, trips := randomDay(rng)
		if seed >= 2000 {
			crowd(rng, in, seed%8) // beyond six, sets of breaks share a place in the sweeper
		}
		kind, steps := &in.VehicleTypes[0], stepsOf(in, trips)
		wantStart, wantLength := 0.0, math.Inf(1)
		for start := range horizon + 1 {
			if length := soonestEnd(kind, steps, float64(start)) - float64(start); length < wantLength {
				wantStart, wantLength = float64(start), length
			}
		}
		got, err := vrp.EvaluateDay(in, trips)
		if broken, ok := errors.AsType[*vrp.Violation](err); ok && math.IsInf(wantLength, 1) {
			outcomes[broken.Rule]++
			continue
		}
		if err != nil || got.TimeCost != wantLength || got.Schedules[0].StartTime != wantStart {
			t.Fatalf("seed %d: got %+v, %v; want %v from %v", seed, got, err, wantLength, wantStart)
		}
		if err := drivable(kind, steps, got.Schedules); err != nil {
			t.Fatalf("seed %d: %v in %+v", seed, err, got.Schedules)
		}
		outcomes[""]++
		for _, s := range got.Schedules {
			rests += len(s.Breaks)
		}
	}
	for _, rule := range []vrp.Rule{"", vrp.RuleWindow, vrp.RuleShift, vrp.RuleBreak, vrp.RuleLocked} {
		if outcomes[rule] < 30 || rests < 100 {
			t.Fatalf("too little was tried: %v, and %d breaks", outcomes, rests)
		}
	}
}

func TestABreakDelaysAnArrivalOnlyIfItInterruptsTheDrive(t *testing.T) {
	for _, test := range []struct{ opens, arrival float64 }{{1, 13}, {4, 3}} {
		in := corner()
		in.Customers[0].Windows = []vrp.Window{{Start: 20, End: 20}}
		in.VehicleTypes[0].Breaks = []vrp.Break{{Window: vrp.Window{Start: test.opens, End: test.opens}, Duration: 10}}
		trip := vrp.Route{Vehicle: 1, Visits: []vrp.Visit{{Quantity: 1}}}
		in.LockedRoutes = []vrp.LockedRoute{{Route: trip}}
		got, err := vrp.EvaluateRoute(in, trip)
		if err != nil || got.Stops[0].ArrivalTime != test.arrival || !slices.Equal(got.Breaks, []vrp.BreakTaken{{StartTime: test.opens}}) {
			t.Errorf("a break at %v: got %+v, %v", test.opens, got, err)
		}
	}
}

// windowedDay has one trip, whose orders have many windows, and breaks of different
// lengths that fit almost anywhere.
type windowedDay struct {
	visits, breaks, windows int
	// Each order is open for a share of the time. Its windows are shifted by up to a
	// share of their period, and the work fills a share of the hours.
	open, shifted, filled float64
}

func (w windowedDay) draw(seed uint64) (*vrp.Instance, []vrp.Route) {
	const perVisit = 6 // of driving and service, on average
	rng, hours := rand.New(rand.NewPCG(seed, 1)), (perVisit*float64(w.visits)+20*float64(w.breaks))/w.filled
	kind := vrp.VehicleType{Capacity: int64(w.visits), CostPerTime: 1}
	for range w.breaks {
		kind.Breaks = append(kind.Breaks, vrp.Break{Window: vrp.Window{Start: rng.Float64() * hours / 10, End: hours * (0.5 + rng.Float64()/2)}, Duration: 10 + 20*rng.Float64()})
	}
	in, trip := &vrp.Instance{Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{kind}}, vrp.Route{}
	for i := range w.visits {
		c := vrp.Customer{Site: vrp.Site{X: 9 * rng.Float64(), ServiceTime: 3}, Demand: 1}
		period, shift := hours/float64(w.windows), w.shifted*rng.Float64()
		for n := range w.windows {
			opens := period * (float64(n) + shift + (1-w.open)*rng.Float64()/2)
			c.Windows = append(c.Windows, vrp.Window{Start: opens, End: opens + w.open*period})
		}
		in.Customers, trip.Visits = append(in.Customers, c), append(trip.Visits, vrp.Visit{Customer: i, Quantity: 1})
	}
	return in, []vrp.Route{trip}
}

func TestManyWindowsBesideManyBreaksTakeAFewSweeps(t *testing.T) {
	const sets, sweeps = 1 << 6, 40
	for _, visits := range []int{30, 300} {
		for seed, day := range []windowedDay{{visits, 6, 16, 0.8, 0.1, 0.06}, {visits, 6, 16, 0.45, 0.1, 0.15}, {visits, 6, 16, 0.97, 1, 0.2}} {
			in, trips := day.draw(uint64(seed))
			if effort, err := vrp.EffortToCheck(in, trips); err != nil || effort > sweeps*sets*visits {
				t.Errorf("%v: an effort of %d, %v", day, effort, err)
			}
		}
	}
}

func TestOnlyLongTimetablesStopWithTheContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for visits, want := range map[int]error{30: nil, 10_000: context.Canceled} {
		in, trips := windowedDay{visits, 6, 16, 0.8, 0.1, 0.06}.draw(1)
		if _, err := vrp.EvaluateContext(ended, in, trips); !errors.Is(err, want) {
			t.Errorf("%d visits: got %v, want %v", visits, err, want)
		}
	}
}

func BenchmarkEvaluateDay(b *testing.B) {
	days := []windowedDay{{10, 0, 1, 0.8, 0.1, 0.1}, {10, 1, 2, 0.8, 0.1, 0.1}, {30, 6, 16, 0.45, 0.1, 0.2}}
	for _, visits := range []int{100, 1000, 10_000} {
		for _, breaks := range []int{0, 6} {
			days = append(days, windowedDay{visits, breaks, 16, 0.8, 0.1, 0.06}, windowedDay{visits, breaks, 16, 0.45, 0.1, 0.15},
				windowedDay{visits, breaks, 16, 1 - 10/float64(visits), 1, 0.2})
		}
	}
	for _, day := range days {
		b.Run(fmt.Sprint(day), func(b *testing.B) {
			in, trips := day.draw(1)
			for b.Loop() {
				if _, err := vrp.EvaluateDay(in, trips); err != nil {
					b.Fatal(err)
				}
			}
			effort, _ := vrp.EffortToCheck(in, trips)
			b.ReportMetric(float64(effort)/float64(day.visits), "effort/visit")
		})
	}
}
