// Package wire converts between the API's protobuf messages and package vrp.
//
// Reading a request is also its validation: the error is an INVALID_ARGUMENT
// status that lists every bad field, and what is read without error is well
// formed as package vrp expects.
package wire

import (
	"fmt"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
)

const (
	maxListed = 100 // faults or causes in a status, until [FitTrailers] cuts it
	maxQuoted = 3   // faults that the status message repeats
)

// faultList collects the bad fields of a request. Its zero value is ready to use.
type faultList struct {
	listed []*errdetails.BadRequest_FieldViolation
	count  int
}

// add records that a field, given by its path in the request, is bad.
func (f *faultList) add(field, format string, args ...any) {
	f.count++
	if !f.full() {
		f.listed = append(f.listed, &errdetails.BadRequest_FieldViolation{Field: field, Description: fmt.Sprintf(format, args...)})
	}
}

func (f *faultList) full() bool { return len(f.listed) >= maxListed }

// err returns the faults as a status error, or nil if there are none.
func (f *faultList) err() error {
	if f.count == 0 {
		return nil
	}
	var quoted []string
	for _, fault := range f.listed[:min(maxQuoted, len(f.listed))] {
		quoted = append(quoted, fault.GetField()+": "+fault.GetDescription())
	}
	if more := f.count - len(quoted); more > 0 {
		quoted = append(quoted, fmt.Sprintf("and %d more", more))
	}
	return refusal{
		code: codes.InvalidArgument, message: strings.Join(quoted, "; "), faults: f.listed, unlisted: f.count - len(f.listed),
	}.status().Err()
}

// Invalid returns the status error for one bad field.
func Invalid(field, format string, args ...any) error {
	var list faultList
	list.add(field, format, args...)
	return list.err()
}

// FieldFault is a bad field, given by its path in the request.
type FieldFault struct{ Field, Description string }

// InvalidFields returns the status error for bad fields, or nil if there are none.
func InvalidFields(faults []FieldFault) error {
	var list faultList
	for _, fault := range faults {
		list.add(fault.Field, "%s", fault.Description)
	}
	return list.err()
}
