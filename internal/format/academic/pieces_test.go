package academic_test

import (
	"math"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/academic"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

func problem(t *testing.T, source *format.Source) *vrp.Instance {
	t.Helper()
	read, err := wire.ReadInstance(source.Instance, limits.WithDefaults(nil))
	if err != nil {
		t.Fatal(err)
	}
	return read.Instance
}

// Reading the pieces back must give the same problem, in units of cost.
func TestPiecesKeepCostsAndTimes(t *testing.T) {
	for _, source := range []*format.Source{
		filetest.MustRead(t, filetest.DIMACS, filetest.Options(t, "open-routes=yes max-duration=70")),
		filetest.MustRead(t, filetest.Solomon, filetest.Options(t, "rounding=trunc1 max-duration=700")),
		filetest.MustRead(t, filetest.VRPLIB, filetest.Options(t, "rounding=exact")),
		filetest.MustRead(t, filetest.CSV, filetest.Options(t, filetest.SampleOptions)),
	} {
		in := problem(t, source)
		pieces := academic.Pieces{Instance: in}
		for _, customer := range in.Customers {
			pieces.Quantities = append(pieces.Quantities, []int64{customer.Demand - 1, 1})
		}
		var text strings.Builder
		if _, err := pieces.WriteVRPLIB(&text); err != nil {
			t.Fatal(err)
		}
		back := problem(t, filetest.MustRead(t, text.String(), format.Options{}))
		same := func(what string, got, want float64) {
			if math.Abs(got-want) > 1e-5 {
				t.Errorf("%s is %v, want %v, in:\n%s", what, got, want, &text)
			}
		}
		locations, _ := pieces.Nodes()
		for i, from := range locations {
			for j, to := range locations {
				same("a cost", back.Cost(i, j), in.Cost(from, to))
			}
			same("a window's end", back.Hours(i).End, in.Hours(from).End*in.Speed)
			same("a service time", back.Site(i).ServiceTime, in.Site(from).ServiceTime*in.Speed)
		}
		same("the demand", float64(back.TotalDemand()), float64(in.TotalDemand()))
		got, want := back.VehicleTypes[0], in.VehicleTypes[0]
		if got.Capacity != want.Capacity || got.Available() != want.Available() || got.OpenRoute != want.OpenRoute ||
			want.MaxDuration != nil && *got.MaxDuration != *want.MaxDuration {
			t.Errorf("got vehicles %+v, want %+v", got, want)
		}
	}
}

// Times in seconds at 15 m/s are above a million in units of cost.
func TestAWindowWithoutAnEndStaysOpen(t *testing.T) {
	in := &vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{{Site: vrp.Site{X: 900}, Windows: []vrp.Window{{Start: 72_000, End: math.Inf(1)}}, Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 1}},
		Speed:        15,
	}
	var text strings.Builder
	if _, err := (academic.Pieces{in, [][]int64{{1}}}).WriteVRPLIB(&text); err != nil {
		t.Fatal(err)
	}
	back := problem(t, filetest.MustRead(t, text.String(), format.Options{}))
	if _, err := vrp.EvaluateRoute(back, vrp.Route{Visits: []vrp.Visit{{Quantity: 1}}}); err != nil {
		t.Errorf("%v, in:\n%s", err, &text)
	}
}

func TestPiecesOfADayAreWrittenOrRefused(t *testing.T) {
	day := func(vehicle, order string) academic.Pieces {
		in := problem(t, filetest.MustRead(t, `{"depots": [{"id": "d", "point": {}, "window": {"end": 90}}],
			"customers": [{"id": "a", "point": {"x": 5}, "demand": 4`+order+`}, {"id": "b", "point": {"x": 6}, "demand": 4}],
			"vehicleTypes": [{"capacity": 10`+vehicle+`}]}`, format.Options{}))
		return academic.Pieces{Instance: in, Quantities: [][]int64{{3, 1}, {4}}}
	}
	for _, test := range []struct{ vehicle, order, want string }{
		{`, "shift": {"start": 10, "end": 50}, "speedFactor": 2, "costPerDistance": 3`, "", "TIME_WINDOW_SECTION\n1 20 100\n"},
		{`, "maxTrips": 3, "count": 2`, "", "VEHICLES : 2\nVEHICLES_MAX_RELOADS : 2\n"},
		{`, "maxTrips": 0`, "", "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3 1\nDEPOT"},
		{`, "maxDistance": 40`, `, "releaseTime": 7`, "RELEASE_TIME_SECTION\n1 0\n2 7\n3 7\n4 0\n"},
		{`, "loadLimits": {"kg": 50}`, `, "loads": {"kg": 80}`, "cannot express customers[0].loads"},
		{`, "breaks": [{"window": {"start": 5, "end": 9}, "duration": 3}]`, "", "cannot express vehicle_types[0].breaks"},
		{`, "maxTrips": 2, "openRoute": true`, "", "cannot express open routes beside trips"},
		{`, "fixedCost": 2`, "", "cannot express vehicle_types[0].fixed_cost"},
	} {
		pieces := day(test.vehicle, test.order)
		var text strings.Builder
		if err := pieces.CanWrite(limits.WithDefaults(nil)); err != nil {
			text.WriteString(err.Error())
		} else if _, err := pieces.WriteVRPLIB(&text); err != nil {
			t.Fatal(err)
		} else {
			problem(t, filetest.MustRead(t, text.String(), format.Options{}))
		}
		if !strings.Contains(text.String(), test.want) {
			t.Errorf("%s%s: want %q in:\n%s", test.vehicle, test.order, test.want, &text)
		}
	}
}
