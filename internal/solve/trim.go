package solve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// trim cuts a plan down to routes that break no rule, though they may leave
// demand undelivered. The notes say what was cut and what is missing.
func trim(ctx context.Context, in *vrp.Instance, plan *wire.Plan) (routes []vrp.Route, notes []string) {
	var lost losses
	routes, cuts := vrp.Trim(ctx, in, known(plan, &lost))
	for _, cut := range cuts {
		switch {
		case cut.Customer < 0:
			lost.add(loss{routesDropped, cut.Why}, in.VehicleTypes[cut.VehicleType].ID)
		case cut.Lowered:
			lost.add(loss{deliveriesCut, cut.Why}, in.Customers[cut.Customer].ID)
		default:
			lost.add(loss{visitsDropped, cut.Why}, in.Customers[cut.Customer].ID)
		}
	}
	notes = lost.notes()
	if plan.LacksNumbers(in) {
		notes = append(notes, wire.NoNumbers)
	}
	if short := undelivered(in, routes); short.Len() > 0 {
		notes = append(notes, fmt.Sprintf("The search had to add deliveries to the initial plan for %s.", short.Names("customer")))
	}
	return routes, notes
}

// known returns the plan without what the instance has no name for.
func known(plan *wire.Plan, lost *losses) (routes []vrp.Route) {
	for i, route := range plan.Routes {
		if route.VehicleType == wire.Unknown && len(route.Visits) > 0 {
			lost.add(loss{routesDropped, "the instance has no such type"}, plan.VehicleTypeID(i))
			continue
		}
		for j, visit := range route.Visits {
			if visit.Customer == wire.Unknown {
				lost.add(loss{visitsDropped, "the instance has no such customer"}, plan.CustomerID(i, j))
			}
		}
		route.Visits = slices.DeleteFunc(slices.Clone(route.Visits), func(v vrp.Visit) bool { return v.Customer == wire.Unknown })
		if len(route.Visits) > 0 {
			routes = append(routes, route)
		}
	}
	return routes
}

// undelivered returns the orders that must get more than the routes deliver.
func undelivered(in *vrp.Instance, routes []vrp.Route) (short wire.Tally) {
	delivered := make([]int64, len(in.Customers))
	for _, route := range routes {
		for _, visit := range route.Visits {
			delivered[visit.Customer] += visit.Quantity
		}
	}
	for i, got := range delivered {
		if c := &in.Customers[i]; got < c.Demand && math.IsInf(in.Penalty(i), 1) {
			short.Add(c.ID)
		}
	}
	return short
}

// loss is one kind of change to an initial plan, for one reason.
type loss struct {
	change
	why string
}

// change has a format for the things that it names, and their noun.
type change struct{ format, noun string }

var (
	routesDropped = change{"Routes of %s were dropped from", "vehicle type"}
	visitsDropped = change{"Visits to %s were dropped from", "customer"}
	deliveriesCut = change{"Deliveries to %s were cut in", "customer"}
)

// losses gathers ids by loss, in the order in which these came up.
type losses struct {
	order []loss
	ids   map[loss]*wire.Tally
}

func (l *losses) add(kind loss, id string) {
	if l.ids == nil {
		l.ids = map[loss]*wire.Tally{}
	}
	if l.ids[kind] == nil {
		l.order, l.ids[kind] = append(l.order, kind), &wire.Tally{}
	}
	l.ids[kind].Add(id)
}

func (l *losses) notes() (notes []string) {
	for _, kind := range l.order {
		notes = append(notes, fmt.Sprintf(kind.format+" the initial plan: %s.", l.ids[kind].Names(kind.noun), kind.why))
	}
	return notes
}
