package vrp

import "math"

// plus and times take numbers that are not negative, and stop at the largest.

func plus(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }

func times(a, b int64) int64 {
	if a > 0 && b > math.MaxInt64/a {
		return math.MaxInt64
	}
	return a * b
}

// sumNoise bounds the rounding errors of a long sum, as a share of it.
const sumNoise = 1e-9

// surelyAbove is for proofs, which no rounding of a long sum may decide.
func surelyAbove(a, b float64) bool { return a > b*(1+sumNoise)+TimeTolerance }

// TimeTolerance is how far a time may pass its limit and still count as on time.
// Times as large as Unix timestamps get a few floating-point steps besides. Loads
// and distances may pass their limits by as much.
const TimeTolerance = 1e-7

// roundoff is a few floating-point steps, as a share of the value.
const roundoff = 4e-16

// late reports whether a time, load or distance passes its limit by more than the tolerance.
func late(time, limit float64) bool { return time > limit+TimeTolerance+roundoff*math.Abs(limit) }
