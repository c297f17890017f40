package plan_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/roster/rostertest"
)

// gist lists each vehicle's trips in order, and then the notes.
func gist(p *plan.Plan) string {
	var parts []string
	routes := slices.SortedStableFunc(slices.Values(p.Solution.GetRoutes()), func(a, b *pb.Route) int { return cmp.Compare(a.GetVehicleType(), b.GetVehicleType()) })
	for _, route := range routes {
		part := fmt.Sprintf("%s %d at %v:", route.GetVehicleType(), route.GetVehicle(), route.GetStartTime())
		for _, visit := range route.GetVisits() {
			part += fmt.Sprintf(" %v %s", visit.GetQuantity(), visit.GetCustomerId())
		}
		parts = append(parts, part)
	}
	for _, note := range p.Notes {
		parts = append(parts, note.Error())
	}
	return strings.Join(parts, "; ")
}

const (
	truckDay = "truck 2 at 400.25: 8 A1; truck 2 at 510: 3 A1; "
	wholeDay = truckDay + "van 1 at 450: 2 B1 1 B2"
)

// wantRead looks for a text in the plan's gist, or in the error.
func wantRead(t *testing.T, content string, in *pb.Instance, want string) {
	t.Helper()
	read, err := plan.Read(filetest.File(content), in, format.Options{})
	if err != nil {
		filetest.WantError(t, err, want)
	} else if got := gist(read); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestADayComesBackWithItsVehiclesAndStarts(t *testing.T) {
	in, solution := rostertest.Day(t)
	for _, clockTimes := range []bool{true, false} {
		in.ClockTimes = clockTimes
		for _, output := range []string{"csv", "xlsx"} {
			wantRead(t, filetest.Written(t, output, in, solution), in, wholeDay)
		}
	}
	wantRead(t, filetest.Written(t, "xlsx", in, &pb.Solution{}), in, "")
}

func TestTablesOfTrips(t *testing.T) {
	in, _ := rostertest.Day(t)
	const header = "route,vehicle_type,vehicle_number,customer,route_start_time,exact_start\n"
	for content, want := range map[string]string{
		header + "1,truck,2,A1,6:40:00 AM,400.125\n":                                         "truck 2 at 400.125: 11 A1",
		header + "1,truck,2,A1,06:55,400.125\n":                                              "truck 2 at 415: 11 A1",
		header + "1,truck,2,A1,07:00,\n1,,,B1,08:00,480\n":                                   "truck 2 at 420: 11 A1 2 B1; f, line 3: the route's first row gives another start, which was taken.",
		header + "1,truck,2,A1,8.30,\n":                                                      `line 2: column "route_start_time": "8.30" is not a clock time`,
		header + "1,truck,2,A1,,\n1,truck,1,B1,,\n":                                          `line 3: column "vehicle_number": the route's other rows say "2"`,
		header + "1,truck,1.5,A1,,\n":                                                        "is not a whole number",
		"route;vehicle_number;customer;route_start_time;exact_start\n1;2;A1;06:40;400,125\n": " 2 at 400.125: 11 A1",
		"vehicle_number,trip,customer\n2,1,A1\n1,2,B2\n1,1,B1\n":                             " 1 at 0: 2 B1;  1 at 0: 1 B2;  2 at 0: 11 A1",
		"vehicle,customer\n7,A1\n":                                                           " 0 at 0: 11 A1; f has no column vehicle_number, so each route was taken for a vehicle of its own.",
	} {
		wantRead(t, content, in, want)
	}
}

func TestAWorkbookMayBeEdited(t *testing.T) {
	in, solution := rostertest.Day(t)
	for _, test := range []struct {
		sheet string
		cells map[string]any
		want  string
	}{
		{"van", map[string]any{"G9": 1, "C7": "7:45"}, truckDay + "van 1 at 465: 1 B1 1 B2"},
		{"van", map[string]any{"A11": 2, "B11": 1, "F11": "D1", "G11": 1, "E13": "Fill up"}, wholeDay + `; van 1 at 0: 1 D1; f, sheet "van", row 11: the trip has no start, so in planning again it counts as having left.`},
		{"van", map[string]any{"D3": "truck", "D4": 1}, truckDay + "truck 1 at 450: 2 B1 1 B2"},
		{"van", map[string]any{"B9": 2}, truckDay + `van 1 at 450: 1 B2 2 B1; f, sheet "van": the visits were taken in the order of the column Stop, which is not that of the rows.`},
		{"van", map[string]any{"A3": nil}, truckDay + `f, sheet "van" was ignored: it lacks the rows "Vehicle type" and "Vehicle number".`},
		{"van", map[string]any{"F9": nil}, `sheet "van", row 9: column "Order": it is empty`},
		{"van", map[string]any{"A9": nil}, `row 9: column "Trip": it is empty`},
		{"van", map[string]any{"G6": "Pallets"}, "needs the columns Trip, Order and Quantity"},
		{"truck 2", map[string]any{"D4": "two"}, `row 4: the vehicle number: "two" is not a number`},
	} {
		book, err := excelize.OpenReader(strings.NewReader(filetest.Written(t, "xlsx", in, solution)))
		if err != nil {
			t.Fatal(err)
		}
		for cell, value := range test.cells {
			if err := book.SetCellValue(test.sheet, cell, value); err != nil {
				t.Fatal(err)
			}
		}
		edited, err := book.WriteToBuffer()
		if err != nil {
			t.Fatal(err)
		}
		wantRead(t, edited.String(), in, test.want)
	}
}
