package render_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/roster/rostertest"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

func wantGolden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile(path); err != nil || got != string(want) {
		t.Errorf("%s: %v, got:\n%s", path, err, got)
	}
}

func TestADayInEachOutput(t *testing.T) {
	in, solution := rostertest.Day(t)
	for _, output := range []string{"text", "csv", "geojson", "sol"} {
		wantGolden(t, "day."+output, filetest.Written(t, output, in, solution))
	}
}

func openBook(t *testing.T, in *pb.Instance, solution *pb.Solution) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(filetest.Written(t, "xlsx", in, solution)))
	if err != nil {
		t.Fatal(err)
	}
	return book
}

func TestADayAsAWorkbook(t *testing.T) {
	in, solution := rostertest.Day(t)
	book := openBook(t, in, solution)
	var shown strings.Builder
	for _, title := range book.GetSheetList() {
		rows, err := book.GetRows(title)
		if err != nil {
			t.Fatal(err)
		}
		shown.WriteString("== " + title + "\n")
		for _, row := range rows {
			shown.WriteString(strings.Join(row, "|") + "\n")
		}
	}
	wantGolden(t, "day.xlsx.text", shown.String())
}

func TestADayAsSheetsToPrint(t *testing.T) {
	in, solution := rostertest.Day(t)
	pages := strings.Split(filetest.Written(t, "html", in, solution), "<section")[1:]
	for i, wanted := range [][]string{
		{
			"truck 2", "Trip 1", "locked", "8 of 10 (4000 of 4000 kg)", "Load at Yard", "until 07:00", "<b>8</b> for", "07:22", "1 Mill Lane", "01632 960001",
			"Ring first; gate code: 0042", "<b>8</b> of 11, the rest on trip 2 at 10:14", "07:00-08:00, 10:00-12:00", "Return to Yard", "Break", "Trip 2",
		},
		{"van", "no return", "B2", "B1", "Break", "B1", "B2"},
		{"Not delivered", "Tower", "No vehicle has the skill crane.", ">proven<", "D1", ">not proven<"},
	} {
		rest := pages[i]
		for _, want := range wanted {
			var found bool
			if _, rest, found = strings.Cut(rest, want); !found {
				t.Fatalf("page %d lacks %q in its place:\n%s", i+1, want, pages[i])
			}
		}
	}
}

