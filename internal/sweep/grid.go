package sweep

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// maxSteps bounds each side of the grid.
const maxSteps = 101

// ParseMaxTrucks reads a list such as "2:8" or "2,3,5".
func ParseMaxTrucks(list string) ([]int32, error) {
	numbers, err := parseList(list)
	if err != nil {
		return nil, err
	}
	trucks := make([]int32, len(numbers))
	for i, number := range numbers {
		if number < 1 || number > math.MaxInt32 || number != math.Trunc(number) {
			return nil, fmt.Errorf("%v is not a number of vehicles", number)
		}
		trucks[i] = int32(number)
	}
	return trucks, nil
}

// ParseThresholds reads a list such as "0:1:0.05" or "0,0.25,0.5".
func ParseThresholds(list string) ([]float64, error) {
	numbers, err := parseList(list)
	for _, number := range numbers {
		if number < 0 || number > 1 {
			return nil, fmt.Errorf("%v is not between 0 and 1", number)
		}
	}
	return numbers, err
}

// parseList returns the distinct numbers of a list, in rising order. Each of its
// entries is a number, FROM:TO or FROM:TO:STEP.
func parseList(list string) ([]float64, error) {
	var numbers []float64
	for entry := range strings.SplitSeq(list, ",") {
		from, to, step, ok := parseRange(entry)
		if !ok {
			return nil, fmt.Errorf("%q is not a number, nor a rising range FROM:TO or FROM:TO:STEP", entry)
		}
		for i := 0.0; i <= (to-from)/step+1e-9; i++ {
			// Rounding makes 7 steps of 0.05 the same threshold as a typed 0.35.
			numbers = append(numbers, math.Round((from+i*step)*1e9)/1e9)
			if len(numbers) > maxSteps {
				return nil, fmt.Errorf("more than %d values", maxSteps)
			}
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), nil
}

func parseRange(entry string) (from, to, step float64, ok bool) {
	var parts []float64
	for text := range strings.SplitSeq(entry, ":") {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil || math.IsInf(number, 0) {
			return 0, 0, 0, false
		}
		parts = append(parts, number)
	}
	from, to, step = parts[0], parts[min(1, len(parts)-1)], 1
	if len(parts) == 3 {
		step = parts[2]
	}
	return from, to, step, len(parts) <= 3 && from <= to && step > 0
}
