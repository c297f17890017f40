package format

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Choice is a flag that takes one of a few names.
type Choice[T comparable] struct {
	target *T
	values map[string]T
}

// NewChoice returns a flag that stores in target the value of the name given.
func NewChoice[T comparable](target *T, values map[string]T) *Choice[T] {
	return &Choice[T]{target, values}
}

// Names returns the names that the flag takes, sorted.
func (c *Choice[T]) Names() []string { return slices.Sorted(maps.Keys(c.values)) }

// Set stores the value of a name.
func (c *Choice[T]) Set(name string) error {
	value, ok := c.values[strings.ToLower(name)]
	if !ok {
		return fmt.Errorf("must be one of %s", strings.Join(c.Names(), ", "))
	}
	*c.target = value
	return nil
}

// String returns the name of the stored value.
func (c *Choice[T]) String() string { return nameOf(*c.target, c.values) }

// Type is "string", so that help shows the default as it does for strings.
func (*Choice[T]) Type() string { return "string" }

func nameOf[T comparable](value T, values map[string]T) string {
	for name, candidate := range values {
		if candidate == value {
			return name
		}
	}
	return ""
}
