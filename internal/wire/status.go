package wire

import (
	"encoding/base64"
	"errors"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/vrp"
)

// The reasons in the ErrorInfo of a FAILED_PRECONDITION.
const (
	// ReasonInfeasible has the metadata "customer_id", that of the first cause, unless
	// the fleet is at fault there.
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
		metadata := map[string]string{}
		if infeasible.Customer >= 0 {
			metadata["customer_id"] = in.Customers[infeasible.Customer].ID
		}
		return precondition(ReasonInfeasible, infeasible.Summary(fitsTrailers), metadata)
	}
	if unsupported, ok := errors.AsType[*vrp.UnsupportedError](err); ok {
		return precondition(ReasonUnsupported, err.Error(), map[string]string{"field": unsupported.Field})
	}
	if ended := status.FromContextError(err); ended.Code() != codes.Unknown {
		return ended.Err()
	}
	return status.Error(codes.Internal, strings.ToValidUTF8(err.Error(), "?"))
}

// fitsTrailers reports whether a message fits a status with an ErrorInfo. It
// travels twice: with each unusual byte as three, and in base64.
func fitsTrailers(_ int, message string) bool {
	const room = 7000
	size := len(message) + base64.RawStdEncoding.EncodedLen(len(message))
	for _, b := range []byte(message) {
		if b < ' ' || b > '~' || b == '%' {
			size += 2
		}
	}
	return size <= room
}

func precondition(reason, message string, metadata map[string]string) error {
	refusal, err := status.New(codes.FailedPrecondition, message).
		WithDetails(&errdetails.ErrorInfo{Reason: reason, Domain: "splitroute", Metadata: metadata})
	if err != nil {
		return err
	}
	return refusal.Err()
}
