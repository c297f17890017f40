package model

import (
	"math"
	"testing"

	"github.com/splitroute/splitroute/internal/search/random"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*max(1, math.Abs(b)) }

func problemOf(t *testing.T, in *vrp.Instance) *Problem {
	t.Helper()
	p, err := New(t.Context(), in, nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// timings returns the timing of some trips by a timetable, and their duration by vrp, or +Inf.
func timings(p *Problem, trips [][]Visit) (got Timing, want float64) {
	k := p.Kinds[0]
	k.open(k.Opening.EarliestEnd)
	var timetable Timetable
	var routes []vrp.Route
	timetable.Resume(&k, k.Courses)
	for i, stops := range trips {
		end, route := k.Start, vrp.Route{Vehicle: 1}
		if i == len(trips)-1 {
			end = k.End
		}
		timetable.Add(p, stops, end)
		for _, v := range stops {
			route.Visits = append(route.Visits, vrp.Visit{Customer: p.Customer(v.Node), Quantity: v.Quantity})
		}
		routes = append(routes, route)
	}
	e, err := vrp.EvaluateDay(p.Instance, routes)
	if err != nil {
		return timetable.Timing(), math.Inf(1)
	}
	return timetable.Timing(), e.Schedules[len(trips)-1].EndTime - e.Schedules[0].StartTime
}

// eachRandomDay times days of random trips, with breaks that lie apart or overlap.
func eachRandomDay(t *testing.T, fewestBreaks, mostBreaks int, judge func(got Timing, want float64) bool) {
	const rules = vrptest.Windows | vrptest.SeveralWindows | vrptest.ServiceTimes | vrptest.Shifts | vrptest.OpenRoutes |
		vrptest.ReleaseTimes | vrptest.UnloadingTimes | vrptest.LoadingTimes | vrptest.Sites | vrptest.MaxDuration
	valid, invalid := 0, 0
	for seed := range uint64(300) {
		in, rng := vrptest.Realistic(seed, 8, rules.Mix(seed)), random.Source(seed)
		vehicle := &in.VehicleTypes[0]
		vehicle.MaxTrips = new(0)
		for range fewestBreaks + rng.Below(mostBreaks-fewestBreaks+1) {
			opens := float64(rng.Below(500))
			rest := vrp.Break{Window: vrp.Window{Start: opens, End: opens + float64(rng.Below(120))}, Duration: float64(5 + rng.Below(40))}
			vehicle.Breaks = append(vehicle.Breaks, rest)
		}
		p := problemOf(t, in)
		for range 30 {
			trips := randomTrips(p, &rng)
			got, want := timings(p, trips)
			if !judge(got, want) {
				t.Fatalf("%s, breaks %v, trips %v: got %+v, want a duration of %v", in.Name, vehicle.Breaks, trips, got, want)
			}
			if got.Lateness == 0 {
				valid++
			} else {
				invalid++
			}
		}
	}
	if valid < 1000 || invalid < 1000 {
		t.Errorf("%d days were valid and %d were not; want many of each", valid, invalid)
	}
}

func TestATimetableIsAsShortAsTheCheckFinds(t *testing.T) {
	eachRandomDay(t, 0, mostInAnyOrder, func(got Timing, want float64) bool {
		return got.Lateness > 0 && math.IsInf(want, 1) || got.Lateness == 0 && !math.IsInf(want, 1) && near(got.Duration, want)
	})
}

func TestATimetableOfManyBreaksCanBeDriven(t *testing.T) {
	eachRandomDay(t, mostInAnyOrder+1, MaxBreaks, func(got Timing, want float64) bool {
		return got.Lateness > 0 || want <= got.Duration+1e-7
	})
}

// randomTrips returns a few short trips, with one unit for each visit.
func randomTrips(p *Problem, rng *random.Source) (trips [][]Visit) {
	var orders []int32
	for order := range p.Orders {
		orders = append(orders, order)
	}
	random.Shuffle(rng, orders)
	for i, order := range orders[:1+rng.Below(min(len(orders), 5))] {
		if i == 0 || rng.Chance(0.4) {
			trips = append(trips, nil)
		}
		trips[len(trips)-1] = append(trips[len(trips)-1], Visit{Node: order, Quantity: 1})
	}
	return trips
}

func TestTheCoursesOfADayWithEveryChoiceStayFew(t *testing.T) {
	in := vrptest.Realistic(1, 200, 0)
	for i := range in.Customers {
		for w := range 16 {
			opens := float64(1000*w + 7*i)
			in.Customers[i].Windows = append(in.Customers[i].Windows, vrp.Window{Start: opens, End: opens + 600})
		}
	}
	for i := range MaxBreaks {
		in.VehicleTypes[0].Breaks = append(in.VehicleTypes[0].Breaks, vrp.Break{Window: vrp.Window{Start: float64(i), End: 20_000}, Duration: float64(10 + i)})
	}
	p := problemOf(t, in)
	var timetable Timetable
	timetable.Resume(&p.Kinds[0], p.Kinds[0].Courses)
	for order := range p.Orders {
		timetable.Add(p, []Visit{{Node: order, Quantity: 1}}, p.Kinds[0].End)
		if got := len(timetable.Courses); got == 0 || got > (MaxBreaks+1)*fewestCourses {
			t.Fatalf("%d courses after order %d", got, order)
		}
	}
}
