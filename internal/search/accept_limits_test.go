package search_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/splitroute/splitroute/internal/search"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// manyBreaks has the most windows for each order, and the most breaks, which all overlap.
func manyBreaks(orders int) *vrp.Instance {
	in := vrptest.Realistic(1, orders, vrptest.ServiceTimes)
	day := 100.0 * float64(orders)
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Demand = 1
		for w := range 16 {
			opens := day / 16 * (float64(w) + float64(i*(w+3)%10)/20)
			c.Windows = append(c.Windows, vrp.Window{Start: opens, End: opens + day/40})
		}
	}
	truck := &in.VehicleTypes[0]
	truck.Capacity, truck.CostPerTime, truck.FixedCost = int64(orders), 1, day
	for i := range 6 {
		truck.Breaks = append(truck.Breaks, vrp.Break{Window: vrp.Window{Start: float64(i), End: day}, Duration: float64(10 + 3*i)})
	}
	return in
}

// manyTrips has one vehicle, and orders that take so many trips together.
func manyTrips(orders, trips int) *vrp.Instance {
	in := vrptest.Realistic(1, orders, vrptest.ServiceTimes)
	for i := range in.Customers {
		in.Customers[i].Demand = int64(10 * trips / orders)
	}
	in.VehicleTypes[0] = vrp.VehicleType{Capacity: 10, Count: new(1), MaxTrips: new(0), CostPerTime: 1}
	return in
}

func oneLongRoute(orders int) *vrp.Instance {
	in := vrptest.Realistic(1, orders, vrptest.ServiceTimes)
	in.VehicleTypes[0] = vrp.VehicleType{Capacity: in.TotalDemand(), Count: new(1), CostPerTime: 1}
	return in
}

func oneCrowdedSite(orders int) *vrp.Instance {
	in := vrptest.Realistic(1, orders, 0)
	for i := range in.Customers {
		in.Customers[i] = vrp.Customer{Site: vrp.Site{X: 9, ServiceTime: 5}, Demand: 1, Address: "market", MaxVisits: orders/100 + 1}
	}
	return in
}

// hardShapes are legal instances on which careless work grows faster than their size.
var hardShapes = map[string]func(size int) *vrp.Instance{
	"breaks":              func(size int) *vrp.Instance { return manyBreaks(size / 40) },
	"trips to one order":  func(size int) *vrp.Instance { return manyTrips(1, 4*size) },
	"trips to many":       func(size int) *vrp.Instance { return manyTrips(size, size) },
	"one long route":      oneLongRoute,
	"one site":            oneCrowdedSite,
	"a distributor's day": func(size int) *vrp.Instance { return vrptest.Realistic(1, size, distributor) },
}

func TestHardShapesGetAPlanWithoutAnySearch(t *testing.T) {
	for name, shape := range hardShapes {
		in := shape(1300)
		var best vrp.Solution
		if err := (search.Engine{}).Solve(t.Context(), in, vrp.Options{IterationLimit: 1}, func(plan vrp.Incumbent) { best = plan.Solution }); err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		// Among so many breaks, the check may find a shorter timetable.
		if evaluation, err := vrp.Evaluate(in, best.Routes); err != nil || costsMore(evaluation.Cost(), best.Cost) {
			t.Errorf("%s: the plan claims %v: %v", name, best.Cost, err)
		}
	}
}

func TestFreeVehiclesAreNotTakenForTripsThatOneCanMake(t *testing.T) {
	in := oneOrder(3000, vrp.VehicleType{Capacity: 1, MaxTrips: new(0)})
	if days := slices.Collect(vrp.Days(solveChecked(t, in, vrp.Options{IterationLimit: 20}).best().Routes)); len(days) != 1 {
		t.Errorf("got %d vehicles, want 1", len(days))
	}
}

// BenchmarkHardShapes shows how the time to a first plan grows, and the longest that the
// search then takes to stop.
func BenchmarkHardShapes(b *testing.B) {
	for name, shape := range hardShapes {
		for _, size := range []int{2500, 25_000} {
			b.Run(fmt.Sprint(name, "/", size), func(b *testing.B) {
				in, first, slowest := shape(size), time.Duration(0), time.Duration(0)
				for b.Loop() {
					const limit = 3 * time.Second
					ctx, cancel := context.WithTimeout(b.Context(), limit)
					start := time.Now()
					_ = search.Engine{}.Solve(ctx, in, vrp.Options{}, func(plan vrp.Incumbent) {
						if plan.Constructed {
							first = time.Since(start)
						}
					})
					slowest = max(slowest, time.Since(start)-limit)
					cancel()
				}
				b.ReportMetric(first.Seconds(), "s-to-first-plan")
				b.ReportMetric(slowest.Seconds(), "s-to-stop")
			})
		}
	}
}