func TestTheRestOfAnOrder(t *testing.T) {
	in := &pb.Instance{ClockTimes: true, Customers: []*pb.Customer{{Id: "c", Demand: 11}}, VehicleTypes: []*pb.VehicleType{{Id: "truck", MaxStops: 9}}}
	for want, quantities := range map[string][]float64{
		"the rest on truck 2 at 10:30":                     {8, 3},
		"the rest: 2 on truck 2 at 10:30; 1 not delivered": {8, 2},
		"the rest not delivered":                           {8},
		"the rest in 4 other deliveries":                   {7, 1, 1, 1, 1},
	} {
		solution, short := &pb.Solution{}, 11.0
		for i, quantity := range quantities {
			visit := &pb.Visit{CustomerId: "c", Quantity: quantity, StartTime: 600 + 30*float64(i)}
			solution.Routes = append(solution.Routes, &pb.Route{VehicleType: "truck", Vehicle: int32(i + 1), Visits: []*pb.Visit{visit}})
			short -= quantity
		}
		if short > 0 {
			solution.Unserved = []*pb.Shortfall{{CustomerId: "c", Quantity: short}}
		}
		if got, _, _ := strings.Cut(filetest.Written(t, "text", in, solution), "\n\n"); !strings.HasSuffix(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}

// withText returns the day with one text wherever a user may put one.
func withText(t *testing.T, words string) (*pb.Instance, *pb.Solution) {
	in, solution := rostertest.Day(t)
	in.Name, in.Depots[0].Id, in.VehicleTypes[0].Id = words, words, words
	in.Customers[0].Name, in.Customers[0].Loads[words] = words, 1
	in.Customers[0].Details = map[string]string{"address": words, "phone": words, "notes": words, words: words}
	solution.Unserved[0].Explanation = words
	for _, route := range solution.GetRoutes() {
		route.DepotId, route.EndDepotId = words, words
		route.VehicleType = strings.Replace(route.GetVehicleType(), "truck", words, 1)
	}
	return in, solution
}

func TestUsersTextStaysText(t *testing.T) {
	in, solution := withText(t, "</title><script>alert(1)</script>\x1b[2J")
	if sheets := filetest.Written(t, "html", in, solution); strings.Contains(sheets, "<script") || !strings.Contains(sheets, "&lt;script") {
		t.Errorf("got:\n%s", sheets)
	}
	if table := filetest.Written(t, "text", in, solution); strings.Contains(table, "\x1b") {
		t.Errorf("got %q", table)
	}

	const formula = `=HYPERLINK("x")`
	in, solution = withText(t, formula)
	book := openBook(t, in, solution)
	for _, title := range book.GetSheetList() {
		cells, err := book.SearchSheet(title, formula)
		if err != nil || len(cells) == 0 && title != "van" {
			t.Errorf("sheet %q: %v, in the cells %v", title, err, cells)
		}
		for _, cell := range cells {
			kind, _ := book.GetCellType(title, cell)
			if runs, _ := book.GetCellFormula(title, cell); runs != "" || kind != excelize.CellTypeInlineString {
				t.Errorf("sheet %q, cell %s has type %v and formula %q", title, cell, kind, runs)
			}
		}
	}
}

func TestEveryVehicleGetsASheet(t *testing.T) {
	in, solution := &pb.Instance{}, &pb.Solution{}
	long := strings.Repeat("🚚", 20)
	for _, id := range []string{"summary", "History", "a/b", "A:B", "'?'", long, long + "x"} {
		in.VehicleTypes = append(in.VehicleTypes, &pb.VehicleType{Id: id, Count: new(int32(1)), MaxStops: 9})
		solution.Routes = append(solution.Routes, &pb.Route{VehicleType: id, Vehicle: 1})
	}
	want := []string{"Summary", "Not delivered", "summary (2)", "History (2)", "a b", "A B (2)", "Vehicle", strings.Repeat("🚚", 15), strings.Repeat("🚚", 13) + " (2)"}
	if got := openBook(t, in, solution).GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestLinesFollowRoadsAndStopAtTheDateLine(t *testing.T) {
	for _, test := range []struct {
		depot, customer [2]float64
		polyline, want  string
	}{
		{[2]float64{0, 0}, [2]float64{2, 0}, "_ibE_ibE", "[[0,0],[1,1],[2,0],[0,0]]"},
		{[2]float64{0, 0}, [2]float64{2, 0}, "_ibE_", "[[0,0],[2,0],[0,0]]"},
		{[2]float64{179, 10}, [2]float64{-177, 14}, "", "[[[179,10],[180,11]],[[-180,11],[-177,14],[-180,11]],[[180,11],[179,10]]]"},
		{[2]float64{-179, 10}, [2]float64{180, 14}, "", "[[-179,10],[-180,14],[-179,10]]"},
		{[2]float64{180, 10}, [2]float64{-179, 14}, "", "[[-180,10],[-179,14],[-180,10]]"},
	} {
		at := func(p [2]float64) *pb.LatLng { return &pb.LatLng{Longitude: p[0], Latitude: p[1]} }
		in := &pb.Instance{
			Depots:    []*pb.Depot{{Location: &pb.Depot_LatLng{LatLng: at(test.depot)}}},
			Customers: []*pb.Customer{{Location: &pb.Customer_LatLng{LatLng: at(test.customer)}}},
		}
		solution := &pb.Solution{Routes: []*pb.Route{{Visits: []*pb.Visit{{Polyline: test.polyline}}}}}
		var collection struct {
			Features []struct {
				Geometry struct {
					Type        string
					Coordinates json.RawMessage
				}
			}
		}
		if err := json.Unmarshal([]byte(filetest.Written(t, "geojson", in, solution)), &collection); err != nil {
			t.Fatal(err)
		}
		line := collection.Features[2].Geometry
		if string(line.Coordinates) != test.want || (line.Type == "MultiLineString") != bytes.HasPrefix(line.Coordinates, []byte("[[[")) {
			t.Errorf("%+v: got a %s %s", test, line.Type, line.Coordinates)
		}
	}
}

func TestACellKeepsTextThatLooksLikeMarkup(t *testing.T) {
	for _, words := range []string{"_x0041_x0042_ _x0043", `<&>"`, " two\nlines "} {
		in, solution := withText(t, words)
		if got, err := openBook(t, in, solution).GetCellValue("Summary", "A2"); err != nil || got != words {
			t.Errorf("got %q, %v; want %q", got, err, words)
		}
	}
}

func BenchmarkWorkbook(b *testing.B) {
	for _, vehicles := range []int{100, 10_000} {
		b.Run(strconv.Itoa(vehicles), func(b *testing.B) {
			kind := strings.Repeat("long", 10) // so that all sheets want one title
			in, solution := &pb.Instance{VehicleTypes: []*pb.VehicleType{{Id: kind}}}, &pb.Solution{}
			for i := range vehicles {
				solution.Routes = append(solution.Routes, &pb.Route{VehicleType: kind, Vehicle: int32(i + 1)})
			}
			for b.Loop() {
				if err := render.Write(io.Discard, "xlsx", in, &pb.Result{Solution: solution}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
