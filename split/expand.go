package split

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

const defaultMaxPieces = 5_000_000

// countable is the most pieces that are quick to count.
const countable = 50_000_000

// Options choose the pieces. The zero value is the lossless rule in full.
type Options struct {
	// Rule cuts each order. Nil means [LosslessRule].
	Rule Rule
	// MaxTrucks is the most vehicles expected to share one order, the paper's
	// k-bar. Zero means the size of the fleet, plus one if demand may be left
	// unserved; for an unlimited fleet, the number of its smallest vehicles that
	// hold all demand.
	MaxTrucks int
	// Threshold, the paper's q, leaves whole each order of at most this share of
	// the largest capacity. It runs from 0 to 1.
	Threshold float64
	// MaxPieces is the most pieces in all. Zero means 5 million.
	MaxPieces int
}

// OptionError names an option that cannot be used.
type OptionError struct {
	// Field is "max_trucks", "threshold" or "piece_budget", as in the API.
	Field  string
	Reason string
}

func (e *OptionError) Error() string { return e.Field + ": " + e.Reason }

// TooManyPiecesError says that a rule makes more pieces than [Options] allow.
type TooManyPiecesError struct{ Limit int }

func (e *TooManyPiecesError) Error() string {
	return fmt.Sprintf("the rule makes more than %d pieces: assume fewer trucks per order, raise the threshold, or use a larger unit", e.Limit)
}

// Expansion is an instance cut into pieces.
type Expansion struct {
	// Pieces holds each customer's pieces, largest first. They add up to the demand
	// and fit the largest vehicle. They also keep the customer's MaxVisits and
	// MinDelivery, unless no plan can deliver the whole order.
	Pieces [][]int64
	Report Report

	in *vrp.Instance
}

// Expand cuts every order of an instance into pieces. Its error is an
// [*OptionError], or a [*TooManyPiecesError] from before any piece is stored.
func Expand(in *vrp.Instance, options Options) (*Expansion, error) {
	if options.MaxTrucks < 0 {
		return nil, &OptionError{"max_trucks", fmt.Sprintf("%d is negative", options.MaxTrucks)}
	}
	if inRange := options.Threshold >= 0 && options.Threshold <= 1; !inRange {
		return nil, &OptionError{"threshold", fmt.Sprintf("%v is not between 0 and 1", options.Threshold)}
	}
	c := newCutter(in, options)
	count, limit := 0, cmp.Or(options.MaxPieces, defaultMaxPieces)
	if b, ok := c.rule.(budget); ok {
		if err := c.share(int64(b), limit); err != nil {
			return nil, err
		}
	}
	for i := range in.Customers {
		for range c.cut(i) {
			if count++; count > limit {
				return nil, &TooManyPiecesError{limit}
			}
		}
	}
	pieces, all := make([][]int64, len(in.Customers)), make([]int64, 0, count)
	for i := range in.Customers {
		start := len(all)
		all = slices.AppendSeq(all, c.cut(i))
		pieces[i] = slices.Clip(all[start:])
		slices.SortFunc(pieces[i], func(a, b int64) int { return cmp.Compare(b, a) })
	}
	report := Report{
		MaxTrucks: c.trucks,
		Size:      len(in.Depots) + count,
		FullSize:  fullSize(in, c.capacity),
		Losses:    c.losses(pieces),
	}
	return &Expansion{Pieces: pieces, Report: report, in: in}, nil
}

// cutter applies options to the orders of one instance.
type cutter struct {
	in        *vrp.Instance
	rule      Rule
	trucks    int
	threshold float64
	capacity  int64
	claims    []claim // by customer, under a budget
}

func newCutter(in *vrp.Instance, options Options) *cutter {
	c := &cutter{
		in:        in,
		rule:      options.Rule,
		trucks:    cmp.Or(options.MaxTrucks, defaultTrucks(in)),
		threshold: options.Threshold,
		capacity:  cmp.Or(in.MaxCapacity(), math.MaxInt64), // with no vehicle, nothing is too large
	}
	if c.rule == nil {
		c.rule = LosslessRule
	}
	return c
}

func (c *cutter) order(customer int) Order {
	return Order{Demand: c.in.Customers[customer].Demand, Capacity: c.capacity, MaxTrucks: c.trucks}
}

// staysWhole divides rather than multiplies: 63/180 is exactly the number
// written 0.35, while 0.35*180 falls short of 63.
func (c *cutter) staysWhole(customer int) bool {
	demand := c.in.Customers[customer].Demand
	return demand <= c.capacity && float64(demand)/float64(c.capacity) <= c.threshold
}

func (c *cutter) cut(customer int) iter.Seq[int64] {
	if c.claims != nil {
		return c.claims[customer].pieces
	}
	order := c.order(customer)
	if c.staysWhole(customer) {
		return None.Cut(order)
	}
	return termsOf(&c.in.Customers[customer], c.capacity).fit(order, c.rule.Cut(order))
}

// share divides a budget among the customers.
func (c *cutter) share(budget int64, limit int) error {
	if budget > int64(limit) {
		return &OptionError{"piece_budget", fmt.Sprintf("%d is above the limit of %d pieces", budget, limit)}
	}
	var fewest int64
	c.claims = make([]claim, len(c.in.Customers))
	for i := range c.claims {
		terms := termsOf(&c.in.Customers[i], c.capacity)
		if c.staysWhole(i) {
			terms.count = 1
		}
		c.claims[i] = newClaim(c.order(i), terms)
		fewest += c.claims[i].count
	}
	if fewest > budget {
		return &OptionError{"piece_budget", fmt.Sprintf("%d is less than the %d pieces that the orders need to fit the vehicles", budget, fewest)}
	}
	spend(budget-fewest, c.claims)
	return nil
}

func fullSize(in *vrp.Instance, capacity int64) int {
	trucks := defaultTrucks(in)
	k, atLeast := float64(trucks), 0.0
	for i := range in.Customers {
		// With each piece, k more than the rest shrinks by less than a kth.
		demand := float64(in.Customers[i].Demand)
		atLeast += max(demand/float64(capacity), (k-1)*math.Log1p(demand/k))
	}
	if atLeast > countable {
		return int(min(atLeast, math.MaxInt32))
	}
	size := int64(len(in.Depots))
	for i := range in.Customers {
		size += cappedSize(in.Customers[i].Demand, capacity, trucks)
	}
	return int(size)
}
