package wire_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

func TestEveryFieldArrives(t *testing.T) {
	solve, err := wire.ReadSolve(parse(t, &pb.SolveRequest{}, `{"instance": {
		"name": "day", "speed": 2, "rounding": "ROUNDING_TRUNC1", "shortestPaths": true, "unit": 0.5, "unservedPenalty": 0,
		"depots": [{"id": "d"}, {"id": "e", "latLng": {"latitude": 1, "longitude": 2}, "window": {"start": 3}, "serviceTime": 4}],
		"customers": [{"id": "d", "demand": 2.5, "window": {"end": 9}, "serviceTime": 1, "maxVisits": 2, "minDelivery": 0.6}],
		"vehicleTypes": [{"id": "v", "capacity": 1.9, "count": 0, "fixedCost": 7, "openRoute": true, "maxDuration": 8, "depotId": "e"}],
		"costs": {"values": [0, 1, 2, 3, 0, "Infinity", 6, 7, 0]}},
		"options": {"timeLimit": "2s", "iterationLimit": 5, "stallLimit": "1s", "threads": 3, "seed": 0, "targetCost": 0}}`), defaults)
	if err != nil {
		t.Fatal(err)
	}
	inf := math.Inf(1)
	want := &vrp.Instance{
		Name: "day", Speed: 2, Rounding: vrp.Trunc1, Geometry: vrp.Sphere, Unit: 0.5, UnservedPenalty: new(0.0),
		Depots:       []vrp.Site{{ID: "d"}, {ID: "e", X: 2, Y: 1, Window: &vrp.Window{Start: 3, End: inf}, ServiceTime: 4}},
		Customers:    []vrp.Customer{{Site: vrp.Site{ID: "d", ServiceTime: 1}, Windows: []vrp.Window{{End: 9}}, Demand: 5, MaxVisits: 2, MinDelivery: 2}},
		VehicleTypes: []vrp.VehicleType{{ID: "v", Capacity: 3, Count: new(0), FixedCost: 7, OpenRoute: true, MaxDuration: new(8.0), Depot: 1}},
		Costs:        []float64{0, 1, 2, 3, 0, inf, 6, 7, 0},
	}
	if !reflect.DeepEqual(solve.Instance, want) || !solve.ShortestPaths {
		t.Errorf("got  %+v\nwant %+v", solve.Instance, want)
	}
	options := vrp.Options{TimeLimit: 2 * time.Second, IterationLimit: 5, StallLimit: time.Second, Threads: 3}
	if !reflect.DeepEqual(solve.Options, options) || solve.TargetCost == nil {
		t.Errorf("got %+v and target %v", solve.Options, solve.TargetCost)
	}
}

func TestDefaults(t *testing.T) {
	request := plain(t)
	request.Options = nil
	solve, err := wire.ReadSolve(request, defaults)
	if want := (vrp.Options{TimeLimit: 10 * time.Second, Threads: 1, Seed: 1}); err != nil || !reflect.DeepEqual(solve.Options, want) || solve.Cut != nil {
		t.Errorf("got %+v, %v", solve, err)
	}
}

// Whatever amount the server writes, it reads back as the same quantity.
func TestAmountsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, unit := range []float64{1, 25, 0.1, 0.001, 0.25, 2.5, 1.0 / 3, 1e-9} {
		request := plain(t)
		request.Instance.Unit, request.Instance.Customers = &unit, request.Instance.Customers[:1]
		for range 300 {
			quantity := 1 + random.Int64N(int64(math.Pow10(1+random.IntN(13))))
			amount := (&vrp.Instance{Unit: unit}).Amount(quantity)
			request.Instance.Customers[0].Demand, request.Instance.Customers[0].MinDelivery = amount, amount
			request.Instance.VehicleTypes[0].Capacity = amount
			solve, err := wire.ReadSolve(request, defaults)
			if err != nil {
				t.Fatalf("%d units of %v: %v", quantity, unit, err)
			}
			if c := solve.Instance.Customers[0]; c.Demand != quantity || c.MinDelivery != quantity || solve.Instance.MaxCapacity() != quantity {
				t.Fatalf("%d units of %v came back as %+v with a capacity of %d", quantity, unit, c, solve.Instance.MaxCapacity())
			}
		}
	}
}

