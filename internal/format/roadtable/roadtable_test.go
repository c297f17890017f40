package roadtable_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

// The depot is not the first row, so the table's order is not that of the instance.
const orders = "name,lat,lon,demand\nMill,52.1,5,4\nDepot,52,5,\n"

const osrm = `{"code": "Ok", "durations": [[0, 900], [null, 0]], "distances": [[0, 12500], [null, 0]],
	"sources": [{"location": [5.003, 52.1], "distance": 205}, {"location": [5, 52], "distance": 0}]}`

const valhalla = `{"units": "kilometers", "sources": [{"lat": 52.1, "lon": 5}, {"lat": 52, "lon": 5}], "sources_to_targets": [
	[{"distance": 0, "time": 0, "to_index": 0}, {"time": 900, "distance": 12.5}],
	[{"distance": null, "time": null}, {"distance": 0, "time": 0}]]}`

func with(t testing.TB, table string) format.Options {
	options := filetest.Options(t, "capacity=9")
	options.Costs = &format.File{Name: "t", Data: []byte(table)}
	return options
}

func TestEachServicesTableGivesKilometresAndMinutes(t *testing.T) {
	never := math.Inf(1)
	for table, km := range map[string]float64{
		osrm: 12.5, valhalla: 12.5, "\ufeff\r\n" + osrm: 12.5,
		`{"sources_to_targets": {"durations": [[0, 900], [null, 0]], "distances": [[0, 10], [null, 0]]}, "units": "miles"}`: 16.09344,
		`{"durations": [[0, 900], [null, 0]], "distances": [[0, 7], [null, 0]], "metadata": {"query": {"units": "km"}}}`:    7,
	} {
		read := filetest.MustRead(t, orders, with(t, table))
		costs, times := read.Instance.GetCosts().GetValues(), read.Instance.GetTravelTimes().GetValues()
		if costs[1] != never || math.Abs(costs[2]-km) > 1e-9 || !slices.Equal(times, []float64{0, never, 15, 0}) {
			t.Errorf("got %v and %v from %s", costs, times, table)
		}
		filetest.WantNote(t, read, `cannot be driven, the first from "Depot" to "Mill"`)
	}
}

func TestTimesAloneAndASpeedInstead(t *testing.T) {
	const timesAlone = `{"code": "Ok", "durations": [[0, 60], [120, 0]]}`
	options := with(t, timesAlone)
	filetest.WantRefusal(t, orders, options, "t: it has no distances; ask OSRM for annotations=distance,duration, or give the file as --travel-times")
	options.Costs, options.TravelTimes = nil, options.Costs
	if in := filetest.MustRead(t, orders, options).Instance; in.GetCosts() != nil || !slices.Equal(in.GetTravelTimes().GetValues(), []float64{0, 2, 1, 0}) {
		t.Errorf("got %v", in)
	}
	options = with(t, osrm)
	options.Speed = new(30.0)
	if in := filetest.MustRead(t, orders, options).Instance; in.GetTravelTimes() != nil || in.GetSpeed() != 0.5 {
		t.Errorf("got %v", in)
	}
}

func TestOrdersAtOnePlaceMayShareARow(t *testing.T) {
	in := filetest.MustRead(t, orders+"Bakery,52.1,5,2\n", with(t, osrm)).Instance
	if got := in.GetCosts().GetValues()[6:]; !slices.Equal(got, []float64{12.5, 0, 0}) {
		t.Errorf("from the bakery: %v", got)
	}
}

func TestATableIsSortedAmongOtherFiles(t *testing.T) {
	seen := format.Inspect([]format.File{{Name: "t", Data: []byte(valhalla)}, filetest.File(orders)}, filetest.Options(t, "capacity=9"))
	if len(seen.Questions) > 0 || seen.Instance.GetCosts() == nil {
		t.Errorf("got %v, %v", seen.Questions, seen.Instance)
	}
}

func TestRefusals(t *testing.T) {
	for table, want := range map[string]string{
		strings.Replace(osrm, "205", "20", 1):                         `its row 1 should be for "Mill", but is for a place 0.205 km from there`,
		strings.Replace(valhalla, `"lat": 52,`, `"lat": 52.1,`, 1):    `its row 2 should be for "Depot"`,
		strings.Replace(valhalla, `"time": 900, `, "", 1):             "line 2: a cell of sources_to_targets has no time",
		strings.Replace(valhalla, "kilometers", "leagues", 1):         `the unit "leagues" is not known`,
		strings.Replace(osrm, "12500", "-1", 1):                       `distances has "-1"`,
		"// saved\n" + osrm:                                           "t, line 1: bad JSON",
		osrm[:len(osrm)/2]:                                            "cut off",
		`{"code": "Ok", "distances": [[0]]}`:                          "it has 1 place, but there are 2 depots and orders",
		`{"code": "Ok", "distances": [[0, 1, 2]]}`:                    "has 1 row and 3 values in row 1",
		`{"message": "Too many table coordinates", "code": "TooBig"}`: `the road service's error "Too many table coordinates"`,
		`{"error_code": 171, "error": "No suitable edges"}`:           `error "No suitable edges"`,
		`{"origin_addresses": [], "rows": []}`:                        "Google distance matrix",
		`{"times": [[0]], "distances": [[0]]}`:                        "not a matrix as OSRM or Valhalla gives it",
	} {
		filetest.WantRefusal(t, orders, with(t, table), want)
	}
}

func FuzzTable(f *testing.F) {
	f.Add(osrm)
	f.Add(valhalla)
	f.Fuzz(func(t *testing.T, table string) {
		options := with(t, table)
		options.Limits = filetest.FuzzLimits
		read, err := format.Read(filetest.File(orders), options)
		filetest.SurvivesJSON(t, read, err)
	})
}
