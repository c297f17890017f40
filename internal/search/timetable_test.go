package search

import (
	"math"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// Days of random trips, with breaks that lie apart or overlap, are timed by vrp too.
func TestATimetableIsAsShortAsTheCheckFinds(t *testing.T) {
	const rules = vrptest.Windows | vrptest.SeveralWindows | vrptest.ServiceTimes | vrptest.Shifts | vrptest.OpenRoutes |
		vrptest.ReleaseTimes | vrptest.UnloadingTimes | vrptest.LoadingTimes | vrptest.Sites | vrptest.MaxDuration
	valid, invalid := 0, 0
	for seed := range uint64(300) {
		in, rng := vrptest.Realistic(seed, 8, rules.Mix(seed)), random(seed)
		vehicle := &in.VehicleTypes[0]
		vehicle.MaxTrips, vehicle.Breaks = new(0), nil
		for range rng.below(4) {
			opens := float64(rng.below(500))
			rest := vrp.Break{Window: vrp.Window{Start: opens, End: opens + float64(rng.below(120))}, Duration: float64(5 + rng.below(40))}
			vehicle.Breaks = append(vehicle.Breaks, rest)
		}
		p := newProblem(in, nil)
		for range 30 {
			day := randomDay(p, &rng)
			var trips [][]visit
			for _, trip := range day.tours {
				trips = append(trips, trip.stops)
			}
			want := math.Inf(1)
			if e, err := vrp.EvaluateDay(in, p.solution(&day, nil).Routes); err == nil {
				want, valid = e.Schedules[len(trips)-1].EndTime-e.Schedules[0].StartTime, valid+1
			} else {
				invalid++
			}
			if _, got := new(timetable).review(p, &p.kinds[0], trips); math.IsInf(got, 1) != math.IsInf(want, 1) || got != want && !near(got, want) {
				t.Fatalf("%s, breaks %v, trips %v: the day lasts %v, want %v", in.Name, vehicle.Breaks, trips, got, want)
			}
		}
	}
	if valid < 1000 || invalid < 1000 {
		t.Errorf("%d days were valid and %d were not; want many of each", valid, invalid)
	}
}

// randomDay returns a few short trips of one vehicle, with one unit for each visit.
func randomDay(p *problem, rng *random) (day plan) {
	orders := make([]int32, p.size())
	for i := range orders {
		orders[i] = p.first + int32(i)
	}
	shuffle(rng, orders)
	for i, order := range orders[:1+rng.below(min(len(orders), 5))] {
		if i == 0 || rng.chance(0.4) {
			day.tours = append(day.tours, tour{vehicle: sameVehicle})
		}
		last := &day.tours[len(day.tours)-1]
		last.stops = append(last.stops, visit{node: order, quantity: 1})
	}
	return day
}
