package academic_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func TestVRPLIBInAnyOrderAndNumbering(t *testing.T) {
	const text = `demand_section
30 2
10 7
20 0
-1
DEPOT_SECTION: 20 -1
node_coord_section :
20 0 0
30 6 8
10 3 4
# a comment
EDGE_WEIGHT_SECTION
9999 1 2
3 9999 4
5 inf 9999
CAPACITY=10
SERVICE_TIME 5
DISTANCE : 90
TYPE : OVRP
EDGE_WEIGHT_FORMAT:FULL_MATRIX
EDGE_WEIGHT_TYPE:	explicit
DIMENSION : 3
EOF`
	filetest.WantInstance(t, filetest.MustRead(t, text, format.Options{}), `{
		"depots": [{"id": "20", "point": {}}],
		"customers": [
			{"id": "10", "point": {"x": 3, "y": 4}, "demand": 7, "serviceTime": 5},
			{"id": "30", "point": {"x": 6, "y": 8}, "demand": 2, "serviceTime": 5}],
		"vehicleTypes": [{"capacity": 10, "maxDuration": 90, "openRoute": true}],
		"costs": {"values": [0,3,4, 1,0,2, "Infinity",5,0]}}`)
}

func TestEveryMatrixLayout(t *testing.T) {
	// The cost between nodes i and j is written ij.
	want := []float64{0, 12, 13, 14, 12, 0, 23, 24, 13, 23, 0, 34, 14, 24, 34, 0}
	for layout, values := range map[string]string{
		"FULL_MATRIX":    "0 12 13 14 12 0 23 24 13 23 0 34 14 24 34 0",
		"UPPER_ROW":      "12 13 14 23 24 34",
		"LOWER_ROW":      "12 13 23 14 24 34",
		"UPPER_COL":      "12 13 23 14 24 34",
		"LOWER_COL":      "12 13 14 23 24 34",
		"UPPER_DIAG_ROW": "0 12 13 14 0 23 24 0 34 0",
		"LOWER_DIAG_ROW": "0 12 0 13 23 0 14 24 34 0",
		"UPPER_DIAG_COL": "0 12 0 13 23 0 14 24 34 0",
		"LOWER_DIAG_COL": "0 12 13 14 0 23 24 0 34 0",
	} {
		text := "TYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + values
		if got := filetest.MustRead(t, text+"\nEOF", format.Options{}).Instance.GetCosts().GetValues(); !slices.Equal(got, want) {
			t.Errorf("%s gave %v", layout, got)
		}
		_, err := format.Read(filetest.File(text+" 7\nEOF"), format.Options{})
		filetest.WantError(t, err, "f, line 5: EDGE_WEIGHT_SECTION: a "+layout)
	}
}

func TestEdgeWeightTypes(t *testing.T) {
	read := func(kind, other string) *pb.Instance {
		text := fmt.Sprintf("TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: %s\nNODE_COORD_SECTION\n1 0 0\n2 %s\nEOF", kind, other)
		return filetest.MustRead(t, text, format.Options{}).Instance
	}
	for _, test := range []struct {
		kind, other string
		want        float64
	}{
		{"CEIL_2D", "1 1", 2}, {"CEIL_2D", "3 4", 5}, {"FLOOR_2D", "2 2", 2}, {"EUC_2D\nSCALE: 100", "1 1", 1.41},
		{"MAN_2D", "3 -4.4", 7}, {"MAX_2D", "3 -4.6", 5},
		{"ATT", "30 10", 10}, {"ATT", "30 11", 11},
		{"GEO", "0 1.30", 167}, // A degree and a half along the equator is 166.99 km.
	} {
		if got := read(test.kind, test.other).GetCosts().GetValues(); !slices.Equal(got, []float64{0, test.want, test.want, 0}) {
			t.Errorf("%s to %s gave %v, want %v", test.kind, test.other, got, test.want)
		}
	}
	for kind, want := range map[string]pb.Rounding{
		"EUC_2D": pb.Rounding_ROUNDING_NEAREST, "FLOOR_2D\nSCALE: 10": pb.Rounding_ROUNDING_TRUNC1, "EXACT_2D": pb.Rounding_ROUNDING_UNSPECIFIED,
	} {
		if in := read(kind, "1 1"); in.GetRounding() != want || in.GetCosts() != nil {
			t.Errorf("%s gave %v", kind, in)
		}
	}
}

