package wire_test

import (
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
)

var defaults = limits.WithDefaults(nil)

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatal(err)
	}
	return message
}

// plain returns a valid request with two customers.
func plain(t *testing.T) *pb.SolveRequest {
	return parse(t, &pb.SolveRequest{}, `{"instance": {
		"depots": [{"id": "d", "point": {}}],
		"customers": [{"id": "a", "point": {"x": 3, "y": 4}, "demand": 25}, {"id": "b", "point": {"x": 6, "y": 8}, "demand": 5}],
		"vehicleTypes": [{"id": "van", "capacity": 10}]}, "options": {}}`)
}

func faults(t *testing.T, err error) []*errdetails.BadRequest_FieldViolation {
	t.Helper()
	refusal := status.Convert(err)
	if refusal.Code() != codes.InvalidArgument || len(refusal.Details()) == 0 {
		t.Fatalf("got %v, want INVALID_ARGUMENT with details", err)
	}
	return refusal.Details()[0].(*errdetails.BadRequest).GetFieldViolations()
}
