package bench

import (
	"math"
	"slices"
)

func filter[T any](items []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !keep(item) })
}

// values measures each item, and leaves out NaNs.
func values[T any](items []T, measure func(T) float64) []float64 {
	var numbers []float64
	for _, item := range items {
		if number := measure(item); !math.IsNaN(number) {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// mean is NaN for no numbers, as are least and greatest.
func mean(numbers []float64) float64 {
	sum := 0.0
	for _, number := range numbers {
		sum += number
	}
	return sum / float64(len(numbers))
}

func least(numbers []float64) float64 {
	if len(numbers) == 0 {
		return math.NaN()
	}
	return slices.Min(numbers)
}

func greatest(numbers []float64) float64 {
	if len(numbers) == 0 {
		return math.NaN()
	}
	return slices.Max(numbers)
}

// distinct returns the items' keys in order of first appearance.
func distinct[T any](items []T, key func(T) string) []string {
	var keys []string
	seen := map[string]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}
