package wire_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// day is [plain] with fields added to its first customer, its vehicle type and itself.
func day(t *testing.T, order, van, top string) *pb.SolveRequest {
	request := plain(t)
	in := request.GetInstance()
	proto.Merge(in.GetCustomers()[0], parse(t, &pb.Customer{}, "{"+order+"}"))
	proto.Merge(in.GetVehicleTypes()[0], parse(t, &pb.VehicleType{}, "{"+van+"}"))
	proto.Merge(in, parse(t, &pb.Instance{}, "{"+top+"}"))
	return request
}

// many joins n items, each made from its number.
func many(n int, format string) string {
	items := make([]string, n)
	for i := range items {
		items[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(items, ",")
}

func TestBadDay(t *testing.T) {
	another := func(fields string) string { return `"customers": [{"id": "c", ` + fields + `}]` }
	locked := func(fields, visit string) string {
		return `"lockedRoutes": [{` + fields + `"visits": [` + visit + `]}]`
	}
	const toA, first = `{"customerId": "a", "quantity": 10}`, `"vehicle": 1, `
	for _, c := range []struct{ field, says, order, van, top string }{
		{"customers[0].windows[0]", "overlaps windows[1]", `"windows": [{"start": 5, "end": 6}, {"end": 9}]`, "", ""},
		{"customers[0].windows", "beside `window`", `"windows": [{}], "window": {}`, "", ""},
		{"customers[0].windows[0].end", "before it starts", `"windows": [{"start": 5, "end": 4}, {"end": 9}]`, "", ""},
		{"customers[0].windows", "limit of 16", `"windows": [` + many(17, `{"start": %[1]d, "end": %[1]d}`) + `]`, "", ""},
		{"customers[0].details", "limit of 32", `"details": {` + many(33, `"%d": ""`) + `}`, "", ""},
		{`customers[0].details["note"]`, "limit of 2000", `"details": {"note": "` + strings.Repeat("n", 2001) + `"}`, "", ""},
		{`customers[0].loads["kg"]`, "negative", `"loads": {"kg": -1}`, "", ""},
		{`customers[0].loads[""]`, "needs a name", `"loads": {"": 1}`, "", ""},
		{`customers[2].loads["kg"]`, "`demand` is 0", "", "", another(`"point": {}, "loads": {"kg": 1}`)},
		{`customers[2].loads["kg"]`, "limit of 8", `"loads": {` + many(8, `"%d": 1`) + `}`, "", another(`"point": {}, "demand": 1, "loads": {"kg": 1}`)},
		{"customers[0].skills[1]", "needs a name", `"skills": ["cold", ""]`, "", ""},
		{"vehicle_types[0].skills[0]", "limit of 1024", `"skills": [` + many(1024, `"%d"`) + `]`, `"skills": ["cold"]`, ""},
		{"customers[0].release_time", "finite", `"releaseTime": "Infinity"`, "", ""},
		{"customers[0].unserved_penalty", "negative", `"unservedPenalty": -1`, "", ""},
		{"customers[2].site", "another place in instance.customers[0]", `"site": "s"`, "", another(`"point": {}, "site": "s"`)},
		{"customers[2].service_time", "must agree", `"site": "s"`, "", another(`"point": {"x": 3, "y": 4}, "site": "s", "serviceTime": 1`)},
		{"customers[2].max_visits", "must agree", `"site": "s"`, "", another(`"point": {"x": 3, "y": 4}, "site": "s", "maxVisits": 1`)},
		{"vehicle_types[0].breaks[0].duration", "longer than the shift", "", `"shift": {"start": 5, "end": 9}, "breaks": [{"window": {}, "duration": 5}]`, ""},
		{"vehicle_types[0].breaks[0].duration", "required", "", `"breaks": [{"window": {}}]`, ""},
		{"vehicle_types[0].breaks[0].window", "required", "", `"breaks": [{"duration": 1}]`, ""},
		{"vehicle_types[0].breaks", "limit of 6", "", `"breaks": [` + many(7, `{"window": {"start": %d}, "duration": 1}`) + `]`, ""},
		{"vehicle_types[0].shift.end", "before it starts", "", `"shift": {"start": 5, "end": 4}, "breaks": [{"window": {}, "duration": 5}]`, ""},
		{"vehicle_types[0].max_trips", "negative", "", `"maxTrips": -1`, ""},
		{"vehicle_types[0].speed_factor", "above 0", "", `"speedFactor": 0`, ""},
		{"vehicle_types[0].end_depot_id", `no depot "x"`, "", `"endDepotId": "x"`, ""},
		{"vehicle_types[0].end_depot_id", "`open_route`", "", `"endDepotId": "d", "openRoute": true`, ""},
		{"now", "negative", "", "", `"now": -1`},
		{"locked_routes[0].vehicle", "required", "", "", locked("", toA)},
		{"locked_routes[0].vehicle_type", `no vehicle type "bus"`, "", "", locked(first+`"vehicleType": "bus", `, toA)},
		{"locked_routes[0].visits", "at least one", "", "", locked(first, "")},
		{"locked_routes[0].visits[0].customer_id", `no customer "z"`, "", "", locked(first, `{"customerId": "z", "quantity": 1}`)},
		{"locked_routes[0]", `rule "capacity"`, "", "", locked(first, toA+","+toA)},
		{"locked_routes[0]", `rule "window"`, `"window": {"end": 9}`, "", locked(first+`"startTime": 5, `, toA)},
		{"locked_routes[0]", `rule "vehicle_count"`, "", `"count": 3`, locked(`"vehicle": 4, `, toA)},
		{"customers", "100001 vehicles", `"demand": 1e6`, `"count": 1, "maxTrips": 0`, ""},
		{"customers", `load of "kg" fills 200000`, `"loads": {"kg": 2e5}`, `"loadLimits": {"kg": 1}`, ""},
		{"customers", `skill "cold" fills 100001`, `"demand": 1000010, "skills": ["cold"]`, `"skills": ["cold"]`, `"vehicleTypes": [{"id": "dry", "capacity": 1e9}]`},
	} {
		t.Run(c.field, func(t *testing.T) { wantFault(t, day(t, c.order, c.van, c.top), defaults, "instance."+c.field, c.says) })
	}
}

func TestAnotherFaultDoesNotHideASiteAtTwoPlaces(t *testing.T) {
	request := day(t, `"site": "s", "releaseTime": -1`, "", `"customers": [{"id": "c", "point": {}, "site": "s", "demand": -1}]`)
	_, err := wire.ReadSolve(request, defaults)
	var fields []string
	for _, fault := range faults(t, err) {
		fields = append(fields, strings.TrimPrefix(fault.GetField(), "instance.customers"))
	}
	if got, want := strings.Join(fields, " "), "[0].release_time [2].demand [2].site"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestALockedTripIsJudgedBesideFaultsThatLeaveItInNoDoubt(t *testing.T) {
	const trips = `"lockedRoutes": [{"vehicle": 1, "visits": [{"customerId": "a", "quantity": %d}]},
		{"vehicle": 2, "visits": [{"customerId": "b", "quantity": 1}, {"customerId": "b", "quantity": 10}]}]`
	for _, c := range []struct {
		order, van, top string
		quantity        int
		want            []int // the locked routes that break a rule
	}{
		{`"windows": [{"end": 9}, {"start": 5}]`, `"shift": {"end": 50}, "breaks": [{"window": {}, "duration": 60}]`, "", 11, []int{0, 1}},
		{`"windows": [{"end": 2}, {"start": 1, "end": 3}]`, `"shift": {"start": 5, "end": 4}`, "", 1, []int{1}},
		{`"window": {"start": 2, "end": 1}`, "", "", 1, []int{1}},
		{`"demand": -1`, "", "", 11, []int{1}},
		{"", "", "", -1, []int{1}},
		{"", `"maxDistance": -1`, "", 11, nil},
		{"", "", `"unit": -1, `, 11, nil},
	} {
		_, err := wire.ReadSolve(day(t, c.order, c.van, c.top+fmt.Sprintf(trips, c.quantity)), defaults)
		var got []int
		for i := range 2 {
			for _, fault := range faults(t, err) {
				if fault.GetField() == fmt.Sprintf("instance.locked_routes[%d]", i) {
					got = append(got, i)
				}
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, faults(t, err))
		}
	}
}

func TestABreakOutsideItsShiftIsNoted(t *testing.T) {
	for window, noted := range map[string]bool{`"start": 12, "end": 13`: true, `"start": 990`: true, `"start": 460, "end": 470`: false, `"start": 720`: false} {
		solve, err := wire.ReadSolve(day(t, "", `"shift": {"start": 480, "end": 960}, "breaks": [{"duration": 30, "window": {`+window+`}}]`, ""), defaults)
		if err != nil || noted != strings.Contains(fmt.Sprint(solve.Notes), "outside the shift") {
			t.Errorf("%s: got %v, %v", window, solve, err)
		}
	}
}

func TestALockedTripIsJudgedOnTheFinalCosts(t *testing.T) {
	const detour = `"shortestPaths": true, "costs": {"values": [0, 99, 1, 1, 0, 1, 1, 1, 0]},
		"lockedRoutes": [{"vehicle": 1, "visits": [{"customerId": "a", "quantity": 1}]}]`
	for closes, valid := range map[int]bool{1: false, 2: true} {
		solve, err := wire.ReadSolve(day(t, fmt.Sprintf(`"window": {"end": %d}`, closes), "", detour), defaults)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := solve.Resolve(t.Context()); valid != (err == nil) || !valid && faults(t, err)[0].GetField() != "instance.locked_routes[0]" {
			t.Errorf("closing at %d: got %v", closes, err)
		}
	}
}

func TestWindowsAreSortedAndJoined(t *testing.T) {
	solve, err := wire.ReadSolve(day(t, `"windows": [{"start": 8, "end": 9}, {"start": 2, "end": 4}, {"start": 1, "end": 2}]`, "", ""), defaults)
	if want := []vrp.Window{{Start: 1, End: 4}, {Start: 8, End: 9}}; err != nil || !slices.Equal(solve.Instance.Customers[0].Windows, want) {
		t.Errorf("got %v, %v", solve, err)
	}
}

func verdict(t *testing.T, request *pb.SolveRequest, plan string) *pb.CheckResponse {
	t.Helper()
	check, err := wire.ReadCheck(&pb.CheckRequest{Instance: request.GetInstance(), Solution: parse(t, &pb.Solution{}, plan)}, defaults)
	if err != nil {
		t.Fatal(err)
	}
	response, err := check.Plan.Verdict(t.Context(), check.Instance)
	if err != nil {
		t.Fatal(err)
	}
	return response
}

func TestADayIsWrittenWhole(t *testing.T) {
	request := day(t, `"loads": {"kg": 50, "m3": 5}, "serviceTimePerAmount": 0.5`,
		`"maxTrips": 2, "count": 1, "openRoute": true, "costPerTime": 2, "loadLimits": {"kg": 99, "kgs": 1}, "breaks": [{"window": {"start": 16, "end": 16}, "duration": 4}]`,
		`"unservedPenalty": 100, "lockedRoutes": [{"vehicle": 1, "visits": [{"customerId": "a", "quantity": 10}]}]`)
	request.Instance.Depots[0].LoadingTime = 1
	got := verdict(t, request, `{"routes": [{"vehicle": 1, "visits": [{"customerId": "a", "quantity": 10}]}, {"vehicle": 1, "visits": [{"customerId": "a", "quantity": 10}]}]}`)
	want := parse(t, &pb.CheckResponse{}, `{"solution": {"cost": 1077, "travelCost": 15, "timeCost": 62, "penaltyCost": 1000, "routes": [
		{"vehicleType": "van", "vehicle": 1, "locked": true, "depotId": "d", "endDepotId": "d", "load": 10, "loads": {"kg": 20, "m3": 2}, "distance": 10,
			"departureTime": 1, "endTime": 16, "breaks": [{"startTime": 16, "endTime": 20}],
			"visits": [{"customerId": "a", "quantity": 10, "distance": 5, "arrivalTime": 6, "startTime": 6, "endTime": 11}]},
		{"vehicleType": "van", "vehicle": 1, "depotId": "d", "load": 10, "loads": {"kg": 20, "m3": 2}, "distance": 5,
			"startTime": 20, "departureTime": 21, "endTime": 31,
			"visits": [{"customerId": "a", "quantity": 10, "distance": 5, "arrivalTime": 26, "startTime": 26, "endTime": 31}]}],
		"unserved": [
			{"customerId": "a", "quantity": 5, "reason": "SHORTFALL_REASON_FLEET_FULL", "proven": true,
				"explanation": "Customer \"a\" has a demand of 15 after the locked trips, but the vehicles can bring it at most 10."},
			{"customerId": "b", "quantity": 5, "reason": "SHORTFALL_REASON_FLEET_FULL",
				"explanation": "Customer \"b\" is 5 short: no vehicle that may serve it was found to have room and time left."}]},
		"notes": ["No vehicle type limits the orders' load \"m3\": is a name misspelled?", "No order has the load \"kgs\" that the fleet limits: is a name misspelled?"]}`)
	if !proto.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestReasonsMatchTheAPI(t *testing.T) {
	for reason, name := range map[vrp.Reason]string{
		vrp.ReasonNoSkill: "no_skill", vrp.ReasonTooHeavy: "too_heavy", vrp.ReasonOutOfTime: "out_of_time", vrp.ReasonUnreachable: "unreachable",
		vrp.ReasonVisitLimits: "visit_limits", vrp.ReasonFleetFull: "fleet_full", vrp.ReasonCheaperToLeave: "cheaper_to_leave", vrp.ReasonNotPlanned: "not_planned",
	} {
		if got := wire.Name(pb.ShortfallReason(reason)); got != name {
			t.Errorf("%s is sent as %s", name, got)
		}
	}
}

func TestEveryRouteIsNumbered(t *testing.T) {
	const plan = `{"routes": [{"visits": [{"customerId": "a", "quantity": 1}]}, {"vehicle": %d, "visits": [{"customerId": "a", "quantity": 1}]}]}`
	for _, c := range []struct {
		van   string
		given int
		want  [2]int32
	}{
		{`"maxTrips": 1, "fixedCost": 5, "count": 2`, 0, [2]int32{1, 2}},
		{"", 1, [2]int32{2, 1}},
		{`"maxStops": 3`, 0, [2]int32{1, 2}},
	} {
		routes := verdict(t, day(t, "", c.van, `"unservedPenalty": 1`), fmt.Sprintf(plan, c.given)).GetSolution().GetRoutes()
		if got := [2]int32{routes[0].GetVehicle(), routes[1].GetVehicle()}; got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestAPlanWithoutNumbersIsToldWhatThatMeans(t *testing.T) {
	const routes = `"routes": [{"visits": [{"customerId": "a", "quantity": 10}]}, {"visits": [{"customerId": "a", "quantity": 10}]}]`
	for _, c := range []struct{ van, cost, rule string }{{`"count": 1`, "", "vehicle_count"}, {`"count": 2`, `"cost": 120,`, "cost"}, {`"count": 2`, "", ""}} {
		got := verdict(t, day(t, "", c.van+`, "maxTrips": 2, "fixedCost": 100`, `"unservedPenalty": 0`), "{"+c.cost+routes+"}")
		if said := got.GetViolation().GetMessage() + strings.Join(got.GetNotes(), ""); got.GetViolation().GetRule() != c.rule || !strings.Contains(said, "each take a vehicle of their own") {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestManyCausesFitInTrailers(t *testing.T) {
	for _, name := range []string{"shop", strings.Repeat("ü", 120)} {
		request := day(t, "", "", `"customers": [`+many(500, `{"id": "`+name+`%d", "point": {}, "demand": 1, "skills": ["cold"]}`)+`]`)
		solve, err := wire.ReadSolve(request, defaults)
		if err != nil {
			t.Fatal(err)
		}
		message := wantFit(t, wire.Status(solve.Instance, vrp.Screen(t.Context(), solve.Instance)), 500).Message()
		if named := strings.Count(message, name); named < 1 || !strings.HasSuffix(message, fmt.Sprintf("and %d more causes", 500-named)) {
			t.Errorf("got the message %s", message)
		}
	}
}
