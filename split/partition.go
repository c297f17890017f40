package split

import (
	"iter"
	"math"
	"math/rand/v2"
)

// partitions yields each way to write n as a sum of at most k positive parts,
// largest first. It reuses the slice.
func partitions(n int64, k int) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		var extend func(parts []int64, rest, largest int64) bool
		extend = func(parts []int64, rest, largest int64) bool {
			if rest == 0 {
				return yield(parts)
			}
			for part := min(rest, largest); part >= ceilDiv(rest, int64(k-len(parts))); part-- {
				if !extend(append(parts, part), rest-part, part) {
					return false
				}
			}
			return true
		}
		extend(make([]int64, 0, k), n, n)
	}
}

// fewPartitions reports whether n has at most limit partitions into at most k
// parts, for k of 2 or more.
func fewPartitions(n int64, k int, limit int64) bool {
	if n/2 >= limit {
		return false
	}
	// There are as many with no part above k, and those are easy to count.
	ways := make([]int64, n+1)
	ways[0] = 1
	for part := 1; part <= k && ways[n] <= limit; part++ {
		for sum := part; sum < len(ways); sum++ {
			ways[sum] += ways[sum-part]
		}
	}
	return ways[n] <= limit
}

// sampler draws partitions of n into at most k parts uniformly, with no table.
//
// Such a partition is a list of steps: part i exceeds part i+1 by step i, and n
// is the sum of i times step i. Drawing each step geometrically with ratio
// exp(-i*rate) makes all lists with one sum equally likely. The first step is
// not drawn but set to make the sum n, and kept with the chance it would have had.
type sampler struct {
	n      int64
	rate   float64
	random *rand.Rand
	parts  []int64
}

func newSampler(n int64, k int, random *rand.Rand) *sampler {
	// Any rate is correct. The quickest makes the expected sum n.
	low, high := 0.0, min(float64(k)/float64(n), math.Pi/math.Sqrt(6*float64(n)))
	for range 10 {
		rate, expected := (low+high)/2, 0.0
		for i := 1.0; i <= float64(k); i++ {
			expected += i / math.Expm1(i*rate)
		}
		if expected > float64(n) {
			low = rate
		} else {
			high = rate
		}
	}
	return &sampler{n: n, rate: high, random: random, parts: make([]int64, k)}
}

// work is the cost of one try.
func (s *sampler) work() int64 { return int64(len(s.parts)) }

// try draws a partition, largest part first, or fails. It reuses the slice.
func (s *sampler) try() (parts []int64, ok bool) {
	rest, part, count := s.n, int64(0), 1
	for i := int64(len(s.parts)); i > 1; i-- {
		if step := s.random.ExpFloat64() / (float64(i) * s.rate); step >= 1 {
			if step >= math.MaxInt64 || int64(step) > rest/i {
				return nil, false
			}
			part, rest, count = part+int64(step), rest-i*int64(step), max(count, int(i))
		}
		s.parts[i-1] = part
	}
	s.parts[0] = part + rest
	return s.parts[:count], s.random.ExpFloat64() >= float64(rest)*s.rate
}
