package wire

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"google.golang.org/protobuf/reflect/protoreflect"
)

var null = []byte("null")

// RefuseNulls returns the status error for each null in a message's JSON that stands
// for a number which cannot be absent. Protobuf would read it as 0, but it is how
// exports write a missing value, and JavaScript a NaN. JSON that is not such a message
// is left for the decoder to refuse.
func RefuseNulls(body []byte, message protoreflect.MessageDescriptor) error {
	var faults faultList
	faults.findNulls(body, "", message)
	return faults.err()
}

func (f *faultList) findNulls(text []byte, prefix string, message protoreflect.MessageDescriptor) {
	var members map[string]json.RawMessage
	if !bytes.Contains(text, null) || json.Unmarshal(text, &members) != nil {
		return
	}
	for i := range message.Fields().Len() {
		field := message.Fields().Get(i)
		value, found := members[field.JSONName()]
		if !found {
			value = members[string(field.Name())]
		}
		switch path := prefix + string(field.Name()); {
		case !bytes.Contains(value, null):
		case field.IsList():
			f.findNullsInList(value, path, field)
		case field.IsMap():
			var entries map[string]json.RawMessage
			_ = json.Unmarshal(value, &entries)
			for _, key := range slices.Sorted(maps.Keys(entries)) {
				f.findNullsInValue(entries[key], keyed(path, key), field.MapValue())
			}
		case !field.HasPresence() || field.Message() != nil:
			f.findNullsInValue(value, path, field)
		}
	}
}

// findNullsInList takes one element at a time, as a matrix has millions.
func (f *faultList) findNullsInList(text []byte, path string, field protoreflect.FieldDescriptor) {
	list := json.NewDecoder(bytes.NewReader(text))
	if opening, _ := list.Token(); opening != json.Delim('[') {
		return
	}
	var element json.RawMessage
	for i := 0; list.More() && list.Decode(&element) == nil; i++ {
		if bytes.Contains(element, null) {
			f.findNullsInValue(element, fmt.Sprintf("%s[%d]", path, i), field)
		}
	}
}

func (f *faultList) findNullsInValue(text []byte, path string, field protoreflect.FieldDescriptor) {
	switch field.Kind() {
	case protoreflect.MessageKind:
		f.findNulls(text, path+".", field.Message())
	case protoreflect.StringKind, protoreflect.BytesKind, protoreflect.BoolKind, protoreflect.EnumKind:
	default:
		if bytes.Equal(text, null) {
			f.add(path, "must be a number, not null")
		}
	}
}
