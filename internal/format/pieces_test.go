package format

import (
	"math"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

func problem(t *testing.T, source *Source) *vrp.Instance {
	t.Helper()
	read, err := wire.ReadInstance(source.Instance, wire.WithDefaults(nil))
	if err != nil {
		t.Fatal(err)
	}
	return read.Instance
}

// Reading the pieces back must give the same problem, in units of cost.
func TestPiecesKeepCostsAndTimes(t *testing.T) {
	for _, source := range []*Source{
		mustRead(t, dimacsSample, flags(t, "open-routes=yes max-duration=70")),
		mustRead(t, solomonSample, flags(t, "rounding=trunc1 max-duration=700")),
		mustRead(t, vrplibSample, flags(t, "rounding=exact")),
		mustRead(t, csvSample, flags(t, sampleOptions)),
	} {
		in := problem(t, source)
		pieces := Pieces{Instance: in}
		for _, customer := range in.Customers {
			pieces.Quantities = append(pieces.Quantities, []int64{customer.Demand - 1, 1})
		}
		var text strings.Builder
		if _, err := pieces.WriteVRPLIB(&text); err != nil {
			t.Fatal(err)
		}
		back := problem(t, mustRead(t, text.String(), Options{}))
		same := func(what string, got, want float64) {
			if math.Abs(got-want) > 1e-5 {
				t.Errorf("%s is %v, want %v, in:\n%s", what, got, want, &text)
			}
		}
		locations, _ := pieces.nodes()
		for i, from := range locations {
			for j, to := range locations {
				same("a cost", back.Cost(i, j), in.Cost(from, to))
			}
			same("a window's end", back.Site(i).Hours().End, in.Site(from).Hours().End*in.Speed)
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
		Customers:    []vrp.Customer{{Site: vrp.Site{X: 900, Window: &vrp.Window{Start: 72_000, End: math.Inf(1)}}, Demand: 1}},
		VehicleTypes: []vrp.VehicleType{{Capacity: 1}},
		Speed:        15,
	}
	var text strings.Builder
	if _, err := (Pieces{in, [][]int64{{1}}}).WriteVRPLIB(&text); err != nil {
		t.Fatal(err)
	}
	back := problem(t, mustRead(t, text.String(), Options{}))
	if _, err := vrp.EvaluateRoute(back, vrp.Route{Visits: []vrp.Visit{{Quantity: 1}}}); err != nil {
		t.Errorf("%v, in:\n%s", err, &text)
	}
}

func TestLoadingTimeShortensTheDay(t *testing.T) {
	in := withoutDepotService(vrp.Instance{
		Depots:       []vrp.Site{{ServiceTime: 15, Window: &vrp.Window{Start: 100, End: 900}}},
		VehicleTypes: []vrp.VehicleType{{MaxDuration: new(480.0)}},
	})
	if depot := in.Depots[0]; *depot.Window != (vrp.Window{Start: 115, End: 900}) || depot.ServiceTime != 0 || *in.VehicleTypes[0].MaxDuration != 450 {
		t.Errorf("got %+v, %v", depot, *in.VehicleTypes[0].MaxDuration)
	}
}
