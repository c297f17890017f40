package split

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Budget returns the rule that makes at most the given number of pieces of a
// whole instance, and spends them where they keep the most ways of sharing.
//
// A piece doubles the ways to share an order between two vehicles until none is
// missing, and a third vehicle multiplies them by less per piece. So the pieces
// go first to two-way sharing, each to the order that is cut most coarsely.
// Then the largest orders become lossless for three vehicles, then for four, and
// so on. A budget of the lossless rule's size gives that rule's pieces.
func Budget(pieces int) Rule { return budget(pieces) }

type budget int

// Cut spends the whole budget on one order. It exceeds the budget only to fit
// the capacity.
func (b budget) Cut(o Order) iter.Seq[int64] {
	claims := []claim{newClaim(o, terms{least: 1, largest: o.Capacity, count: o.Demand})}
	spend(int64(b)-claims[0].count, claims)
	return claims[0].pieces
}

// claim is one order's part of a budget.
type claim struct {
	Order
	terms  terms
	pieces iter.Seq[int64]
	count  int64
}

func newClaim(o Order, t terms) claim {
	return claim{Order: o, terms: t, pieces: t.fit(o, None.Cut(o)), count: ceilDiv(o.Demand, o.Capacity)}
}

// upgrade changes to other pieces if the spare budget covers them.
func (c *claim) upgrade(pieces iter.Seq[int64], spare *int64) bool {
	pieces = c.terms.fit(c.Order, pieces)
	var count int64
	for range pieces {
		if count++; count-c.count > *spare {
			return false
		}
	}
	*spare -= count - c.count
	c.pieces, c.count = pieces, count
	return true
}

func spend(spare int64, claims []claim) {
	type step struct {
		claim  *claim
		pieces int64
		grain  float64 // the gap between neighbouring shares before the step
	}
	var steps []step
	var open []*claim
	for i := range claims {
		c := &claims[i]
		if c.MaxTrucks < 2 || c.terms.count < 2 {
			continue
		}
		open = append(open, c)
		for n, lossless := c.count+1, cappedSize(c.Demand, c.Capacity, 2); n < lossless; n++ {
			steps = append(steps, step{c, n, math.Ldexp(float64(min(c.Demand, c.Capacity)), int(c.count-n))})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(b.grain, a.grain) })
	for _, s := range steps {
		if spare > 0 {
			s.claim.upgrade(doubling(s.claim.Order, s.pieces), &spare)
		}
	}
	slices.SortStableFunc(open, func(a, b *claim) int { return cmp.Compare(b.Demand, a.Demand) })
	for k := int64(2); len(open) > 0; k += 1 + k/16 { // strides keep a large fleet quick
		open = slices.DeleteFunc(open, func(c *claim) bool {
			narrower := c.Order
			narrower.MaxTrucks = int(min(k, int64(c.MaxTrucks)))
			return !c.upgrade(LosslessRule.Cut(narrower), &spare) || k >= min(int64(c.MaxTrucks), c.Demand)
		})
	}
}

// doubling cuts an order into n pieces in the ratio 1:2:4..., whose sums are all
// different and evenly spread. Full loads come first where that ratio would not fit.
func doubling(o Order, n int64) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for rest, left := o.Demand, n; rest > 0; left-- {
			piece := rest
			if left > 1 {
				piece = rest/2 + ceilDiv(rest/2, 1<<min(left, 62)-1) + rest%2
			}
			piece = min(piece, rest, o.Capacity)
			if !yield(piece) {
				return
			}
			rest -= piece
		}
	}
}
