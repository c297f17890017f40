package academic_test

import (
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/plan"
)

const pyVRP = `TYPE: MTVRP
EDGE_WEIGHT_TYPE: EXACT_2D
DIMENSION: 4
VEHICLES: 3
CAPACITY: 10
VEHICLES_MAX_RELOADS: 2
NODE_COORD_SECTION
1 0 0
2 3 4
3 0 5
4 5 0
DEMAND_SECTION
1 0
2 8
3 4
4 5
RELEASE_TIME_SECTION
1 0
2 30
3 0
4 0
PRIZE_SECTION
1 0
2 0
3 50
4 0
VEHICLES_UNIT_DISTANCE_COST_SECTION
1 2
2 2
3 1.5
VEHICLES_MAX_DISTANCE_SECTION
1 90
2 90
3 70
VEHICLES_RELOAD_DEPOT_SECTION
1 1
2 1
3
VEHICLES_ALLOWED_CLIENTS_SECTION
1 2 3 4
2 4 3 2
3 4
DEPOT_SECTION
1
EOF
`

func TestPyVRPSections(t *testing.T) {
	filetest.WantInstance(t, filetest.MustRead(t, pyVRP, format.Options{}), `{
		"depots": [{"id": "1", "point": {}}],
		"customers": [
			{"id": "2", "point": {"x": 3, "y": 4}, "demand": 8, "releaseTime": 30, "skills": ["not type2"]},
			{"id": "3", "point": {"y": 5}, "demand": 4, "unservedPenalty": 12.5, "minDelivery": 4, "skills": ["not type2"]},
			{"id": "4", "point": {"x": 5}, "demand": 5}],
		"vehicleTypes": [
			{"id": "type1", "capacity": 10, "count": 2, "costPerDistance": 2, "maxDistance": 90, "maxTrips": 3, "skills": ["not type2"]},
			{"id": "type2", "capacity": 10, "count": 1, "costPerDistance": 1.5, "maxDistance": 70}]}`)
}

func TestPyVRPKeywordsHoldForAll(t *testing.T) {
	keywords := "VEHICLES : 4\nVEHICLES_RELOAD_DEPOT : 1\nVEHICLES_UNIT_DISTANCE_COST : 3\nVEHICLES_MAX_DISTANCE : 80\nRELEASE_TIME : 6"
	in := filetest.MustRead(t, strings.Replace(filetest.VRPLIB, "VEHICLES : 4", keywords, 1), format.Options{}).Instance
	filetest.WantEqual(t, in.GetVehicleTypes()[0],
		filetest.FromJSON(t, &pb.VehicleType{}, `{"capacity": 10, "count": 4, "maxTrips": 0, "costPerDistance": 3, "maxDistance": 80}`))
	if got := in.GetCustomers()[1].GetReleaseTime(); got != 6 {
		t.Errorf("got a release time of %v", got)
	}
}

func TestPyVRPRefusesByName(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{"2 1\n3\n", "2 1 2\n3\n", "line 35: VEHICLES_RELOAD_DEPOT_SECTION: a vehicle of depot 1 reloads at 2"},
		{"3 4\nDEPOT", "3 9\nDEPOT", "VEHICLES_ALLOWED_CLIENTS_SECTION: 9 is not the number of a node"},
		{"3 4\nDEPOT", "3 1 2 3 4 4\nDEPOT", "line 42: a row of VEHICLES_ALLOWED_CLIENTS_SECTION lists more than the 4 nodes"},
		{"3 4\nDEPOT", "DEPOT", "is cut off: it has 2 of 3 rows"},
		{"3 4\n4 5\n", "3 0\n4 5\n", "line 25: node 3 has a prize but no demand"},
		{"RELOADS: 2", "RELOADS: 2.5", "VEHICLES_MAX_RELOADS: 2.5 is not a whole number"},
		{"VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2 1\n3\n", "", "it has no VEHICLES_RELOAD_DEPOT_SECTION"},
		{"EOF", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\nEOF", `"MUTUALLY_EXCLUSIVE_GROUP_SECTION" is not supported`},
	} {
		filetest.WantRefusal(t, strings.Replace(pyVRP, test.old, test.new, 1), format.Options{}, test.want)
	}
}

