package wire_test

import (
	"slices"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

func TestANullIsRefusedWhereItWouldBeReadAsZero(t *testing.T) {
	for body, want := range map[string][]string{
		`{"instance": {"customers": [{}, {"demand" : null , "point": {"x": null, "y": 1}}]}}`: {"instance.customers[1].point.x", "instance.customers[1].demand"},
		`{"instance": {"vehicle_types": [{"fixed_cost": null, "maxStops": null}]}}`:           {"instance.vehicle_types[0].fixed_cost", "instance.vehicle_types[0].max_stops"},
		`{"instance": {"costs": {"values": [0, null]}}}`:                                      {"instance.costs.values[1]"},
		`{"instance": {"customers": [{"loads": {"kg": null}}]}}`:                              {`instance.customers[0].loads["kg"]`},
		`{"options": {"iterationLimit": null, "timeLimit": null, "seed": null}}`:              {"options.iteration_limit"},
		`{"instance": {"name": null, "depots": null, "costs": null, "speed": null}}`:          nil,
		`{"instance": {"customers": [{"id": "null", "demand": "null", "window": null}]}}`:     nil,
		`{"instance": {"customers": {"demand": null}}}`:                                       nil,
		`{"instance": null`: nil,
	} {
		var got []string
		for _, detail := range status.Convert(wire.RefuseNulls([]byte(body), (&pb.SolveRequest{}).ProtoReflect().Descriptor())).Details() {
			for _, fault := range detail.(*errdetails.BadRequest).GetFieldViolations() {
				got = append(got, fault.GetField())
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}
