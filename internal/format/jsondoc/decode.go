package jsondoc

import (
	"encoding/json"
	"errors"
	"io"
	"reflect"
	"strconv"
	"strings"
)

// Number is a float64 that refuses null, which encoding/json would take for 0.
type Number float64

// UnmarshalJSON implements [json.Unmarshaler].
func (n *Number) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseFloat(string(data), 64)
	if err != nil {
		return &json.UnmarshalTypeError{Value: string(data), Type: reflect.TypeFor[float64]()}
	}
	*n = Number(value)
	return nil
}

// Whole is an id or an index. It may be written as 7.0, as data frames do.
type Whole uint64

// UnmarshalJSON implements [json.Unmarshaler].
func (w *Whole) UnmarshalJSON(data []byte) error {
	digits, fraction, _ := strings.Cut(string(data), ".")
	value, err := strconv.ParseUint(digits, 10, 64)
	if err != nil || strings.Trim(fraction, "0") != "" {
		return &json.UnmarshalTypeError{Value: string(data), Type: reflect.TypeFor[uint64]()}
	}
	*w = Whole(value)
	return nil
}

func (w Whole) String() string { return strconv.FormatUint(uint64(w), 10) }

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
