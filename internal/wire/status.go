package wire

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"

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

// infeasibility names the first causes in the message, and lists them all as a detail.
func infeasibility(in *vrp.Instance, first *vrp.InfeasibleError) error {
	const roomForCount = 30
	r := refusal{
		code:    codes.FailedPrecondition,
		message: first.Summary(func(_ int, message string) bool { return escapedSize(message)+roomForCount <= maxMessageBytes }),
		info:    &errdetails.ErrorInfo{Reason: ReasonInfeasible, Domain: domain},
	}
	if first.Customer >= 0 {
		r.info.Metadata = map[string]string{"customer_id": in.Customers[first.Customer].ID}
	}
	for cause := first; cause != nil; cause = cause.Next {
		if len(r.causes) == maxListed {
			r.unlisted++
			continue
		}
		violation := &errdetails.PreconditionFailure_Violation{Type: ReasonInfeasible, Description: cause.Reason}
		if cause.Customer >= 0 {
			violation.Subject = fmt.Sprintf("instance.customers[%d]", cause.Customer)
		}
		r.causes = append(r.causes, violation)
	}
	return r.status().Err()
}

func precondition(reason, message string, metadata map[string]string) error {
	info := &errdetails.ErrorInfo{Reason: reason, Domain: domain, Metadata: metadata}
	return refusal{code: codes.FailedPrecondition, message: message, info: info}.status().Err()
}

// Exhausted returns the refusal of a call that is worth repeating after a wait.
func Exhausted(message string, wait time.Duration) error {
	retry := &errdetails.RetryInfo{RetryDelay: durationpb.New(wait)}
	return refusal{code: codes.ResourceExhausted, message: message, others: []protoadapt.MessageV1{retry}}.status().Err()
}
