package report

import (
	"fmt"
	"strings"
)

// The formats in which people see a gap, a time and a cost.
const (
	GapFormat  = "%.3f%%"
	TimeFormat = "%.2f s"
	CostFormat = "%.2f"
)

// Number formats a value as fmt does, but never writes a sign before a zero.
func Number(format string, value float64) string {
	text := fmt.Sprintf(format, value)
	if strings.ContainsAny(text, "123456789") {
		return text
	}
	return strings.TrimPrefix(text, "-")
}

// Gap returns how far a cost is above a reference, in percent.
func Gap(cost, reference float64) float64 {
	if cost == reference {
		return 0 // Also when both are 0.
	}
	return 100 * (cost/reference - 1)
}
