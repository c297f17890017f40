package vrp

import (
	"fmt"
	"slices"
	"strings"
)

// Field is a field of the API's Instance that switches a rule on. It is written
// as a path without indices, such as "vehicle_types.max_duration".
//
// What every engine must honour is no Field: places, costs, speed, unit, demand
// and capacity. Neither is what changes no plan, such as a name.
type Field string

// Fields lists what an engine or a writer honours.
type Fields []Field

// Refuse returns an [*UnsupportedError], with the given reason, for the first
// field that the instance uses and the list lacks.
func (honoured Fields) Refuse(in *Instance, reason string) error {
	for _, r := range rules {
		for _, f := range r.fields {
			if slices.Contains(honoured, f.name) {
				continue
			}
			if index, used := f.find(in); used {
				path := strings.Replace(string(f.name), ".", fmt.Sprintf("[%d].", index), 1)
				return &UnsupportedError{Field: "instance." + path, Reason: reason}
			}
		}
	}
	return nil
}

// Uses reports whether a field differs from its default anywhere. Orders without
// demand and types without vehicles do not count.
func (in *Instance) Uses(name Field) bool {
	for _, r := range rules {
		for _, f := range r.fields {
			if f.name == name {
				_, used := f.find(in)
				return used
			}
		}
	}
	return false
}

// field finds the first depot, customer or vehicle type that uses a [Field].
type field struct {
	name Field
	find func(*Instance) (index int, used bool)
}

func instanceField(name Field, uses func(*Instance) bool) field {
	return field{name, func(in *Instance) (int, bool) { return none, uses(in) }}
}

func depotField(name Field, uses func(*Site) bool) field {
	return field{name, func(in *Instance) (int, bool) { return first(in.Depots, uses) }}
}

func customerField(name Field, uses func(*Customer) bool) field {
	return field{name, func(in *Instance) (int, bool) {
		return first(in.Customers, func(c *Customer) bool { return c.Demand > 0 && uses(c) })
	}}
}

func vehicleField(name Field, uses func(*VehicleType) bool) field {
	return field{name, func(in *Instance) (int, bool) {
		return first(in.VehicleTypes, func(t *VehicleType) bool { return t.Available() > 0 && uses(t) })
	}}
}

func first[T any](list []T, test func(*T) bool) (index int, found bool) {
	for i := range list {
		if test(&list[i]) {
			return i, true
		}
	}
	return none, false
}
