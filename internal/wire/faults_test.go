package wire_test

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

func wantFault(t *testing.T, request *pb.SolveRequest, within *pb.Limits, field, says string) {
	t.Helper()
	_, err := wire.ReadSolve(request, within)
	if got := faults(t, err); len(got) != 1 || got[0].GetField() != field || !strings.Contains(got[0].GetDescription(), says) {
		t.Errorf("got %v, want only %s, saying %q", got, field, says)
	}
}

func TestBadInstance(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	square := func(cell int, value float64) *pb.Matrix {
		m := &pb.Matrix{Values: make([]float64, 9)}
		m.Values[cell] = value
		return m
	}
	type in = *pb.Instance
	for _, c := range []struct {
		field, says string
		spoil       func(in)
	}{
		{"depots", "at least one", func(m in) { m.Depots = nil }},
		{"vehicle_types", "at least one", func(m in) { m.VehicleTypes = nil }},
		{"name", "above the limit", func(m in) { m.Name = strings.Repeat("n", 257) }},
		{"customers[1].id", `"a" is already`, func(m in) { m.Customers[1].Id = "a" }},
		{"customers[1].id", "required", func(m in) { m.Customers[1].Id = "" }},
		{"customers[1].id", "above the limit", func(m in) { m.Customers[1].Id = strings.Repeat("n", 257) }},
		{"customers[0].demand", "finite", func(m in) { m.Customers[0].Demand = nan }},
		{"customers[0].demand", "finite", func(m in) { m.Customers[0].Demand = inf }},
		{"customers[0].demand", "negative", func(m in) { m.Customers[0].Demand = -1 }},
		{"customers[0].demand", "`unit`", func(m in) { m.Customers[0].Demand = 0.3 }},
		{"customers[0].demand", "`unit`", func(m in) { m.Customers[0].Demand = 1e-12 }},
		{"customers[0].demand", "`unit`", func(m in) { m.Customers[0].Demand = 1e12 + 0.5 }},
		{"customers[0].demand", "too large", func(m in) { m.Customers[0].Demand = 1e19 }},
		{"customers[0].demand", "too large", func(m in) { m.Customers[0].Demand, m.Unit = 1e12, new(0.001) }},
		{"customers[0].max_visits", "negative", func(m in) { m.Customers[0].MaxVisits = -1 }},
		{"customers[0].min_delivery", "finite", func(m in) { m.Customers[0].MinDelivery = nan }},
		{"customers[0].service_time", "negative", func(m in) { m.Customers[0].ServiceTime = -1 }},
		{"customers[0].point.x", "1e+300", func(m in) { m.Customers[0].GetPoint().X = 1e300 }},
		{"customers[0].location", "`costs`", func(m in) { m.Customers[0].Location = nil }},
		{"customers[1].lat_lng", "all `point` or all", func(m in) { m.Customers[1].Location = &pb.Customer_LatLng{LatLng: &pb.LatLng{}} }},
		{"depots[0].lat_lng.latitude", "-90 to 90", func(m in) {
			m.Customers, m.Depots[0].Location = nil, &pb.Depot_LatLng{LatLng: &pb.LatLng{Latitude: 91}}
		}},
		{"customers[0].window.end", "before it starts", func(m in) { m.Customers[0].Window = &pb.TimeWindow{Start: 5, End: new(0.0)} }},
		{"depots[0].window.end", "finite", func(m in) { m.Depots[0].Window = &pb.TimeWindow{Start: 5, End: &nan} }},
		{"vehicle_types[0].capacity", "at least one `unit`", func(m in) { m.VehicleTypes[0].Capacity = 0.9 }},
		{"vehicle_types[0].capacity", "negative", func(m in) { m.VehicleTypes[0].Capacity = -3 }},
		{"vehicle_types[0].count", "negative", func(m in) { m.VehicleTypes[0].Count = new(int32(-1)) }},
		{"vehicle_types[0].fixed_cost", "finite", func(m in) { m.VehicleTypes[0].FixedCost = inf }},
		{"vehicle_types[0].max_duration", "negative", func(m in) { m.VehicleTypes[0].MaxDuration = new(-1.0) }},
		{"vehicle_types[0].depot_id", `no depot "x"`, func(m in) { m.VehicleTypes[0].DepotId = "x" }},
		{"vehicle_types[1].id", "required", func(m in) { m.VehicleTypes = append(m.VehicleTypes, &pb.VehicleType{Capacity: 1}) }},
		{"costs.values", "need 9", func(m in) { m.Costs = &pb.Matrix{} }},
		{"costs.values[5]", "row 1, column 2", func(m in) { m.Costs = square(5, nan) }},
		{"travel_times.values[1]", "Infinity", func(m in) { m.TravelTimes = square(1, math.MaxFloat64) }},
		{"speed", "`travel_times`", func(m in) { m.TravelTimes, m.Speed = square(0, 0), new(2.0) }},
		{"speed", "above 0", func(m in) { m.Speed = new(0.0) }},
		{"unit", "finite", func(m in) { m.Unit = &nan }},
		{"unserved_penalty", "negative", func(m in) { m.UnservedPenalty = new(-1.0) }},
		{"rounding", "not a known Rounding", func(m in) { m.Rounding = 9 }},
		{"customers", "100001 vehicles", func(m in) { m.Customers[0].Demand = 1e6 }},
		{"customers[1]", "field number 99", func(m in) {
			m.Customers[1].ProtoReflect().SetUnknown(append(protowire.AppendTag(nil, 99, protowire.VarintType), 1))
		}},
		{"customers", "total demand is above", func(m in) {
			for i := range 10_000 {
				m.Customers = append(m.Customers, &pb.Customer{Id: time.Duration(i).String(), Location: m.Customers[0].Location, Demand: 1e15})
			}
		}},
	} {
		t.Run(c.field, func(t *testing.T) {
			request := plain(t)
			c.spoil(request.Instance)
			wantFault(t, request, defaults, "instance."+c.field, c.says)
		})
	}
}

