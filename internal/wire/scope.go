package wire

import (
	"fmt"
	"math"
	"strings"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// largest bounds every number, so that whole ones stay exact and no sum or
// product of them overflows.
const largest = 1e15

// scope is one message within a request.
type scope struct {
	faults *faultList
	path   string
}

func (s scope) field(name string) string {
	return strings.Trim(s.path+"."+name, ".")
}

func (s scope) fault(name, format string, args ...any) {
	s.faults.add(s.field(name), format, args...)
}

func (s scope) in(name string) scope { return scope{s.faults, s.field(name)} }

func (s scope) at(name string, i int) scope { return s.in(fmt.Sprintf("%s[%d]", name, i)) }

// known refuses fields from a newer API, one of which may be a constraint.
func (s scope) known(message proto.Message) {
	if unknown := message.ProtoReflect().GetUnknown(); len(unknown) > 0 {
		number, _, _ := protowire.ConsumeTag(unknown)
		s.fault("", "has a field number %d, which this server does not know", number)
	}
}

// between returns value if it lies from low to high, and else low.
func (s scope) between(name string, value, low, high float64) float64 {
	switch {
	case math.IsNaN(value) || math.IsInf(value, 0):
		s.fault(name, "must be a finite number, not %v", value)
	case value < 0 && low == 0:
		s.fault(name, "must not be negative, but is %v", value)
	case value < low || value > high:
		s.fault(name, "must be from %v to %v, not %v", low, high, value)
	default:
		return value
	}
	return low
}

func (s scope) number(name string, value float64) float64 {
	return s.between(name, value, 0, largest)
}

func (s scope) optionalNumber(name string, value *float64) *float64 {
	if value == nil {
		return nil
	}
	return new(s.number(name, *value))
}

// scale reads a number that others are divided by, and which is 1 if absent or bad.
func (s scope) scale(name string, value *float64) float64 {
	if value == nil {
		return 1
	}
	if *value <= 0 {
		s.fault(name, "must be above 0, not %v", *value)
	} else if s.between(name, *value, 1/largest, largest) == *value {
		return *value
	}
	return 1
}

func (s scope) count(name string, value int32) int {
	if value < 0 {
		s.fault(name, "must not be negative, but is %d", value)
	}
	return int(max(value, 0))
}

func (s scope) optionalCount(name string, value *int32) *int {
	if value == nil {
		return nil
	}
	return new(s.count(name, *value))
}

// label reads a short text that may be empty.
func (s scope) label(name, text string) string {
	s.atMost(name, len(text), maxIDBytes, "bytes")
	return text
}

// name tests the name of a skill or a measure.
func (s scope) name(field, text string) {
	if s.label(field, text) == "" {
		s.fault(field, "needs a name, but has an empty one")
	}
}

func (s scope) enum(name string, value protoreflect.Enum) {
	if value.Descriptor().Values().ByNumber(value.Number()) == nil {
		s.fault(name, "%d is not a known %s", value.Number(), value.Descriptor().Name())
	}
}

// atMost reports whether a size keeps to its limit.
func (s scope) atMost(name string, size, limit int, what string) bool {
	if size > limit {
		s.fault(name, "has %d %s, above the limit of %d", size, what, limit)
	}
	return size <= limit
}

// quote shortens a caller's text for a message.
func quote(text string) string {
	const room = 40
	if cut := fmt.Sprintf("%.*s", room, text); len(cut) < len(text) {
		return fmt.Sprintf("%q...", cut)
	}
	return fmt.Sprintf("%q", text)
}
