package wire

import (
	"strconv"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// Name returns the value of an enum without its prefix and in lower case:
// "time_limit" for STOP_REASON_TIME_LIMIT. One that is not known is its number.
func Name(value protoreflect.Enum) string {
	values := value.Descriptor().Values()
	known := values.ByNumber(value.Number())
	if known == nil {
		return strconv.Itoa(int(value.Number()))
	}
	prefix := strings.TrimSuffix(string(values.ByNumber(0).Name()), "UNSPECIFIED")
	return strings.ToLower(strings.TrimPrefix(string(known.Name()), prefix))
}

// Words is [Name] for a sentence: "time limit".
func Words(value protoreflect.Enum) string { return strings.ReplaceAll(Name(value), "_", " ") }
