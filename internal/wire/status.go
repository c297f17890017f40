package wire

import (
	"encoding/base64"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"

	"github.com/splitroute/splitroute/vrp"
)

// The reasons in the ErrorInfo of a FAILED_PRECONDITION.
const (
	// ReasonInfeasible has the metadata "customer_id", that of the first cause, unless
	// the fleet is at fault there. A PreconditionFailure lists the causes.
	ReasonInfeasible = "INFEASIBLE"
	// ReasonEngineUnavailable has no metadata.
	ReasonEngineUnavailable = "ENGINE_UNAVAILABLE"
	// ReasonUnsupported has the metadata "field".
	ReasonUnsupported = "UNSUPPORTED"
)

// Unavailable returns the status error for an engine that cannot be used.
func Unavailable(why string) error { return precondition(ReasonEngineUnavailable, why, nil) }

// Status turns an error about an instance into a status error. One that it does
// not know is INTERNAL.
func Status(in *vrp.Instance, err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	}
	if infeasible, ok := errors.AsType[*vrp.InfeasibleError](err); ok {
		return infeasibility(in, infeasible)
	}
	if unsupported, ok := errors.AsType[*vrp.UnsupportedError](err); ok {
		return precondition(ReasonUnsupported, err.Error(), map[string]string{"field": unsupported.Field})
	}
	if ended := status.FromContextError(err); ended.Code() != codes.Unknown {
		return ended.Err()
	}
	return status.Error(codes.Internal, strings.ToValidUTF8(err.Error(), "?"))
}

// infeasibility lists as many causes as fit a status, in its message and as a detail.
func infeasibility(in *vrp.Instance, first *vrp.InfeasibleError) error {
	named := 1
	message := first.Summary(func(causes int, message string) bool {
		fits := fitsTrailers(causes, message)
		if fits {
			named = causes
		}
		return fits
	})
	metadata, listed, count := map[string]string{}, &errdetails.PreconditionFailure{}, 0
	for cause := first; cause != nil; cause = cause.Next {
		if count++; count > named {
			continue
		}
		violation := &errdetails.PreconditionFailure_Violation{Type: ReasonInfeasible, Description: cause.Reason}
		if cause.Customer >= 0 {
			violation.Subject = fmt.Sprintf("instance.customers[%d]", cause.Customer)
		}
		listed.Violations = append(listed.Violations, violation)
	}
	if first.Customer >= 0 {
		metadata["customer_id"] = in.Customers[first.Customer].ID
	}
	if count > named {
		metadata[unlistedKey] = strconv.Itoa(count - named)
	}
	return precondition(ReasonInfeasible, message, metadata, listed)
}

// unlistedKey is the metadata that counts the faults or causes for which a status has no room.
const unlistedKey = "unlisted"

// fitsTrailers reports whether a message fits a status with its details. It travels
// with each unusual byte as three, and twice more in base64.
func fitsTrailers(causes int, message string) bool {
	const room, framing = 7000, 45
	size := len(message) + base64.RawStdEncoding.EncodedLen(2*len(message)+causes*framing)
	for _, b := range []byte(message) {
		if b < ' ' || b > '~' || b == '%' {
			size += 2
		}
	}
	return size <= room
}

func precondition(reason, message string, metadata map[string]string, more ...protoadapt.MessageV1) error {
	info := &errdetails.ErrorInfo{Reason: reason, Domain: "splitroute", Metadata: metadata}
	refusal, err := status.New(codes.FailedPrecondition, message).WithDetails(append([]protoadapt.MessageV1{info}, more...)...)
	if err != nil {
		return err
	}
	return refusal.Err()
}
