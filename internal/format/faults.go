package format

import (
	"errors"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/internal/format/source"
)

// Faults returns a server's refusal of an instance as errors at their places in its files.
func Faults(from *Source, refusal *status.Status) (faults source.Errors) {
	for _, detail := range refusal.Details() {
		bad, _ := detail.(*errdetails.BadRequest)
		for _, violation := range bad.GetFieldViolations() {
			field := strings.TrimPrefix(violation.GetField(), "instance.")
			at, row, found := from.Find(field)
			if _, within, isPart := strings.Cut(field, "]."); found && isPart {
				field = within
			}
			faults = append(faults, at.At(row, "", source.Say("%s: %s", field, violation.GetDescription())))
		}
	}
	if faults == nil {
		return source.ErrorsOf(errors.New(refusal.Message()))
	}
	return faults
}
