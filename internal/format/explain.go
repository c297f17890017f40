package format

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
)

// Explain words a server's refusal of the instance with the lines of its files.
// Keys, which may be nil, gives the option for each field of a request's options.
func Explain(from *Source, refusal *status.Status, keys map[string]string, naming source.Naming) string {
	if causes := Detail[*errdetails.PreconditionFailure](refusal).GetViolations(); len(causes) > 0 {
		return listCauses(from, causes, unlisted(refusal)).In(naming)
	}
	return faultsOf(from, refusal, keys).In(naming)
}

// Faults returns a server's refusal of an instance as errors at their places in its files.
func Faults(from *Source, refusal *status.Status) source.Errors { return faultsOf(from, refusal, nil) }

func faultsOf(from *Source, refusal *status.Status, keys map[string]string) (faults source.Errors) {
	for _, violation := range Detail[*errdetails.BadRequest](refusal).GetFieldViolations() {
		path, description := violation.GetField(), violation.GetDescription()
		if twin := twinOf(from.Instance, path); from.Locate(twin) != "" {
			description = strings.Replace(description, twin, from.Locate(twin), 1)
		}
		at, row, found := from.Find(path)
		cause := source.Say("%s: %s", strings.TrimPrefix(path, "instance."), description)
		if key := keys[path[strings.LastIndex(path, ".")+1:]]; key != "" && strings.HasPrefix(path, "options.") {
			cause = source.Say("%s: %s", source.Option(key), description)
		} else if _, within, isPart := strings.Cut(path, "]."); found && isPart {
			cause = source.Say("%s: %s", within, description)
		} else if found {
			cause = source.Say("%s", description)
		}
		faults = append(faults, at.At(row, "", cause))
	}
	if faults == nil {
		return source.ErrorsOf(errors.New(refusal.Message()))
	}
	if more := unlisted(refusal); more != "" {
		faults = append(faults, &source.Error{Cause: source.Say("%s", more)})
	}
	return faults
}

// twinOf returns the path of the first element that has the same id as the one at a path, or "".
func twinOf(in *pb.Instance, path string) string {
	return cmp.Or(twinIn(in.GetDepots(), "depots", path), twinIn(in.GetCustomers(), "customers", path),
		twinIn(in.GetVehicleTypes(), "vehicle_types", path))
}

func twinIn[T interface{ GetId() string }](list []T, name, path string) string {
	var index int
	if _, err := fmt.Sscanf(path, "instance."+name+"[%d].id", &index); err != nil || index < 0 || index >= len(list) {
		return ""
	}
	return fmt.Sprintf("instance.%s[%d]", name, slices.IndexFunc(list, func(item T) bool { return item.GetId() == list[index].GetId() }))
}

// listCauses gives each cause of infeasibility a line, with the place of its customer.
func listCauses(from *Source, causes []*errdetails.PreconditionFailure_Violation, more string) source.Message {
	var lines []string
	blamesFleet := false
	for _, cause := range causes {
		line := cause.GetDescription()
		if place := from.Locate(cause.GetSubject()); place != "" {
			line += " (" + place + ")"
		}
		lines, blamesFleet = append(lines, line), blamesFleet || cause.GetSubject() == ""
	}
	if more != "" {
		lines = append(lines, more)
	}
	message := "infeasible: " + lines[0]
	if len(lines) > 1 {
		message = "infeasible, for several reasons:\n  " + strings.Join(lines, "\n  ")
	}
	if blamesFleet && len(from.Instance.GetVehicleTypes()) == 1 && len(from.Instance.GetLockedRoutes()) == 0 {
		return source.Say("%s\n%s changes the number of vehicles, and %s that of their trips.",
			message, source.Vehicles.As("N|min|unlimited"), source.MaxTrips.As("N|unlimited"))
	}
	if blamesFleet && !slices.ContainsFunc(from.Instance.GetVehicleTypes(), func(v *pb.VehicleType) bool { return v.MaxTrips != nil }) {
		return source.Say("%s\nEach vehicle makes one trip; %s lets them reload.", message, source.MaxTrips.As("N|unlimited"))
	}
	return source.Say("%s", message)
}

// unlisted says how many faults or causes a refusal had no room for, or is "".
func unlisted(refusal *status.Status) string {
	if count := Detail[*errdetails.ErrorInfo](refusal).GetMetadata()["unlisted"]; count != "" {
		return "and " + count + " more"
	}
	return ""
}

// Detail returns a refusal's detail of one type, or nil.
func Detail[T any](refusal *status.Status) (none T) {
	for _, candidate := range refusal.Details() {
		if found, ok := candidate.(T); ok {
			return found
		}
	}
	return none
}