func TestPyVRPSolutionHasTripsAndAScaledCost(t *testing.T) {
	in := filetest.MustRead(t, pyVRP, format.Options{}).Instance
	const routes = "Route #1:\nRoute #2: 1 0 2\nRoute #3: 3\n"
	filetest.WantEqual(t, filetest.MustReadPlan(t, routes, in).Solution, filetest.FromJSON(t, &pb.Solution{}, `{"routes": [
		{"vehicleType": "type1", "vehicle": 1, "visits": [{"customerId": "2", "quantity": 8}]},
		{"vehicleType": "type1", "vehicle": 1, "visits": [{"customerId": "3", "quantity": 4}]},
		{"vehicleType": "type2", "visits": [{"customerId": "4", "quantity": 5}]}]}`))
	if got := filetest.MustReadPlan(t, `Route 1 "type1" vehicle 2: 0 - 1 ( 3 ) - 0`, in).Solution.GetRoutes()[0].GetVehicle(); got != 2 {
		t.Errorf("got vehicle %d, want the one stated", got)
	}
	for stated, scale := range map[string]float64{
		"Cost: 55": 1, "Cost: 550": 10, "Cost: 55004": 1000, "Cost: 0.55": 0.01,
		"Cost: 551": 0, "Cost: 55010": 0, "Cost: 1": 0, "Cost 550": 0,
	} {
		if got := filetest.MustReadPlan(t, routes+stated, in).Scale(55); got != scale {
			t.Errorf("%q: got a scale of %v, want %v", stated, got, scale)
		}
	}
}

func TestSolutionReloadsOnlyAtItsOwnDepot(t *testing.T) {
	in := filetest.MustRead(t, filetest.TwoDepots, format.Options{}).Instance
	in.VehicleTypes[0].MaxTrips = new(int32(2))
	_, err := plan.Read(filetest.File("Route 1: 0 - 2 ( 1 ) - 1 - 2 ( 3 ) - 0\n"), in, format.Options{})
	filetest.WantError(t, err, `loads again at depot "2", which is not its own`)
}

func TestTourNumbersNodesAsTheFileDoes(t *testing.T) {
	depotSecond := strings.NewReplacer("1 0\n2 7\n", "1 7\n2 0\n", "DEPOT_SECTION\n1", "DEPOT_SECTION\n2").Replace(filetest.VRPLIB)
	in := filetest.MustRead(t, depotSecond, format.Options{}).Instance
	filetest.WantEqual(t, filetest.MustReadPlan(t, "TOUR_SECTION\n2\n1\n4\n3\n-1\n", in).Solution, filetest.FromJSON(t, &pb.Solution{},
		`{"routes": [{"visits": [{"customerId": "1", "quantity": 7}]}, {"visits": [{"customerId": "3", "quantity": 25}]}]}`))
}

func TestSalesmenWhoMustAllGoAreRefused(t *testing.T) {
	const text = "TYPE: TSP\nDIMENSION: 3\nSALESMEN: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 9 0\n3 9 1\nEOF"
	filetest.WantRefusal(t, text, format.Options{}, "line 3: each of the 2 SALESMEN must visit a node")
	if got := filetest.MustRead(t, text, filetest.Options(t, "vehicles=2")).Instance.GetVehicleTypes()[0].GetCount(); got != 2 {
		t.Errorf("got %d vehicles", got)
	}
}

func TestRoundingThatWipesOutDistancesGetsANote(t *testing.T) {
	const degrees = "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 48.1 11.5\n2 48.4 11.2\n3 48.3 12.1\nEOF"
	for _, text := range []string{degrees, strings.Replace(degrees, "EUC", "CEIL", 1), "1 10\n4\n0.2 0.2\n0.5 0.1\n"} {
		filetest.WantNote(t, filetest.MustRead(t, text, format.Options{}), "--rounding exact")
	}
	for text, options := range map[string]string{degrees: "rounding=exact", filetest.VRPLIB: "", filetest.DIMACS: ""} {
		if notes := filetest.Notes(filetest.MustRead(t, text, filetest.Options(t, options))); notes != "" {
			t.Errorf("got the notes %q", notes)
		}
	}
}
