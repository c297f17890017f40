package search

import (
	"math"
	"math/bits"
)

// random is the wyrand generator. The search draws some fifty numbers in each
// iteration, and unlike those of math/rand these calls are inlined.
type random uint64

func (r *random) next() uint64 {
	*r += 0xa0761d6478bd642f
	high, low := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return high ^ low
}

// below returns a number from 0 to n-1.
func (r *random) below(n int) int { return int(r.next() >> 32 * uint64(n) >> 32) }

// float returns a number from 0 up to 1.
func (r *random) float() float64 { return float64(int64(r.next()>>11)) / (1 << 53) }

func (r *random) chance(probability float64) bool { return r.float() < probability }

func (r *random) exponential() float64 { return -math.Log(1 - r.float()) }

// fork returns an independent generator.
func (r *random) fork() random { return random(r.next()) }

func shuffle[T any](r *random, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.below(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

func (r *random) coin() bool { return r.chance(0.5) }
