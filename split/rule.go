package split

import "iter"

// Rule cuts one order into pieces.
type Rule interface {
	// Cut yields positive pieces that add up to the demand, none above the capacity.
	Cut(Order) iter.Seq[int64]
}

// Order is what a rule knows of a customer.
type Order struct {
	Demand int64
	// Capacity is the most of it that a vehicle can bring on one trip. It must be positive.
	Capacity int64
	// MaxTrucks is the most vehicles expected to share the order (Observation 8).
	MaxTrucks int
}

var (
	// LosslessRule makes the pieces of [Lossless]. From an order that is too much
	// for its trucks, it first cuts full loads.
	LosslessRule Rule = greedy(func(o Order, rest int64) int64 { return ceilDiv(rest, int64(max(o.MaxTrucks, 1))) })
	// Coins20 is the 20/10/5/1 rule of Chen, Golden, Wang and Wasil: as many pieces
	// as fit of 20% of the capacity, then of 10%, 5% and 1%, then the remainder.
	// Each size is rounded down to whole units, and is at least one.
	Coins20 Rule = coins(20, 10, 5, 1)
	// Coins25 is the 25/10/5/1 rule, which is like [Coins20].
	Coins25 Rule = coins(25, 10, 5, 1)
	// Unit makes pieces of one unit, and so loses nothing at any price.
	Unit Rule = greedy(func(Order, int64) int64 { return 1 })
	// None leaves an order whole, but for full loads cut from one that no vehicle holds.
	None Rule = greedy(func(_ Order, rest int64) int64 { return rest })
)

// greedyRule chooses each piece from what is left of the order. It is used by
// pointer, so that rules can be compared.
type greedyRule struct {
	next func(o Order, rest int64) int64
}

func greedy(next func(o Order, rest int64) int64) *greedyRule { return &greedyRule{next} }

func (g *greedyRule) Cut(o Order) iter.Seq[int64] {
	return func(yield func(int64) bool) {
		for rest := o.Demand; rest > 0; {
			piece := min(g.next(o, rest), max(o.Capacity, 1))
			if !yield(piece) {
				return
			}
			rest -= piece
		}
	}
}

func coins(percents ...int64) *greedyRule {
	return greedy(func(o Order, rest int64) int64 {
		for _, percent := range percents {
			if coin := max(1, o.Capacity/100*percent+o.Capacity%100*percent/100); coin <= rest {
				return coin
			}
		}
		return rest
	})
}