func TestVerdict(t *testing.T) {
	const full = `{"visits": [{"customerId": "a", "quantity": 10}]}`
	const rest = `{"vehicleType": "van", "visits": [{"customerId": "a", "quantity": 5}, {"customerId": "b", "quantity": 5}]}`
	const written = `"vehicleType": "van", "depotId": "d", "endDepotId": "d", "load": 10, "distance": 10, "endTime": 10,
		"visits": [{"customerId": "a", "quantity": 10, "arrivalTime": 5, "startTime": 5, "endTime": 5, "distance": 5}]}`
	for plan, want := range map[string]string{
		`{"routes": [` + full + `,` + full + `,` + rest + `]}`: `{"solution": {"cost": 40, "travelCost": 40, "routes": [{"vehicle": 1, ` + written + `, {"vehicle": 2, ` + written + `,
			{"vehicle": 3, "vehicleType": "van", "depotId": "d", "endDepotId": "d", "load": 10, "distance": 20, "endTime": 20, "visits": [
				{"customerId": "a", "quantity": 5, "arrivalTime": 5, "startTime": 5, "endTime": 5, "distance": 5},
				{"customerId": "b", "quantity": 5, "arrivalTime": 10, "startTime": 10, "endTime": 10, "distance": 5}]}]}}`,
		`{"cost": 0, "routes": [` + full + `,` + full + `,` + rest + `]}`: `{"violation": {"rule": "cost", "message": "the plan claims to cost 0 but costs 40"}}`,
		`{"routes": [` + rest + `]}`:                                      `{"violation": {"rule": "demand", "customerId": "a", "message": "customer \"a\" gets 5 of its demand of 25"}}`,
		`{"routes": [{"visits": [{"customerId": "z", "quantity": 1}]}]}`: `{"violation":
			{"rule": "route", "routeIndex": 0, "customerId": "z", "message": "route 1: there is no customer \"z\""}}`,
		`{"routes": [` + full + `, {"vehicleType": "bus"}]}`: `{"violation":
			{"rule": "route", "routeIndex": 1, "message": "route 2: there is no vehicle type \"bus\""}}`,
	} {
		check, err := wire.ReadCheck(&pb.CheckRequest{Instance: plain(t).GetInstance(), Solution: parse(t, &pb.Solution{}, plan)}, defaults)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := check.Plan.Verdict(t.Context(), check.Instance); err != nil || !proto.Equal(got, parse(t, &pb.CheckResponse{}, want)) {
			t.Errorf("%s: got %v, %v", plan, got, err)
		}
	}
}

func TestTooManyPiecesNameTheRule(t *testing.T) {
	request := &pb.SplitRequest{Instance: plain(t).GetInstance(), Options: &pb.SplitOptions{Rule: pb.SplitRule_SPLIT_RULE_UNIT}}
	split, err := wire.ReadSplit(request, limits.WithDefaults(&pb.Limits{MaxPieces: 29}))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := split.Cut.Expand(split.Instance); faults(t, err)[0].GetField() != "options.rule" {
		t.Errorf("got %v", err)
	}
}

// FuzzReadSolve holds reading to its promise: what passes can be screened and cut.
func FuzzReadSolve(f *testing.F) {
	seed, _ := proto.Marshal(&pb.SolveRequest{
		Instance: &pb.Instance{
			Depots: []*pb.Depot{{Id: "d"}}, Customers: []*pb.Customer{{Id: "a", Demand: 7, MinDelivery: 2, Window: &pb.TimeWindow{End: new(5.0)}}},
			VehicleTypes: []*pb.VehicleType{{Capacity: 3, Count: new(int32(4))}}, Costs: &pb.Matrix{Values: []float64{0, 1, 2, 0}}, Unit: new(0.5),
		},
		Options: &pb.SolveOptions{Split: &pb.SplitOptions{Rule: pb.SplitRule_SPLIT_RULE_LOSSLESS, MaxTrucks: 2}},
		Initial: &pb.Solution{Routes: []*pb.Route{{Visits: []*pb.Visit{{CustomerId: "a", Quantity: 3}}}}},
	})
	f.Add(seed)
	f.Fuzz(func(t *testing.T, data []byte) {
		request := &pb.SolveRequest{}
		if proto.Unmarshal(data, request) != nil {
			return
		}
		solve, err := wire.ReadSolve(request, limits.WithDefaults(&pb.Limits{MaxPieces: 1000}))
		if err != nil {
			faults(t, err)
			return
		}
		_ = vrp.Screen(t.Context(), solve.Instance)
		if solve.Cut != nil {
			_, _ = solve.Cut.Expand(solve.Instance)
		}
		if solve.Initial != nil {
			if _, err := solve.Initial.Verdict(t.Context(), solve.Instance); err != nil {
				t.Error(err)
			}
		}
	})
}
