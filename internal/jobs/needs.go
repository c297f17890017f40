package jobs

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/wire"
)

// A job's needs are what a worker must have, beside the engine, to run it. Each
// field or enum value that the request uses and the first release lacked is one,
// under its name in the API, such as "Customer.skills". They are read off the
// request, so a field that is added later needs no change here. A road profile is
// a need too, until the job has its matrices.

const apiPackage = "splitroute.v1."

// firstRelease has the highest number that each message and enum of a request had
// in the first release. It never changes.
var firstRelease = map[protoreflect.Name]int32{
	"SolveRequest": 3, "Instance": 12, "Depot": 5, "Customer": 8, "VehicleType": 7,
	"Point": 2, "LatLng": 2, "TimeWindow": 2, "Matrix": 1, "Rounding": 3,
	"Solution": 6, "Route": 7, "Visit": 5, "Shortfall": 2,
	"SolveOptions": 9, "Engine": 2, "LkhOptions": 5, "SplitOptions": 4, "SplitRule": 7,
}

// workedOut are parts of a plan that a request may carry and that no worker reads.
var workedOut = []string{
	"Solution.unserved", "Solution.time_cost",
	"Route.breaks", "Route.loads", "Route.departure_time", "Route.end_depot_id", "Route.locked", "Route.return_polyline",
	"Visit.end_time", "Visit.polyline",
}

// needsOf returns the needs of a request, sorted.
func needsOf(request *pb.SolveRequest) []string {
	used := usage{}
	used.addMessage(request.ProtoReflect())
	var needs []string
	for part := range used {
		if !inFirstRelease(part) {
			needs = append(needs, needFor(part))
		}
	}
	if in := request.GetInstance(); wire.AwaitsRoads(in) {
		needs = append(needs, roadsNeed+in.GetRoads().GetProfile())
	}
	slices.Sort(needs)
	return needs
}

func needFor(part protoreflect.Descriptor) string {
	return strings.TrimPrefix(string(part.FullName()), apiPackage)
}

func inFirstRelease(part protoreflect.Descriptor) bool {
	highest, existed := firstRelease[part.Parent().Name()]
	switch part := part.(type) {
	case protoreflect.FieldDescriptor:
		return existed && int32(part.Number()) <= highest
	case protoreflect.EnumValueDescriptor:
		return existed && int32(part.Number()) <= highest
	}
	return false
}

func (w *worker) meets(need string) bool {
	if profile, isProfile := strings.CutPrefix(need, roadsNeed); isProfile {
		return slices.Contains(w.config.Roads.Names(), profile)
	}
	return understands(need)
}

// understands reports whether this release has the part of the API that a need names.
func understands(need string) bool {
	_, err := protoregistry.GlobalFiles.FindDescriptorByName(protoreflect.FullName(apiPackage + need))
	return err == nil
}

// usage is the set of fields and enum values that occur in a message.
type usage map[protoreflect.Descriptor]bool

func (u usage) addMessage(message protoreflect.Message) {
	if message.Descriptor().ParentFile().Package()+"." != apiPackage {
		return // protobuf's own types do not change
	}
	for field, value := range message.Range {
		if !u[field] && slices.Contains(workedOut, needFor(field)) {
			continue
		}
		u[field] = true
		switch {
		case field.IsMap():
			for _, entry := range value.Map().Range {
				u.addValue(field.MapValue(), entry)
			}
		case !field.IsList():
			u.addValue(field, value)
		case field.Message() != nil || field.Enum() != nil: // which spares a matrix
			for i := range value.List().Len() {
				u.addValue(field, value.List().Get(i))
			}
		}
	}
}

func (u usage) addValue(field protoreflect.FieldDescriptor, value protoreflect.Value) {
	if field.Message() != nil {
		u.addMessage(value.Message())
	} else if enum := field.Enum(); enum != nil {
		if known := enum.Values().ByNumber(value.Enum()); known != nil {
			u[known] = true
		}
	}
}
