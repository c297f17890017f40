package format

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// The names that people give to the API's enums, in flags and reports.
var (
	Roundings = map[string]pb.Rounding{
		"exact":   pb.Rounding_ROUNDING_EXACT,
		"nearest": pb.Rounding_ROUNDING_NEAREST,
		"trunc1":  pb.Rounding_ROUNDING_TRUNC1,
	}
	Engines    = map[string]pb.Engine{"native": pb.Engine_ENGINE_NATIVE, "lkh": pb.Engine_ENGINE_LKH}
	SplitRules = map[string]pb.SplitRule{
		"auto":      pb.SplitRule_SPLIT_RULE_AUTO,
		"lossless":  pb.SplitRule_SPLIT_RULE_LOSSLESS,
		"20/10/5/1": pb.SplitRule_SPLIT_RULE_COINS_20,
		"25/10/5/1": pb.SplitRule_SPLIT_RULE_COINS_25,
		"unit":      pb.SplitRule_SPLIT_RULE_UNIT,
		"none":      pb.SplitRule_SPLIT_RULE_NONE,
		"budget":    pb.SplitRule_SPLIT_RULE_BUDGET,
	}
)

// DecimalMarks names the marks that a spreadsheet's numbers may have.
var DecimalMarks = map[string]rune{"point": '.', "comma": ','}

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
func (c *Choice[T]) String() string { return NameOf(*c.target, c.values) }

// Type is "string", so that help shows the default as it does for strings.
func (*Choice[T]) Type() string { return "string" }

// NameOf returns the name of a value, or "".
func NameOf[T comparable](value T, values map[string]T) string {
	for name, candidate := range values {
		if candidate == value {
			return name
		}
	}
	return ""
}
