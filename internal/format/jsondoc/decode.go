package jsondoc

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strings"
)

// Decode is [json.Unmarshal] with errors for people. It leaves the target as it is if
// the value is absent.
func (v Value) Decode(target any) error { return v.decode(target, false) }

// DecodeAll is [Value.Decode], but refuses a key that the target has no field for.
func (v Value) DecodeAll(target any) error { return v.decode(target, true) }

func (v Value) decode(target any, all bool) error {
	decoder := json.NewDecoder(strings.NewReader(v.text))
	if all {
		decoder.DisallowUnknownFields()
	}
	err := decoder.Decode(target)
	if err == nil || errors.Is(err, io.EOF) {
		return nil
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return v.Faultf("%s must be %s, not %.60s", strings.TrimSuffix(v.Name+": "+wrong.Field, ": "), describe(wrong.Type), wrong.Value)
	}
	if key, unknown := strings.CutPrefix(err.Error(), "json: unknown field "); unknown {
		return v.Faultf("%s: the key %.60s is not known, and may change the problem", v.Name, key)
	}
	return v.Faultf("%s: %v", v.Name, err)
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "text"
	case reflect.Slice, reflect.Array:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Float64:
		return "a number"
	default:
		return "a whole number that is not negative"
	}
}
