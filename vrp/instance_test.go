package vrp_test

import (
	"math"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func TestAmountIsTheNumberAPersonWouldWrite(t *testing.T) {
	for _, test := range []struct {
		unit     float64
		quantity int64
		want     float64
	}{
		{0, 7, 7},
		{25, 3, 75},
		{0.1, 3, 0.3},
		{0.1, 0, 0},
		{0.07, 100, 7},
		{1.1, 3, 3.3},
		{1e-5, 3, 3e-5},
		{1.0 / 3, 2, 2.0 / 3},
		{0.001, 1_000_000_000_001, 1_000_000_000.001},
		{0.5, 2_000_000_000_000_001, 1_000_000_000_000_000.5},
		{2.5, 100_000_000_000_001, 250_000_000_000_002.5},
	} {
		in := vrp.Instance{Unit: test.unit}
		if got := in.Amount(test.quantity); got != test.want {
			t.Errorf("%d of %v is %v, want %v", test.quantity, test.unit, got, test.want)
		}
	}
}

func TestCostFromCoordinates(t *testing.T) {
	const degree = 6371.0088 * math.Pi / 180
	for _, test := range []struct {
		geometry vrp.Geometry
		rounding vrp.Rounding
		from, to vrp.Site
		want     float64
	}{
		{vrp.Plane, vrp.Exact, vrp.Site{X: -1}, vrp.Site{Y: 1}, math.Sqrt2},
		{vrp.Plane, vrp.Nearest, vrp.Site{}, vrp.Site{X: 2.5}, 3},
		{vrp.Plane, vrp.Nearest, vrp.Site{}, vrp.Site{X: 2.49}, 2},
		{vrp.Plane, vrp.Trunc1, vrp.Site{}, vrp.Site{X: 2.39}, 2.3},
		{vrp.Plane, vrp.Trunc1, vrp.Site{X: 0.1}, vrp.Site{X: 0.3}, 0.2},
		{vrp.Sphere, vrp.Exact, vrp.Site{X: 179.5}, vrp.Site{X: -179.5}, degree},
		{vrp.Sphere, vrp.Exact, vrp.Site{Y: 60}, vrp.Site{X: 180, Y: 60}, 60 * degree},
		{vrp.Sphere, vrp.Nearest, vrp.Site{X: 10, Y: 8}, vrp.Site{X: -170, Y: -8}, 20015},
	} {
		in := vrp.Instance{Depots: []vrp.Site{test.from, test.to}, Geometry: test.geometry, Rounding: test.rounding}
		if got := in.Cost(0, 1); !(math.Abs(got-test.want) < 1e-9) {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestMaxCapacitySkipsTypesWithoutVehicles(t *testing.T) {
	in := vrp.Instance{VehicleTypes: []vrp.VehicleType{{Capacity: 5}, {Capacity: 9, Count: new(0)}, {Capacity: 7, Count: new(1)}}}
	if got := in.MaxCapacity(); got != 7 {
		t.Errorf("got %d, want 7", got)
	}
}

func TestTimedNeedsALimit(t *testing.T) {
	waits, closes, tires := corner(), corner(), corner()
	waits.Customers[0].Windows = []vrp.Window{{Start: 5, End: math.Inf(1)}}
	closes.Depots[0].Window = &vrp.Window{End: 5}
	tires.VehicleTypes[0].MaxDuration = new(5.0)
	if waits.Timed() || !closes.Timed() || !tires.Timed() {
		t.Errorf("got %v, %v, %v; want false, true, true", waits.Timed(), closes.Timed(), tires.Timed())
	}
}
