package format_test

import (
	"math"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/source"
)

func TestInspectSortsFilesByTheirContent(t *testing.T) {
	var files []format.File
	for _, file := range [][2]string{
		{"a.csv", ",Mill,Inn\nMill,0,5\nInn,5,0\n"},
		{"b.csv", "Truck,Pallets,Payload (kg),Trips\nA,3,900,2\nB,2,,1\n"},
		{"c.csv", "Customer,Pallets,Weight (kg),Ramp\nInn,9,700,steep\n"},
		{"depots.csv", "Name,Loading\nMill,5\n"},
		{"e.csv", "Dear Anna\n"},
	} {
		files = append(files, format.File{Name: file[0], Data: []byte(file[1])})
	}
	seen := format.Inspect(files, format.Options{})
	var kinds []string
	for _, table := range seen.Tables {
		kinds = append(kinds, table.File+" "+string(table.Kind))
	}
	if want := []string{"c.csv orders", "b.csv fleet", "depots.csv depots", "a.csv costs", "e.csv ignore"}; !slices.Equal(kinds, want) {
		t.Errorf("got %q", kinds)
	}
	if want := []format.Total{{"pallets", 9, 9, 8}, {"kg", 700, 700, math.Inf(1)}}; !slices.Equal(seen.Totals, want) {
		t.Errorf("got %v", seen.Totals)
	}
	if len(seen.Questions) != 1 || seen.Questions[0].File != "e.csv" {
		t.Fatalf("got %v", seen.Questions)
	}

	var options format.Options
	for _, setting := range []source.Setting{seen.Questions[0].Cause.Settings()[0], seen.Tables[0].Assign(3, "detail")} {
		if err := format.Set(&options, setting.Option, setting.Value); err != nil {
			t.Fatal(err)
		}
	}
	if seen = format.Inspect(files, options); seen.Questions != nil || seen.Instance.GetCustomers()[0].GetDetails()["Ramp"] != "steep" {
		t.Errorf("got %v, %v", seen.Questions, seen.Instance)
	}
}

func TestAnInstanceIsNoMatrixWhateverItIsCalled(t *testing.T) {
	files := []format.File{{Name: "matrix.json", Data: []byte(`{"depots": [{"id": "d"}], "customers": []}`)}, {Name: "b.csv", Data: []byte("Truck,Capacity\nA,3\n")}}
	if seen := format.Inspect(files, format.Options{}); seen.Main != "matrix.json" {
		t.Errorf("got %q, %v", seen.Main, seen.Questions)
	}
}

func TestInspectKeepsThePlacesWhileQuestionsAreOpen(t *testing.T) {
	seen := format.Inspect([]format.File{filetest.File("name,lat,lon\nInn,48,16\n")}, format.Options{})
	var options []source.Option
	for _, question := range seen.Questions {
		options = append(options, question.Cause.Settings()[0].Option)
	}
	if want := []source.Option{source.Column, source.DepotAt, source.Capacity}; !slices.Equal(options, want) {
		t.Errorf("got %v", seen.Questions)
	}
	if got := seen.Instance.GetCustomers(); len(got) != 1 || got[0].GetLatLng().GetLatitude() != 48 {
		t.Errorf("got %v", got)
	}
}

func TestAFleetFileLimitsTheLoadsOfJSON(t *testing.T) {
	const orders = `{"depots": [{"id": "d", "point": {}}], "customers": [{"id": "a", "point": {}, "demand": 4, "loads": {"kg": 900}}]}`
	read := filetest.MustRead(t, orders, format.Options{Fleet: new(filetest.File("Capacity,Payload (t)\n9,1.5\n"))})
	if got := read.Instance.GetVehicleTypes()[0]; got.GetCapacity() != 9 || got.GetLoadLimits()["kg"] != 1500 {
		t.Errorf("got %v", got)
	}
}