func TestBadOptions(t *testing.T) {
	for _, c := range []struct{ field, says, options string }{
		{"time_limit", "above 0", `{"timeLimit": "0s"}`},
		{"time_limit", "limit of 1h", `{"timeLimit": "3601s"}`},
		{"time_limit", "limit of 1h", `{"timeLimit": "315576000000s"}`},
		{"stall_limit", "above 0", `{"stallLimit": "-1s"}`},
		{"iteration_limit", "negative", `{"iterationLimit": -1}`},
		{"target_cost", "finite", `{"targetCost": "NaN"}`},
		{"threads", "negative", `{"threads": -1}`},
		{"threads", "limit of 64", `{"threads": 65}`},
		{"engine", "not a known Engine", `{"engine": 7}`},
		{"split.rule", "not a known SplitRule", `{"split": {"rule": 70}}`},
		{"split.max_trucks", "lossless", `{"split": {"maxTrucks": 3}}`},
		{"split.max_trucks", "lossless", `{"split": {"rule": "SPLIT_RULE_COINS_20", "maxTrucks": 3}}`},
		{"split.threshold", "named", `{"split": {"threshold": 0.5}}`},
		{"split.threshold", "0 to 1", `{"split": {"rule": "SPLIT_RULE_UNIT", "threshold": 2}}`},
		{"split.threshold", "no use", `{"split": {"rule": "SPLIT_RULE_NONE", "threshold": 0.5}}`},
		{"split.piece_budget", "only to", `{"split": {"pieceBudget": 5}}`},
		{"split.piece_budget", "above 0", `{"split": {"rule": "SPLIT_RULE_BUDGET"}}`},
		{"lkh", "named", `{"lkh": {"runs": 2}}`},
		{"lkh.runs", "negative", `{"lkh": {"runs": -2}, "split": {"rule": "SPLIT_RULE_UNIT"}}`},
	} {
		t.Run(c.field, func(t *testing.T) {
			request := plain(t)
			parse(t, request.Options, c.options)
			wantFault(t, request, defaults, "options."+c.field, c.says)
		})
	}
}

func TestLimits(t *testing.T) {
	wantFault(t, &pb.SolveRequest{}, defaults, "instance", "required")
	wantFault(t, plain(t), limits.WithDefaults(&pb.Limits{MaxCustomers: 1}), "instance.customers", "limit of 1")
	wantFault(t, plain(t), limits.WithDefaults(&pb.Limits{MaxRoutes: 2}), "instance.customers", "limit of 2 routes")

	request, small := plain(t), limits.WithDefaults(&pb.Limits{MaxMatrixLocations: 2, MaxRoutes: 3, MaxTimeLimit: durationpb.New(time.Second)})
	if solve, err := wire.ReadSolve(request, small); err != nil || solve.Options.TimeLimit != time.Second {
		t.Errorf("got %v, %v; want coordinates to pass, and the default time cut to the limit", solve, err)
	}
	request.Initial = &pb.Solution{Routes: make([]*pb.Route, 4)}
	wantFault(t, request, small, "initial.routes", "limit of 3")
	request.Initial, request.Instance.ShortestPaths = nil, true
	wantFault(t, request, small, "instance.shortest_paths", "limited to 2 locations")
}

func TestEveryBadFieldIsListed(t *testing.T) {
	request := plain(t)
	request.Instance.Customers[0].Demand = -1
	request.Instance.Customers[1].ServiceTime = -1
	request.Options.Threads = -1
	request.Initial = parse(t, &pb.Solution{}, `{"routes": [{"visits": [{"customerId": "a", "quantity": 0.5}]}]}`)
	_, err := wire.ReadSolve(request, defaults)
	var fields []string
	for _, fault := range faults(t, err) {
		fields = append(fields, fault.GetField())
	}
	want := []string{"instance.customers[0].demand", "instance.customers[1].service_time", "options.threads", "initial.routes[0].visits[0].quantity"}
	if !slices.Equal(fields, want) {
		t.Errorf("got %q, want %q", fields, want)
	}
}

func TestManyFaultsFitInTrailers(t *testing.T) {
	request := plain(t)
	for range 1000 {
		request.Instance.Customers = append(request.Instance.Customers, &pb.Customer{Id: strings.Repeat("\x00", 256), Location: request.Instance.Customers[0].Location})
	}
	_, err := wire.ReadSolve(request, defaults)
	if message := wantFit(t, err, 999).Message(); !strings.HasSuffix(message, "and 996 more") {
		t.Errorf("got the message %s", message)
	}
}