func TestVehiclesListedOneByOne(t *testing.T) {
	source := filetest.MustRead(t, filetest.TwoDepots, format.Options{})
	filetest.WantInstance(t, source, `{
		"depots": [{"id": "1", "point": {}}, {"id": "2", "point": {}}], "customers": [{"id": "3", "point": {}, "demand": 4}],
		"vehicleTypes": [
			{"id": "type1", "capacity": 5, "count": 2, "depotId": "1", "maxDuration": 50},
			{"id": "type2", "capacity": 9, "count": 1, "depotId": "2", "maxDuration": 50}]}`)
	filetest.WantEqual(t, filetest.MustReadPlan(t, "Route #1:\nRoute #2:\nRoute #3: 2\n", source.Instance).Solution,
		filetest.FromJSON(t, &pb.Solution{}, `{"routes": [{"vehicleType": "type2", "visits": [{"customerId": "3", "quantity": 4}]}]}`))
}

func TestVRPLIBRefusesByName(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"EOF", "BACKHAUL_SECTION\n2 -1\nEOF", `line 26: "BACKHAUL_SECTION" is not supported`},
		{"CVRPTW", "PDPTW", `line 2: TYPE: "PDPTW" is not supported`},
		{"EUC_2D", "EUC_3D", `"EUC_3D" is not supported`},
		{"VEHICLES : 4", "DISTANCE : 40", "DISTANCE: a limit on a route's length"},
		{"VEHICLES : 4", "CAPACITY : 4", "line 5: CAPACITY is given twice"},
		{"CAPACITY : 10\n", "", "no CAPACITY"},
		{"3 25\n", "", "line 11: DEMAND_SECTION is cut off: it has 2 of 3 rows"},
		{"3 25\n", "2 25\n", "line 14: DEMAND_SECTION already has a row for 2, on line 13"},
		{"3 25\n", "4 25\n", "line 14: node 4 is in DEMAND_SECTION but not"},
		{"3 25\n", "3 25 6\n", "line 14: a row of DEMAND_SECTION has 2 numbers"},
		{"1\n-1", "8\n-1", `the depot "8" is not`},
		{"1\n-1", "1 2\n-1", "a fleet that several depots share"},
		{"EOF", "EOF\n4 4", "follows EOF"},
	} {
		_, err := format.Read(filetest.File(strings.Replace(filetest.VRPLIB, test.old, test.new, 1)), format.Options{})
		filetest.WantError(t, err, test.want)
	}
}

func FuzzVRPLIB(f *testing.F) {
	filetest.Fuzz(f, "", filetest.VRPLIB, filetest.TwoDepots, pyVRP,
		"TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2 3\nEOF",
		"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1.3 2\nEOF")
}

func FuzzDIMACS(f *testing.F) {
	filetest.Fuzz(f, "vehicles=min", filetest.DIMACS, "\xff\xfe0\x00 \x001\x00")
}

func FuzzSolomon(f *testing.F) { filetest.Fuzz(f, "max-visits=min", filetest.Solomon) }

func TestDIMACS(t *testing.T) {
	filetest.WantInstance(t, filetest.MustRead(t, filetest.DIMACS, format.Options{}), `{
		"depots": [{"id": "0", "point": {}}],
		"customers": [{"id": "1", "point": {"x": 3, "y": 4}, "demand": 7}, {"id": "2", "point": {"x": -1.5, "y": 20}, "demand": 25}],
		"vehicleTypes": [{"capacity": 10}], "rounding": "ROUNDING_NEAREST"}`)
}

func TestSolomon(t *testing.T) {
	const want = `{"name": "T1",
		"depots": [{"id": "0", "point": {"x": 5, "y": 5}, "window": {"end": 900}}],
		"customers": [{"id": "1", "point": {"x": 8, "y": 9}, "demand": 12, "window": {"start": 100, "end": 200}, "serviceTime": 15}],
		"vehicleTypes": [{"capacity": 30, "count": 4}]}`
	beside := strings.Replace(filetest.Solomon, "VEHICLE\nNUMBER     CAPACITY\n   4         30", "VEHICLE NUMBER 4\nCAPACITY 30", 1)
	for _, text := range []string{filetest.Solomon, beside} {
		filetest.WantInstance(t, filetest.MustRead(t, text, filetest.Options(t, "customers=1")), want)
	}
}
