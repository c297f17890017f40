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
	// k-bar, where each trip counts as a vehicle. Zero means all the fleet's trips
	// that are not locked, plus one if demand may be left unserved; for unlimited
	// trips, the number of the smallest that hold all demand.
	MaxTrucks int
	// Threshold, the paper's q, leaves whole each order of at most this share of
	// the most that a vehicle can bring it. It runs from 0 to 1.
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
	// that no locked trip delivers. Each fits a vehicle that can bring it there, if
	// any can. They also keep MinDelivery, and are no more than the stops that the
	// customer's site still accepts, unless no plan can deliver the whole order.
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
		FullSize:  c.fullSize(),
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
	fleet     *fleet
	open      []int64 // by customer
	terms     []terms // by customer
	claims    []claim // by customer, under a budget
}

func newCutter(in *vrp.Instance, options Options) *cutter {
	c := &cutter{
		in:        in,
		rule:      options.Rule,
		threshold: options.Threshold,
		fleet:     newFleet(in),
		open:      in.OpenDemands(),
	}
	c.trucks, c.terms = cmp.Or(options.MaxTrucks, c.fleet.defaultTrucks()), termsOf(c.fleet, c.open)
	if c.rule == nil {
		c.rule = LosslessRule
	}
	return c
}

func (c *cutter) order(customer int) Order {
	return Order{Demand: c.open[customer], Capacity: c.terms[customer].largest, MaxTrucks: c.trucks}
}

// staysWhole divides rather than multiplies: 63/180 is exactly the number
// written 0.35, while 0.35*180 falls short of 63.
func (c *cutter) staysWhole(customer int) bool {
	o := c.order(customer)
	return o.Demand <= o.Capacity && float64(o.Demand)/float64(o.Capacity) <= c.threshold
}

func (c *cutter) cut(customer int) iter.Seq[int64] {
	if c.claims != nil {
		return c.claims[customer].pieces
	}
	order := c.order(customer)
	if c.staysWhole(customer) {
		return None.Cut(order)
	}
	return c.terms[customer].fit(order, c.rule.Cut(order))
}

// share divides a budget among the customers.
func (c *cutter) share(budget int64, limit int) error {
	if budget > int64(limit) {
		return &OptionError{"piece_budget", fmt.Sprintf("%d is above the limit of %d pieces", budget, limit)}
	}
	var fewest int64
	c.claims = make([]claim, len(c.in.Customers))
	for i := range c.claims {
		terms := c.terms[i]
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

func (c *cutter) fullSize() int {
	trucks := c.fleet.defaultTrucks()
	k, atLeast := float64(trucks), 0.0
	for i, open := range c.open {
		// With each piece, k more than the rest shrinks by less than a kth.
		demand := float64(open)
		atLeast += max(demand/float64(c.terms[i].largest), (k-1)*math.Log1p(demand/k))
	}
	if atLeast > countable {
		return int(min(atLeast, math.MaxInt32))
	}
	size := int64(len(c.in.Depots))
	for i, open := range c.open {
		size += cappedSize(open, c.terms[i].largest, trucks)
	}
	return int(size)
}
