package jobs

import (
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// errUnsuited ends an attempt whose request asks for more than this worker has.
var errUnsuited = status.Error(codes.Unimplemented, "the job needs another worker")

// dropUnknown removes the fields and enum values that this release lacks, and reports
// whether there were any. A server drops those that it has ignored. So any that a
// worker finds are from a later release, and may be rules.
func dropUnknown(message protoreflect.Message) (found bool) {
	if found = len(message.GetUnknown()) > 0; found {
		message.SetUnknown(nil)
	}
	for field, value := range message.Range {
		switch enum := field.Enum(); {
		case field.IsMap(): // these hold only numbers and text
		case field.IsList():
			for i := 0; field.Message() != nil && i < value.List().Len(); i++ {
				found = dropUnknown(value.List().Get(i).Message()) || found
			}
		case field.Message() != nil:
			found = dropUnknown(value.Message()) || found
		case enum != nil && enum.Values().ByNumber(value.Enum()) == nil:
			message.Clear(field)
			found = true
		}
	}
	return found
}

// leave keeps this process from claiming the job again.
func (a *attempt) leave() error {
	a.log.Warn("left a job to a later release", "job", a.claimed.ID)
	a.table.mu.Lock()
	defer a.table.mu.Unlock()
	if e := a.table.entry(a.claimed.ID); e != nil {
		e.isLeft = true
	}
	return errUnsuited
}
