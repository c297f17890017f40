package format

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func mustReadPlan(t testing.TB, text string, in *pb.Instance) *Plan {
	t.Helper()
	plan, err := ReadPlan(file(text), in, Options{})
	if err != nil {
		t.Fatalf("%v, reading:\n%s", err, text)
	}
	return plan
}

func written(t testing.TB, output string, in *pb.Instance, solution *pb.Solution) string {
	t.Helper()
	var out bytes.Buffer
	if err := WriteResult(&out, output, in, &pb.Result{Solution: solution}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestPlansComeBackWhateverTheNames(t *testing.T) {
	for _, name := range []string{
		"plain", "=1+1", "'quoted", "007", "a,\"b\"\nc", "Müller; Söhne", "unserved", "Total", "#1", " padded ", "x: 1 - 2", "route",
	} {
		in := &pb.Instance{
			Depots:       []*pb.Depot{{Id: "d"}},
			Customers:    []*pb.Customer{{Id: "other", Demand: 2}, {Id: name, Demand: 9}},
			VehicleTypes: []*pb.VehicleType{{Id: "van"}, {Id: name}},
		}
		solution := &pb.Solution{Routes: []*pb.Route{
			{VehicleType: name, Visits: []*pb.Visit{{CustomerId: name, Quantity: 1.125}, {CustomerId: "other", Quantity: 2}}},
			{VehicleType: "van", Visits: []*pb.Visit{{CustomerId: name, Quantity: 7}}},
		}}
		for _, output := range []string{"json", "csv", "sol"} {
			wantEqual(t, mustReadPlan(t, written(t, output, in, solution), in).Solution, solution)
		}
	}
}

func TestPlansFromElsewhere(t *testing.T) {
	in := mustRead(t, vrplibSample, Options{}).Instance
	want := fromJSON(t, &pb.Solution{}, `{"routes": [{"visits": [{"customerId": "3", "quantity": 25}, {"customerId": "2", "quantity": 7}]}]}`)
	for _, test := range []struct{ stated, text string }{
		{"41", "Route #1: 2 1 \nCost 41\n"},
		{"41", "Route 1: 0 - 2 ( 25 ) - 1 ( 7 ) - 0\n41\nIntel Core\n0.25\n"},
		{"", "TOUR_SECTION\n2\n1\n4\n3\n-1\nEOF\n"},
		{"", "Stop;Customer;Route;Quantity\n2;2;A;7,0\n1;3;A;25\n;2;unserved;1\n"},
		{"", "route,customer\n1,3\n1,2\n"},
		{"", `{"routes": [{"visits": [{"customerId": "3", "quantity": 25}, {"customerId": "2", "quantity": 7}]}]}`},
	} {
		plan := mustReadPlan(t, test.text, in)
		if wantEqual(t, plan.Solution, want); plan.StatedCost != test.stated || !plan.Agrees(41) {
			t.Errorf("got cost %q from:\n%s", plan.StatedCost, test.text)
		}
	}
	for text, want := range map[string]string{
		"Route #1: 1 two\n":         `f, line 1: "two" is not a stop`,
		"Route #1: 1 0 2\n":         "goes on after a return to the depot",
		"Route #1: 1\n2 1\n":        `f, line 2: "2 1" is not a route`,
		"Route 1: 1 ( 7":            "is not a stop",
		"TOUR_SECTION\n1\n2\n":      "cut off",
		`{"stopReason": 1}`:         "holds no plan",
		"name,x,y\n":                "it is not a plan",
		"route,customer\n1,3\n,2\n": `f, line 3: column "route": it is empty`,
	} {
		_, err := ReadPlan(file(text), in, Options{})
		wantError(t, err, want)
	}
}

func TestStatedCostHoldsToItsLastDigit(t *testing.T) {
	for _, test := range []struct {
		stated string
		cost   float64
		want   bool
	}{{"555.43", 555.4302, true}, {"555.43", 555.44, false}, {"784", 784.4, true}, {"784.0", 784.4, false}, {"1e3", 1001, false}} {
		if got := (&Plan{StatedCost: test.stated}).Agrees(test.cost); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestTextCell(t *testing.T) {
	for _, name := range []string{"=A1", "+31 20", "-x", "@me", "\tx", "007", "1-2", "3/4", "1E5", "12345678901234567", "TRUE", "MAR1", "8:30", "'x"} {
		if got := TextCell(name); got != "'"+name {
			t.Errorf("%q became %q", name, got)
		}
	}
	for _, name := range []string{"", "0", "42", "Bakery 7", "May", "A1", "Łódź", "7 Seas"} {
		if got := TextCell(name); got != name {
			t.Errorf("%q became %q", name, got)
		}
	}
}

const sampleSolution = `{"cost": 161.256, "travelCost": 160.256, "penaltyCost": 1,
	"unserved": [{"customerId": "Café Noël", "quantity": 0.5}],
	"routes": [
		{"depotId": "Depot", "load": 1020, "distance": 100, "startTime": 500, "endTime": 700.4, "visits": [
			{"customerId": "Smith, Jones", "quantity": 20, "distance": 12.34, "arrivalTime": 510, "startTime": 510},
			{"customerId": "Café Noël", "quantity": 1000, "distance": 5, "arrivalTime": 529.6, "startTime": 540}]},
		{"depotId": "Depot", "load": 250, "distance": 60.256, "startTime": 520, "endTime": 600, "visits": [
			{"customerId": "Café Noël", "quantity": 250, "distance": 30, "arrivalTime": 540, "startTime": 540}]}]}`

func TestTextAndCSV(t *testing.T) {
	in, solution := fromJSON(t, &pb.Instance{}, csvInstance), fromJSON(t, &pb.Solution{}, sampleSolution)
	for output, want := range map[string]string{
		"text": `Route 1: load 1020 of 2000, distance 100 km, 08:20 to 11:40
  #  Stop          Deliver             Distance  Arrive  Start  Window
  1  Smith, Jones       20                 12.3   08:30  08:30  00:00-12:00
  2  Café Noël        1000  of 1250.5       5.0   08:50  09:00  09:00-13:30  with route 2

Route 2: load 250 of 2000, distance 60.26 km, 08:40 to 10:00
  #  Stop          Deliver             Distance  Arrive  Start  Window
  1  Café Noël         250  of 1250.5      30.0   09:00  09:00  09:00-13:30  with route 1

Not delivered:
  Café Noël  0.5  of 1250.5

Cost 161.26 (travel 160.26 + unserved 1) with 2 routes and 1 shared order.
`,
		"csv": "\ufeff" + `route,vehicle_type,depot_id,stop,customer_id,quantity,demand,distance,route_start_time,arrival_time,start_time,route_end_time,latitude,longitude
1,,Depot,1,"Smith, Jones",20,20,12.34,08:20,08:30,08:30,11:40,51.9,5.25
1,,Depot,2,Café Noël,1000,1250.5,5,08:20,08:50,09:00,11:40,52.229,-5.5
2,,Depot,1,Café Noël,250,1250.5,30,08:40,09:00,09:00,10:00,52.229,-5.5
unserved,,,,Café Noël,0.5,1250.5,,,,,,,
`,
	} {
		if got := written(t, output, in, solution); got != want {
			t.Errorf("got:\n%swant:\n%s", got, want)
		}
	}
}

func TestGeoJSON(t *testing.T) {
	var collection struct {
		Features []struct {
			Geometry   struct{ Coordinates json.RawMessage }
			Properties struct{ Kind string }
		}
	}
	text := written(t, "geojson", fromJSON(t, &pb.Instance{}, csvInstance), fromJSON(t, &pb.Solution{}, sampleSolution))
	if err := json.Unmarshal([]byte(text), &collection); err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	for _, feature := range collection.Features {
		fmt.Fprintf(&got, "%s %s\n", feature.Properties.Kind, feature.Geometry.Coordinates)
	}
	const want = `depot [5.057,52.1]
visit [5.25,51.9]
visit [-5.5,52.229]
route [[5.057,52.1],[5.25,51.9],[-5.5,52.229],[5.057,52.1]]
visit [-5.5,52.229]
route [[5.057,52.1],[-5.5,52.229],[5.057,52.1]]
unserved [-5.5,52.229]
`
	if got.String() != want {
		t.Errorf("got:\n%s", &got)
	}
}

func TestAlignMeasuresWhatATerminalShows(t *testing.T) {
	got := strings.Join(Align("llr", [][]string{{"東京", "", "1"}, {"a\u202e", "", "22"}}), "\n")
	if want := "東京      1\na\\u202e  22"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestAPlanMayComposeItsAccentsDifferently(t *testing.T) {
	in := &pb.Instance{Customers: []*pb.Customer{{Id: "Caf\u00e9"}, {Id: "Noe\u0308l"}}}
	visits := mustReadPlan(t, "route,customer\n1,Cafe\u0301\n1,No\u00ebl\n", in).Solution.GetRoutes()[0].GetVisits()
	for i, customer := range in.GetCustomers() {
		if visits[i].GetCustomerId() != customer.GetId() {
			t.Errorf("got %+q, want %+q", visits[i].GetCustomerId(), customer.GetId())
		}
	}
}
