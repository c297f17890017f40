package plan_test

import (
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/plan"
)

func TestPlansComeBackWhateverTheNames(t *testing.T) {
	for _, name := range []string{
		"plain", "=1+1", "'quoted", "007", "a,\"b\"\nc", "Müller; Söhne", "unserved", "Total", "#1", " padded ", "x: 1 - 2", "route",
		"Vehicle type", "Summary", "_x0041_", "1.50", "none", "a\x01b",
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
		for _, output := range []string{"json", "csv", "xlsx", "sol"} {
			filetest.WantEqual(t, filetest.MustReadPlan(t, filetest.Written(t, output, in, solution), in).Solution, solution)
		}
	}
}

func TestPlansFromElsewhere(t *testing.T) {
	in := filetest.MustRead(t, filetest.VRPLIB, format.Options{}).Instance
	want := filetest.FromJSON(t, &pb.Solution{}, `{"routes": [{"visits": [{"customerId": "3", "quantity": 25}, {"customerId": "2", "quantity": 7}]}]}`)
	for _, test := range []struct{ stated, text string }{
		{"41", "Route #1: 2 1 \nCost 41\n"},
		{"41", "Route 1: 0 - 2 ( 25 ) - 1 ( 7 ) - 0\n41\nIntel Core\n0.25\n"},
		{"", "TOUR_SECTION\n2\n1\n4\n3\n-1\nEOF\n"},
		{"", "Stop;Customer;Route;Quantity\n2;2;A;7,0\n1;3;A;25\n;2;unserved;1\n"},
		{"", "route,customer\n1,3\n1,2\n"},
		{"", `{"routes": [{"visits": [{"customerId": "3", "quantity": 25}, {"customerId": "2", "quantity": 7}]}]}`},
	} {
		plan := filetest.MustReadPlan(t, test.text, in)
		if filetest.WantEqual(t, plan.Solution, want); plan.StatedCost != test.stated || !plan.Agrees(41) {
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
		_, err := plan.Read(filetest.File(text), in, format.Options{})
		filetest.WantError(t, err, want)
	}
}

func TestStatedCostHoldsToItsLastDigit(t *testing.T) {
	for _, test := range []struct {
		stated string
		cost   float64
		want   bool
	}{{"555.43", 555.4302, true}, {"555.43", 555.44, false}, {"784", 784.4, true}, {"784.0", 784.4, false}, {"1e3", 1001, false}} {
		if got := (&plan.Plan{StatedCost: test.stated}).Agrees(test.cost); got != test.want {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

func TestAPlanMayComposeItsAccentsDifferently(t *testing.T) {
	in := &pb.Instance{Customers: []*pb.Customer{{Id: "Caf\u00e9"}, {Id: "Noe\u0308l"}}}
	visits := filetest.MustReadPlan(t, "route,customer\n1,Cafe\u0301\n1,No\u00ebl\n", in).Solution.GetRoutes()[0].GetVisits()
	for i, customer := range in.GetCustomers() {
		if visits[i].GetCustomerId() != customer.GetId() {
			t.Errorf("got %+q, want %+q", visits[i].GetCustomerId(), customer.GetId())
		}
	}
}

func FuzzPlan(f *testing.F) {
	in, solution := filetest.FromJSON(f, &pb.Instance{}, filetest.CSVInstance), filetest.FromJSON(f, &pb.Solution{}, filetest.Solution)
	for _, output := range []string{"json", "csv", "xlsx", "sol"} {
		f.Add(filetest.Written(f, output, in, solution))
	}
	f.Add("TOUR_SECTION\n1\n2\n4\n3\n-1\n")
	f.Add(`{"sequence":"1","incumbent":{"solution":{}}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if plan, err := plan.Read(filetest.File(text), in, format.Options{Limits: filetest.FuzzLimits}); err == nil && plan.Solution == nil {
			t.Error("there is neither a plan nor an error")
		}
	})
}
