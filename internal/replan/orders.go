package replan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/wire"
)

// delivery is a visit on a trip that has left.
type delivery struct {
	trip  *pb.Route
	visit *pb.Visit
}

// dropCancelledLoads takes the loads off the orders that now have a demand of 0. They
// are those of an amount that is no longer known, and say nothing of a part that has left.
func (l *locker) dropCancelledLoads() {
	var cancelled wire.Tally
	for _, order := range l.in.GetCustomers() {
		if order.GetDemand() != 0 {
			continue
		}
		for name, load := range order.GetLoads() {
			if load > 0 {
				delete(order.Loads, name)
				cancelled.Add(order.GetId())
			}
		}
	}
	if cancelled.Len() > 0 {
		l.notef("A demand of 0 cancels an order, so the loads of %s are not counted.", cancelled.Names("customer"))
	}
}

// settleOrders deals with the orders that are now smaller than what has left for
// them. A trip changes only where that cannot make its vehicle seem free too soon.
func (l *locker) settleOrders() error {
	var ids []string
	deliveries, sent := map[string][]delivery{}, map[string]float64{}
	for _, trip := range l.left {
		for _, visit := range trip.GetVisits() {
			id := visit.GetCustomerId()
			if deliveries[id] == nil {
				ids = append(ids, id)
			}
			deliveries[id], sent[id] = append(deliveries[id], delivery{trip, visit}), sent[id]+l.units(visit.GetQuantity())
		}
	}
	for _, trip := range l.in.GetLockedRoutes() {
		for _, visit := range trip.GetVisits() {
			sent[visit.GetCustomerId()] += l.units(visit.GetQuantity())
		}
	}
	var faults []error
	for _, id := range ids {
		if order := l.orders[id]; order == nil {
			faults = append(faults, l.settleGone(deliveries[id]))
		} else if surplus := sent[id] - l.units(order.GetDemand()); surplus > 0 {
			l.settleSmaller(order, deliveries[id], surplus)
		}
	}
	return some(slices.DeleteFunc(faults, func(err error) bool { return err == nil }))
}

func some(faults []error) error {
	const shown = 10
	if len(faults) == 0 {
		return nil
	}
	if len(faults) > shown {
		faults = append(faults[:shown], fmt.Errorf("and %d more", len(faults)-shown))
	}
	return fmt.Errorf("%w\nA trip's times depend on where it goes. Keep such an order in the instance, with a demand of 0 if it is cancelled", errors.Join(faults...))
}

// settleGone takes an order that the instance lacks off its trips.
func (l *locker) settleGone(deliveries []delivery) error {
	for _, d := range deliveries {
		id := text.Quote(d.visit.GetCustomerId())
		switch {
		case len(d.trip.GetVisits()) > 1 && l.isAhead(d):
			l.notef("Customer %s is not in the instance, and is skipped: %s, and keeps %s on board.", id, l.describe(d.trip), text.Exact(d.visit.GetQuantity()))
		case len(d.trip.GetVisits()) > 1 && l.isHistory(d.trip):
			l.notef("Customer %s is not in the instance, so the plan and its cost leave out the %s that it got: %s, which is over.", id, text.Exact(d.visit.GetQuantity()), l.describe(d.trip))
		default:
			return fmt.Errorf("customer %s is not in the instance, but %s that goes there", id, l.describe(d.trip))
		}
		d.drop()
	}
	return nil
}

// settleSmaller cuts the last deliveries first, and raises the order to the rest.
func (l *locker) settleSmaller(order *pb.Customer, deliveries []delivery, surplus float64) {
	id, demand := text.Quote(order.GetId()), order.GetDemand()
	least := max(1, min(math.Ceil(order.GetMinDelivery()/l.unit()-noise), l.units(demand)))
	for _, d := range slices.Backward(deliveries) {
		had := l.units(d.visit.GetQuantity())
		keep := max(had-surplus, least)
		if had <= surplus && len(d.trip.GetVisits()) > 1 {
			keep = 0
		}
		// A trip whose only order is cancelled has to drive back from somewhere.
		if surplus == 0 || keep >= had || had <= surplus && keep > 0 || !l.isAhead(d) {
			continue
		}
		l.notef("Customer %s now wants %s: %s, delivers %s there and keeps %s on board.", id, text.Exact(demand), l.describe(d.trip), text.Exact(l.amount(keep)), text.Exact(l.amount(had-keep)))
		if d.visit.Quantity, surplus = l.amount(keep), surplus-(had-keep); keep == 0 {
			d.drop()
		}
	}
	if surplus == 0 {
		return
	}
	order.Demand = l.amount(l.units(demand) + surplus)
	for name := range order.GetLoads() {
		if demand > 0 {
			order.Loads[name] *= order.GetDemand() / demand
		}
	}
	last := slices.MaxFunc(deliveries, func(a, b delivery) int { return cmp.Compare(l.place(a), l.place(b)) })
	l.notef("Customer %s now wants %s, but the plan delivers %s: %s that stays as it is. Tell the driver, or fetch %s back.",
		id, text.Exact(demand), text.Exact(order.GetDemand()), l.describe(last.trip), text.Exact(l.amount(surplus)))
}

// place orders the deliveries that are still made by time, after those that are not.
func (l *locker) place(d delivery) float64 {
	if d.index() < 0 {
		return -1
	}
	return d.trip.GetStartTime()
}

func (d delivery) index() int { return slices.Index(d.trip.GetVisits(), d.visit) }

func (d delivery) drop() { d.trip.Visits = slices.Delete(d.trip.Visits, d.index(), d.index()+1) }

// isAhead reports whether the plan shows that the vehicle has not set off for a
// visit, and its load did not decide when it left the depot.
func (l *locker) isAhead(d delivery) bool {
	setsOff := d.trip.GetDepartureTime()
	if i := d.index(); i > 0 {
		setsOff = d.trip.GetVisits()[i-1].GetEndTime()
	}
	home := l.vehicleOf(d.trip).kind.GetDepotId()
	depot := slices.IndexFunc(l.in.GetDepots(), func(depot *pb.Depot) bool { return home == "" || depot.GetId() == home })
	return setsOff >= l.in.GetNow() && depot >= 0 && l.in.GetDepots()[depot].GetLoadingTimePerAmount() == 0
}

// isHistory reports whether a trip is over, and its visits count against no limit
// of the day.
func (l *locker) isHistory(trip *pb.Route) bool {
	kind := l.vehicleOf(trip).kind
	return trip.GetEndTime() > 0 && trip.GetEndTime() <= l.in.GetNow() && kind.MaxDistance == nil && kind.GetMaxStops() == 0
}

// noise is what dividing by a fractional unit can add to a whole number.
const noise = 1e-9

// unit leaves a bad one for the server to refuse.
func (l *locker) unit() float64 {
	if unit := l.in.GetUnit(); unit > 0 {
		return unit
	}
	return 1
}

func (l *locker) units(amount float64) float64 { return math.Round(amount / l.unit()) }

func (l *locker) amount(units float64) float64 {
	const exactDigits = 15
	return text.Significant(units*l.unit(), exactDigits)
}
