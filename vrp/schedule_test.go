package vrp_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func TestScheduleLeavesAsLateAsHelps(t *testing.T) {
	for _, test := range []struct {
		name       string
		change     func(in *vrp.Instance, a, b *vrp.Customer)
		start, end float64
		a, b       [2]float64 // arrival and start
	}{
		{"no windows", func(*vrp.Instance, *vrp.Customer, *vrp.Customer) {},
			0, 12, [2]float64{3, 3}, [2]float64{7, 7}},
		{"service at every stop", func(in *vrp.Instance, a, b *vrp.Customer) {
			in.Depots[0].ServiceTime, a.ServiceTime, b.ServiceTime = 1, 10, 100
		}, 0, 124, [2]float64{4, 4}, [2]float64{18, 18}},
		{"speed and a late depot", func(in *vrp.Instance, _, _ *vrp.Customer) {
			in.Speed, in.Depots[0].Window = 2, &vrp.Window{Start: 10, End: 16}
		}, 10, 16, [2]float64{11.5, 11.5}, [2]float64{13.5, 13.5}},
		{"all waiting avoided", func(_ *vrp.Instance, _, b *vrp.Customer) {
			b.Windows = []vrp.Window{{Start: 50, End: 60}}
		}, 43, 55, [2]float64{46, 46}, [2]float64{50, 50}},
		{"an early window forces a wait", func(_ *vrp.Instance, a, b *vrp.Customer) {
			a.Windows, b.Windows = []vrp.Window{{Start: 10, End: 20}}, []vrp.Window{{Start: 50, End: 60}}
		}, 17, 55, [2]float64{20, 20}, [2]float64{24, 50}},
		{"an open route outlasts its depot", func(in *vrp.Instance, _, b *vrp.Customer) {
			in.VehicleTypes[0].OpenRoute, in.Depots[0].Window, b.ServiceTime = true, &vrp.Window{End: 5}, 2
		}, 0, 9, [2]float64{3, 3}, [2]float64{7, 7}},
	} {
		in := corner()
		test.change(in, &in.Customers[0], &in.Customers[1])
		in.VehicleTypes[0].MaxDuration = new(test.end - test.start)
		want := vrp.Schedule{Load: 9, Distance: 12, StartTime: test.start, EndTime: test.end, Stops: []vrp.Stop{
			{Distance: 3, ArrivalTime: test.a[0], StartTime: test.a[1]},
			{Distance: 4, ArrivalTime: test.b[0], StartTime: test.b[1]},
		}}
		if in.VehicleTypes[0].OpenRoute {
			want.Distance = 7
		}
		if got, err := vrp.EvaluateRoute(in, cornerPlan().Routes[1]); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v\nwant %+v", test.name, got, err, want)
		}
	}
}

// At the size of Unix timestamps, one floating-point step is above TimeTolerance.
func TestTimestampsDoNotMakeAPunctualRouteLate(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, epoch := range []float64{1.8e9, 1.8e12} {
		for range 50 {
			const stops = 60
			in := &vrp.Instance{Depots: []vrp.Site{{}}}
			var route vrp.Route
			service := float64(1+rng.IntN(99)) / 10
			for i := range stops {
				in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{ServiceTime: service}, Demand: 1})
				route.Visits = append(route.Visits, vrp.Visit{Customer: i, Quantity: 1})
			}
			last := epoch + (stops-1)*service
			in.Customers[0].Windows = []vrp.Window{{Start: epoch, End: epoch + 100}}
			in.Customers[stops-1].Windows = []vrp.Window{{Start: last, End: last}}
			in.VehicleTypes = []vrp.VehicleType{{Capacity: stops, MaxDuration: new(stops * service)}}
			if _, err := vrp.EvaluateRoute(in, route); err != nil {
				t.Fatalf("from %v with a service time of %v: %v", epoch, service, err)
			}
		}
	}
}
