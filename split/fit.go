package split

import "iter"

// terms are the limits that a customer and the fleet put on pieces.
type terms struct {
	least, largest int64 // the size of a piece
	count          int64 // the most pieces
}

// termsOf returns each customer's terms for its open demand.
func termsOf(f *fleet, open []int64) []terms {
	all, stops := make([]terms, len(open)), stopsLeft(f.in)
	for i := range all {
		all[i] = terms{least: f.in.Customers[i].LeastDelivery(), largest: f.largestDelivery(i, open[i]), count: min(open[i], stops[i])}
	}
	return all
}

// allow reports whether the amount can be cut into pieces on these terms.
func (t terms) allow(amount int64) bool {
	fewest := ceilDiv(amount, t.largest)
	return fewest <= t.count && fewest <= amount/t.least
}

// fit follows a rule's pieces as closely as the terms allow, so that any plan
// over the result keeps them. An order that cannot be delivered in full on its
// terms is cut into full loads and a remainder.
func (t terms) fit(o Order, pieces iter.Seq[int64]) iter.Seq[int64] {
	if !t.allow(o.Demand) {
		return None.Cut(o)
	}
	return func(yield func(int64) bool) {
		left, rest := t, o.Demand
		for piece := range pieces {
			if rest == 0 {
				return
			}
			piece = min(rest, t.largest, max(piece, t.least, ceilDiv(rest, left.count)))
			if left.count--; !left.allow(rest - piece) {
				break
			}
			if !yield(piece) {
				return
			}
			rest -= piece
		}
		for parts := ceilDiv(rest, t.largest); parts > 0; parts-- {
			piece := ceilDiv(rest, parts)
			if !yield(piece) {
				return
			}
			rest -= piece
		}
	}
}
