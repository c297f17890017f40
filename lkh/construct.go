package lkh

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// builder makes a first plan. It starts each trip at the farthest customer left
// and fills it with the nearest that fit, splitting the last, so that where only
// capacity matters it needs no more than the fewest vehicles.
type builder struct {
	*model
	orders []order
	drafts []*draft
}

var errNoVehicle = errors.New("no vehicle can carry a delivery")

// construct returns trips that deliver everything, with a stop for each piece if
// there are pieces. Where windows, missing arcs or the customers' terms defeat it,
// some trips break a rule or there are more than vehicles, for LKH-3 to put right.
func construct(ctx context.Context, m *model, options vrp.Options) ([][]vrp.Visit, error) {
	if m.in.MaxCapacity() == 0 && m.in.TotalDemand() > 0 {
		return nil, errNoVehicle
	}
	b := &builder{model: m, orders: make([]order, len(m.in.Customers))}
	all := make([]int, len(b.orders))
	for i := range b.orders {
		all[i], b.orders[i] = i, order{Customer: &m.in.Customers[i], rest: m.in.Customers[i].Demand}
		if options.Pieces != nil {
			b.orders[i].pieces = slices.Clone(options.Pieces[i])
		}
	}
	b.adopt(options.Initial)
	districts := b.districts(b.pending(all))
	for _, district := range districts {
		b.open(ctx, district, m.kind.Available())
	}
	left := b.pending(all)
	for _, d := range b.drafts {
		left = b.fill(ctx, d, left)
	}
	for _, district := range districts {
		b.open(ctx, district, len(b.drafts)+endless)
	}
	if !b.force(ctx, b.pending(all)) {
		return nil, cmp.Or(ctx.Err(), errNoVehicle)
	}
	trips := make([][]vrp.Visit, len(b.drafts))
	for i, d := range b.drafts {
		trips[i] = d.stops
	}
	return trips, nil
}

// adopt keeps the caller's routes, but for customers whose orders they leave in a
// state that cannot be finished.
func (b *builder) adopt(initial []vrp.Route) {
	trips := make([][]vrp.Visit, len(initial))
	for i, r := range initial {
		trips[i] = r.Visits
	}
	groups := map[int][][]int64{}
	for customer, deliveries := range sharesOf(trips) {
		groups[customer] = b.orders[customer].adopt(b.model, deliveries)
	}
	for _, stops := range inPieces(trips, groups) {
		b.drafts = append(b.drafts, newDraft(b.model, stops))
	}
}

func (b *builder) pending(customers []int) []int {
	return slices.DeleteFunc(slices.Clone(customers), func(c int) bool { return b.orders[c].rest == 0 })
}

// districts halves the map until each part is small, as the work grows with the
// square of a part's customers.
func (b *builder) districts(customers []int) [][]int {
	const largest = 1000
	if len(customers) <= largest || b.in.Costs != nil {
		return [][]int{customers}
	}
	var widest func(c int) float64
	var width float64
	for _, axis := range []func(c int) float64{
		func(c int) float64 { return b.orders[c].X },
		func(c int) float64 { return b.orders[c].Y },
	} {
		along := func(a, b int) int { return cmp.Compare(axis(a), axis(b)) }
		if span := axis(slices.MaxFunc(customers, along)) - axis(slices.MinFunc(customers, along)); span >= width {
			widest, width = axis, span
		}
	}
	slices.SortStableFunc(customers, func(a, b int) int { return cmp.Compare(widest(a), widest(b)) })
	half := len(customers) / 2
	return append(b.districts(customers[:half]), b.districts(customers[half:])...)
}

// open adds trips for the customers until there are as many as vehicles.
func (b *builder) open(ctx context.Context, customers []int, vehicles int) {
	customers = b.pending(customers)
	for seed := range cheapestFirst(slices.Clone(customers), func(c int) float64 { return -b.cost(depot, c) }) {
		for b.orders[seed].rest > 0 && len(b.drafts) < vehicles && ctx.Err() == nil {
			d := newDraft(b.model, nil)
			if !b.place(d, seed) {
				break
			}
			customers = b.fill(ctx, d, customers)
			b.drafts = append(b.drafts, d)
		}
	}
}

// fill adds to a trip from the customers, nearest first, and returns those left.
func (b *builder) fill(ctx context.Context, d *draft, customers []int) []int {
	if d.room == 0 || ctx.Err() != nil {
		return customers
	}
	seed := d.at(0)
	for customer := range cheapestFirst(customers, func(c int) float64 { return b.apart(seed, c) }) {
		if b.place(d, customer); d.room == 0 || ctx.Err() != nil {
			break
		}
	}
	return slices.DeleteFunc(customers, func(c int) bool { return b.orders[c].rest == 0 })
}

func (b *builder) place(d *draft, customer int) bool {
	o := &b.orders[customer]
	portion := o.portion(b.model, d.room)
	if portion == 0 {
		return false
	}
	gap, ok := d.cheapestGap(customer)
	if ok {
		d.insert(gap, customer, o.take(portion))
	}
	return ok
}

// force gives trips of their own, which will be broken, to customers who fit none.
func (b *builder) force(ctx context.Context, customers []int) bool {
	for _, customer := range customers {
		for o := &b.orders[customer]; o.rest > 0; {
			d := newDraft(b.model, nil)
			portion := o.portion(b.model, d.room)
			if portion == 0 || ctx.Err() != nil {
				return false
			}
			d.insert(0, customer, o.take(portion))
			b.drafts = append(b.drafts, d)
		}
	}
	return true
}
