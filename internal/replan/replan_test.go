package replan_test

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/replan"
)

// morning has one van, which brings a and b their orders from 0 to 40, and c its
// own from 50 to 70.
const morning = `{"routes": [
	{"vehicle": 1, "departureTime": 5, "endTime": 40, "visits": [{"customerId": "a", "quantity": 4, "endTime": 15}, {"customerId": "b", "quantity": 6, "endTime": 30}]},
	{"vehicle": 1, "startTime": 50, "departureTime": 55, "endTime": 70, "visits": [{"customerId": "c", "quantity": 3, "endTime": 65}]}]}`

const today = `{"depots": [{"id": "d"}], "vehicleTypes": [{"id": "van", "capacity": 10}],
	"customers": [{"id": "a", "demand": 4}, {"id": "b", "demand": 6, "loads": {"kg": 60}}, {"id": "c", "demand": 3}]}`

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatal(err)
	}
	return message
}

// gist writes the locked routes and the demands, as in "1@0 a:4 b:6 | a4 b6".
func gist(in *pb.Instance) string {
	var words []string
	for _, route := range in.GetLockedRoutes() {
		words = append(words, fmt.Sprintf("%d@%v", route.GetVehicle(), route.GetStartTime()))
		for _, visit := range route.GetVisits() {
			words = append(words, fmt.Sprintf("%s:%v", visit.GetCustomerId(), visit.GetQuantity()))
		}
	}
	words = append(words, "|")
	for _, c := range in.GetCustomers() {
		words = append(words, fmt.Sprint(c.GetId(), c.GetDemand()))
	}
	return strings.Join(words, " ")
}

func TestLock(t *testing.T) {
	type change = func(*pb.Instance, *pb.Solution)
	wants := func(customer int, demand float64) change {
		return func(in *pb.Instance, _ *pb.Solution) { in.Customers[customer].Demand = demand }
	}
	gone := func(customer int) change {
		return func(in *pb.Instance, _ *pb.Solution) {
			in.Customers = append(in.Customers[:customer], in.Customers[customer+1:]...)
		}
	}
	both := func(a, b change) change { return func(in *pb.Instance, p *pb.Solution) { a(in, p); b(in, p) } }
	for name, c := range map[string]struct {
		now        float64
		change     change
		want, says string // want is empty for an error
	}{
		"a trip that starts now is free": {50, wants(2, 0), "1@0 a:4 b:6 | a4 b6 c0", "1 of the plan's 2 trips"},
		"a trip that is loading is not":  {51, wants(0, 9), "1@0 a:4 b:6 1@50 c:3 | a9 b6 c3", "2 of the plan's 2 trips"},
		"reduced ahead of the vehicle":   {15, wants(1, 2), "1@0 a:4 b:2 | a4 b2 c3", "delivers 2 there and keeps 4 on board"},
		"cancelled ahead of the vehicle": {15, wants(1, 0), "1@0 a:4 | a4 b0 c3", "keeps 6 on board"},
		"gone ahead of the vehicle":      {15, gone(1), "1@0 a:4 | a4 c3", `"b" is not in the instance, and is skipped`},
		"reduced too late":               {16, wants(1, 2), "1@0 a:4 b:6 | a4 b6 c3", "fetch 4 back"},
		"a whole trip is cancelled":      {51, wants(2, 0), "1@0 a:4 b:6 1@50 c:3 | a4 b6 c3", "fetch 3 back"},
		"gone while on the way there":    {16, gone(1), "", `customer "b" is not in the instance, but vehicle 1 started a trip at 0`},
		"gone after its trip":            {40, gone(1), "1@0 a:4 | a4 c3", "leave out the 6 that it got"},
		"gone with its whole trip":       {80, gone(2), "", "with a demand of 0"},
		"gone, but its distance counts": {40, both(gone(1), func(in *pb.Instance, _ *pb.Solution) { in.VehicleTypes[0].MaxDistance = new(9.0) }),
			"", `"b" is not in the instance`},
		"loading it took time": {15, both(wants(1, 2), func(in *pb.Instance, _ *pb.Solution) { in.Depots[0].LoadingTimePerAmount = 1 }),
			"1@0 a:4 b:6 | a4 b6 c3", "fetch 4 back"},
		"no numbers": {60, func(_ *pb.Instance, p *pb.Solution) { p.Routes[0].Vehicle = 0 },
			"2@0 a:4 b:6 1@50 c:3 | a4 b6 c3", "without a vehicle number"},
		"locked already": {60, func(in *pb.Instance, p *pb.Solution) { in.LockedRoutes = []*pb.Route{proto.CloneOf(p.Routes[0])} },
			"1@0 a:4 b:6 1@50 c:3 | a4 b6 c3", "2 of the plan's 2 trips"},
		"locked otherwise": {60, func(in *pb.Instance, _ *pb.Solution) { in.LockedRoutes = []*pb.Route{{Vehicle: 1}} },
			"", "locks another trip"},
		"counted in another measure": {60, func(in *pb.Instance, _ *pb.Solution) {
			for _, c := range in.GetCustomers() {
				c.Demand, c.Loads = 100*c.GetDemand(), map[string]float64{"pallets": c.GetDemand()}
			}
		}, "", `quantities are in "pallets"`},
		"a load that equals the demand": {60, func(in *pb.Instance, _ *pb.Solution) {
			for _, c := range in.GetCustomers() {
				c.Loads = map[string]float64{"crates": c.GetDemand()}
			}
		}, "1@0 a:4 b:6 1@50 c:3 | a4 b6 c3", "2 of the plan's 2 trips"},
		"an unknown type": {60, func(_ *pb.Instance, p *pb.Solution) { p.Routes[0].VehicleType = "bus" }, "", `no vehicle type "bus"`},
	} {
		in, plan := parse(t, &pb.Instance{}, today), parse(t, &pb.Solution{}, morning)
		in.Now = c.now
		c.change(in, plan)
		notes, err := replan.Lock(in, plan)
		if said := fmt.Sprint(notes, err); !strings.Contains(said, c.says) || (err != nil) != (c.want == "") || err == nil && gist(in) != c.want {
			t.Errorf("%s: got %s and %s", name, gist(in), said)
		}
	}
}

func TestAnOrderThatIsRaisedKeepsItsWeightForEachUnit(t *testing.T) {
	in := parse(t, &pb.Instance{}, today)
	in.Now, in.Unit, in.Customers[1].Demand, in.Customers[1].Loads["kg"] = 45, new(0.1), 1.5, 15
	if _, err := replan.Lock(in, parse(t, &pb.Solution{}, morning)); err != nil || in.Customers[1].GetDemand() != 6 || in.Customers[1].GetLoads()["kg"] != 60 {
		t.Errorf("got %v, %v", in.Customers[1], err)
	}
}

func TestACancelledOrderLosesItsLoads(t *testing.T) {
	for _, plan := range []string{morning, "{}"} {
		for _, now := range []float64{0, 15, 45} {
			in := parse(t, &pb.Instance{}, today)
			in.Now, in.Customers[1].Demand = now, 0
			notes, err := replan.Lock(in, parse(t, &pb.Solution{}, plan))
			if err != nil || len(in.Customers[1].GetLoads()) > 0 || !strings.Contains(fmt.Sprint(notes), `loads of customer "b" are not counted`) {
				t.Errorf("at %v: got %v, %q, %v", now, in.Customers[1], notes, err)
			}
		}
	}
}
