// Package split turns routing with split deliveries into routing without, by
// cutting each order in advance into pieces that are never divided further.
//
// It follows Jones, Yu and Carlsson, "A lossless a priori splitting rule for
// split-delivery routing problems", whose numbering its comments use. [Lossless]
// is the rule for one order, [Expand] applies a [Rule] to a whole instance, and
// the [Expansion] maps plans to the pieces and back.
package split

import (
	"cmp"
	"math"
	"slices"
)

// Lossless returns the fewest pieces, largest first, that can be merged into
// every way of sharing demand among at most k vehicles (Theorem 6). Here and
// throughout the package, a k below 1 counts as 1.
func Lossless(demand int64, k int) []int64 {
	return slices.Collect(LosslessRule.Cut(Order{Demand: demand, Capacity: demand, MaxTrucks: k}))
}

// Size returns the number of pieces that [Lossless] would make.
func Size(demand int64, k int) int64 {
	trucks := int64(max(k, 1))
	var size int64
	for demand > 0 {
		// The same piece repeats until the rest falls to k times the next smaller one.
		piece := ceilDiv(demand, trucks)
		repeats := ceilDiv(demand-(piece-1)*trucks, piece)
		size += repeats
		demand -= repeats * piece
	}
	return size
}

// cappedSize returns the number of pieces that [LosslessRule] would make.
func cappedSize(demand, capacity int64, k int) int64 {
	loads := max(0, ceilDiv(demand, capacity)-int64(k))
	return loads + Size(demand-loads*capacity, k)
}

// Bound returns Corollary 7's upper bound on [Size]: one more than the logarithm
// of demand to the base k/(k-1), rounded up. It stops at math.MaxInt64.
func Bound(demand int64, k int) int64 {
	switch {
	case demand <= 0:
		return 0
	case k <= 1:
		return 1
	case k == 2: // the only base with whole powers, where rounding would show
		return Size(demand-1, 2) + 1
	}
	steps := math.Ceil(math.Log(float64(demand)) / math.Log1p(1/float64(k-1)))
	if steps >= math.MaxInt64 {
		return math.MaxInt64
	}
	return int64(steps) + 1
}

// Coalesce merges pieces, which come largest first, into the given shares, and
// returns the index of the share that each piece goes to. It puts each piece in
// the largest share that still has room, which always succeeds for lossless
// pieces and at most k shares (Lemma 1). With other pieces it may miss a way.
func Coalesce(pieces, shares []int64) (owners []int, ok bool) {
	largestFirst := make([]int, len(shares))
	for i := range largestFirst {
		largestFirst[i] = i
	}
	slices.SortStableFunc(largestFirst, func(a, b int) int { return cmp.Compare(shares[b], shares[a]) })
	room := slices.Clone(shares)
	owners = make([]int, len(pieces))
	for i, piece := range pieces {
		at := slices.IndexFunc(largestFirst, func(share int) bool { return room[share] >= piece })
		if at < 0 {
			return nil, false
		}
		owners[i] = largestFirst[at]
		room[owners[i]] -= piece
	}
	if slices.ContainsFunc(room, func(left int64) bool { return left != 0 }) {
		return nil, false
	}
	return owners, true
}

// formsAll reports whether pieces, largest first, can be merged into every way
// of sharing their sum among at most k vehicles (Observation 5 and Lemma 2).
func formsAll(pieces []int64, k int64) bool {
	var rest int64
	for _, piece := range slices.Backward(pieces) {
		if rest += piece; piece > ceilDiv(rest, k) {
			return false
		}
	}
	return true
}

// ceilDiv rounds a/b up without overflow. Neither may be negative.
func ceilDiv(a, b int64) int64 {
	if a == 0 {
		return 0
	}
	return (a-1)/b + 1
}
