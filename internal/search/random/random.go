// Package random is the wyrand generator. The search draws some fifty numbers in
// each iteration, and unlike those of math/rand these calls are inlined.
package random

import (
	"math"
	"math/bits"
)

// Source is a generator. Any value is a seed.
type Source uint64

func (r *Source) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// Below returns a number from 0 to n-1.
func (r *Source) Below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// Float returns a number from 0 up to 1.
func (r *Source) Float() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

// Chance is true with the given probability.
func (r *Source) Chance(probability float64) bool { return r.Float() < probability }

// Coin is true half of the time.
func (r *Source) Coin() bool { return r.next()&1 == 0 }

// Exponential returns a number whose mean is 1.
func (r *Source) Exponential() float64 { return -math.Log(1 - r.Float()) }

// Fork returns an independent generator.
func (r *Source) Fork() Source { return Source(r.next()) }

// Pick returns any of the items, of which there must be one.
func Pick[T any](r *Source, items []T) T { return items[r.Below(len(items))] }

// Shuffle puts the items in any order.
func Shuffle[T any](r *Source, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.Below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}
