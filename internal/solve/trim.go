package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// loss is a reason to take something out of an initial plan.
type loss int

const (
	unknownType loss = iota
	noVehicle
	unknownCustomer
	overDemand
	overCapacity
	tooSmall
	tooManyVisits
	noArc
	late
	tooLong
	losses
)

// lossNotes has the noun that each loss names things by, and its sentence.
var lossNotes = [losses]struct{ noun, sentence string }{
	unknownType:     {"vehicle type", "Routes of %s were dropped from the initial plan: the instance has no such type."},
	noVehicle:       {"vehicle type", "Routes of %s were dropped from the initial plan: there are too few vehicles."},
	unknownCustomer: {"customer", "Visits to %s were dropped from the initial plan: the instance has no such customer."},
	overDemand:      {"customer", "Deliveries to %s were cut in the initial plan: they were above the demand."},
	overCapacity:    {"customer", "Deliveries to %s were cut in the initial plan: they did not fit the vehicle."},
	tooSmall:        {"customer", "Visits to %s were dropped from the initial plan: they were below the minimum delivery."},
	tooManyVisits:   {"customer", "Visits to %s were dropped from the initial plan: they were more than the customer accepts."},
	noArc:           {"customer", "Visits to %s were dropped from the initial plan: they needed an arc that cannot be driven."},
	late:            {"customer", "Visits to %s were dropped from the initial plan: they broke a time window."},
	tooLong:         {"customer", "Visits to %s were dropped from the initial plan: the route lasted too long."},
}

var lossByRule = map[vrp.Rule]loss{vrp.RuleUnreachable: noArc, vrp.RuleWindow: late, vrp.RuleMaxDuration: tooLong}

// trimmer counts what the routes kept so far use up.
type trimmer struct {
	in        *vrp.Instance
	plan      *wire.Plan
	vehicles  []int   // by vehicle type
	visits    []int   // by customer
	delivered []int64 // by customer
	lost      [losses]tally
}

// trim cuts a plan down to routes that break no rule, though they may leave
// demand undelivered. The notes say what was cut and what is missing.
func trim(ctx context.Context, in *vrp.Instance, plan *wire.Plan) (routes []vrp.Route, notes []string) {
	t := trimmer{
		in: in, plan: plan,
		vehicles:  make([]int, len(in.VehicleTypes)),
		visits:    make([]int, len(in.Customers)),
		delivered: make([]int64, len(in.Customers)),
	}
	for i, given := range plan.Routes {
		kind := given.VehicleType
		switch {
		case len(given.Visits) == 0:
		case kind == wire.Unknown:
			t.lost[unknownType].add(plan.VehicleTypeID(i))
		case t.vehicles[kind] >= in.VehicleTypes[kind].Available():
			t.lost[noVehicle].add(in.VehicleTypes[kind].ID)
		default:
			if route := t.fitTimes(ctx, t.fitQuantities(i)); len(route.Visits) > 0 {
				t.vehicles[kind]++
				routes = append(routes, route)
			}
		}
	}
	return routes, t.notes()
}

func (t *trimmer) fitQuantities(i int) vrp.Route {
	given := t.plan.Routes[i]
	route := vrp.Route{VehicleType: given.VehicleType}
	room := t.in.VehicleTypes[given.VehicleType].Capacity
	for j, visit := range given.Visits {
		if visit.Customer == wire.Unknown {
			t.lost[unknownCustomer].add(t.plan.CustomerID(i, j))
			continue
		}
		customer := &t.in.Customers[visit.Customer]
		if customer.MaxVisits > 0 && t.visits[visit.Customer] >= customer.MaxVisits {
			t.lost[tooManyVisits].add(customer.ID)
			continue
		}
		switch wanted := customer.Demand - t.delivered[visit.Customer]; {
		case visit.Quantity > wanted && wanted <= room:
			visit.Quantity = wanted
			t.lost[overDemand].add(customer.ID)
		case visit.Quantity > room:
			visit.Quantity = room
			t.lost[overCapacity].add(customer.ID)
		case visit.Quantity < customer.LeastDelivery():
			t.lost[tooSmall].add(customer.ID)
		}
		if visit.Quantity >= customer.LeastDelivery() {
			room -= visit.Quantity
			t.delivered[visit.Customer] += visit.Quantity
			t.visits[visit.Customer]++
			route.Visits = append(route.Visits, visit)
		}
	}
	return route
}

// fitTimes drops the visit at which the route fails until it no longer does.
// That can take quadratic time, so once ctx has ended it drops them all.
func (t *trimmer) fitTimes(ctx context.Context, route vrp.Route) vrp.Route {
	for len(route.Visits) > 0 {
		_, err := vrp.EvaluateRoute(t.in, route)
		broken, ok := errors.AsType[*vrp.Violation](err)
		if !ok {
			break
		}
		from, to := len(route.Visits)-1, len(route.Visits)
		if ctx.Err() != nil {
			from = 0
		} else if broken.Customer >= 0 {
			for route.Visits[from].Customer != broken.Customer {
				from--
			}
			to = from + 1
		}
		for _, visit := range route.Visits[from:to] {
			t.delivered[visit.Customer] -= visit.Quantity
			t.visits[visit.Customer]--
			t.lost[lossByRule[broken.Rule]].add(t.in.Customers[visit.Customer].ID)
		}
		route.Visits = slices.Delete(route.Visits, from, to)
	}
	return route
}

func (t *trimmer) notes() (notes []string) {
	for why, lost := range t.lost {
		if len(lost.first) > 0 {
			notes = append(notes, fmt.Sprintf(lossNotes[why].sentence, lost.names(lossNotes[why].noun)))
		}
	}
	var short tally
	for i, got := range t.delivered {
		if customer := &t.in.Customers[i]; got < customer.Demand {
			short.add(customer.ID)
		}
	}
	if len(short.first) > 0 && t.in.UnservedPenalty == nil {
		notes = append(notes, fmt.Sprintf("The search had to add deliveries to the initial plan for %s.", short.names("customer")))
	}
	return notes
}

// tally counts distinct ids, and keeps the first few for a sentence.
type tally struct {
	seen  map[string]bool
	first []string
}

func (t *tally) add(id string) {
	const named = 5
	if t.seen == nil {
		t.seen = map[string]bool{}
	}
	if !t.seen[id] && len(t.first) < named {
		t.first = append(t.first, fmt.Sprintf("%.60q", id))
	}
	t.seen[id] = true
}

// names gives, for example, `customers "a", "b" and 3 more`.
func (t *tally) names(noun string) string {
	list := slices.Clone(t.first)
	if more := len(t.seen) - len(list); more > 0 {
		list = append(list, fmt.Sprintf("%d more", more))
	}
	if len(list) == 1 {
		return noun + " " + list[0]
	}
	last := len(list) - 1
	return fmt.Sprintf("%ss %s and %s", noun, strings.Join(list[:last], ", "), list[last])
}
