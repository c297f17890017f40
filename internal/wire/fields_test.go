package wire_test

import (
	"reflect"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protopath"
	"google.golang.org/protobuf/reflect/protorange"
	"google.golang.org/protobuf/reflect/protoreflect"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// everything has each field of an instance, or else one that rules it out, which
// alternatives then has.
const everything = `{"name": "day", "speed": 2, "rounding": "ROUNDING_TRUNC1", "shortestPaths": true, "unit": 0.5,
	"unservedPenalty": 3, "clockTimes": true, "now": 4,
	"depots": [{"id": "d", "point": {"x": 1, "y": 2}, "window": {"start": 1, "end": 900}, "serviceTime": 1, "loadingTime": 2, "loadingTimePerAmount": 3},
		{"id": "e", "point": {"x": 3, "y": 3}}],
	"customers": [{"id": "a", "point": {"x": 3, "y": 4}, "demand": 5, "window": {"end": 800}, "serviceTime": 1, "maxVisits": 2, "minDelivery": 1,
		"name": "Shop", "details": {"phone": "1"}, "site": "s", "releaseTime": 2, "serviceTimePerAmount": 3, "loads": {"kg": 9}, "skills": ["cold"], "unservedPenalty": 8},
		{"id": "b", "point": {"x": 5, "y": 6}, "windows": [{"start": 1, "end": 2}]}],
	"vehicleTypes": [{"id": "v", "capacity": 9, "count": 2, "fixedCost": 7, "maxDuration": 800, "depotId": "e", "maxTrips": 3,
		"shift": {"start": 1, "end": 900}, "breaks": [{"window": {"start": 500, "end": 600}, "duration": 5}], "loadLimits": {"kg": 99}, "skills": ["cold"],
		"costPerDistance": 2, "costPerTime": 3, "speedFactor": 4, "maxDistance": 500, "maxStops": 6, "endDepotId": "d"},
		{"id": "w", "capacity": 1, "openRoute": true}],
	"lockedRoutes": [{"vehicleType": "v", "vehicle": 1, "startTime": 3, "visits": [{"customerId": "a", "quantity": 2}]}]}`

const alternatives = `{"depots": [{"id": "d", "latLng": {"latitude": 1, "longitude": 2}}], "customers": [{"id": "a", "latLng": {"latitude": 3, "longitude": 4}}],
	"vehicleTypes": [{"capacity": 1}], "costs": {"values": [0, 1, 2, 0]}, "travelTimes": {"values": [0, 3, 4, 0]}}`

// readElsewhere are the fields that do not reach the model.
var readElsewhere = []protoreflect.Name{
	"roads", // the server turns it into matrices first
	// A locked route may be copied from a response, which works these out.
	"Route.depot_id", "Route.load", "Route.distance", "Route.end_time", "Route.breaks", "Route.loads",
	"Route.departure_time", "Route.end_depot_id", "Route.locked", "Route.return_polyline",
	"Visit.arrival_time", "Visit.start_time", "Visit.distance", "Visit.end_time", "Visit.polyline",
}

// A field arrives if the instance reads differently without it.
func TestEveryFieldOfAnInstanceIsRead(t *testing.T) {
	arrives := map[protoreflect.FullName]bool{}
	for _, text := range []string{everything, alternatives} {
		in := parse(t, &pb.Instance{}, text)
		whole, err := wire.ReadInstance(proto.CloneOf(in), defaults)
		if err != nil {
			t.Fatal(err)
		}
		err = protorange.Range(in.ProtoReflect(), func(path protopath.Values) error {
			if last := path.Index(-1); last.Step.Kind() == protopath.FieldAccessStep {
				message, field := path.Index(-2).Value.Message(), last.Step.FieldDescriptor()
				saved := proto.Clone(message.Interface())
				message.Clear(field)
				without, err := wire.ReadInstance(proto.CloneOf(in), defaults)
				arrives[field.FullName()] = arrives[field.FullName()] || err != nil || !reflect.DeepEqual(without, whole)
				if field.IsList() || field.IsMap() { // the value was a view of the field
					last.Value = saved.ProtoReflect().Get(field)
				}
				message.Set(field, last.Value)
			}
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	var walk func(protoreflect.MessageDescriptor)
	walk = func(message protoreflect.MessageDescriptor) {
		for i := range message.Fields().Len() {
			field := message.Fields().Get(i)
			if slices.Contains(readElsewhere, field.Name()) || slices.Contains(readElsewhere, message.Name()+"."+field.Name()) {
				continue
			}
			if !arrives[field.FullName()] {
				t.Errorf("%s is not read, or is missing from this test's instances", field.FullName())
			}
			if field.Message() != nil && !field.IsMap() {
				walk(field.Message())
			}
		}
	}
	walk((&pb.Instance{}).ProtoReflect().Descriptor())
}
