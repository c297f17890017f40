package render

// The sentences that the table, the printed sheets and the workbook share.

import (
	"fmt"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// mostSharers is the most other deliveries of an order that are named beside one.
const mostSharers = 3

type costPart struct {
	kind   string
	amount float64
}

// costs returns the cost of travel, and then each other kind that the plan has.
func (v *view) costs() []costPart {
	s := v.Solution
	others := []costPart{{"time", s.GetTimeCost()}, {"vehicles", s.GetFixedCost()}, {"unserved", s.GetPenaltyCost()}}
	return append([]costPart{{"travel", s.GetTravelCost()}}, slices.DeleteFunc(others, func(p costPart) bool { return p.amount == 0 })...)
}

func (v *view) summary() string {
	cost := text.Rounded(v.Solution.GetCost())
	hasRate := func(t *pb.VehicleType) bool { return t.CostPerDistance != nil && t.GetCostPerDistance() != 1 }
	if costs := v.costs(); len(costs) > 1 {
		var parts []string
		for _, part := range costs {
			parts = append(parts, part.kind+" "+text.Rounded(part.amount))
		}
		cost += " (" + strings.Join(parts, " + ") + ")"
	} else if !slices.ContainsFunc(v.Instance.GetVehicleTypes(), hasRate) {
		cost = v.distance(v.Solution.GetCost())
	}
	fleet := text.Count(len(v.Trips), "route")
	if v.days {
		fleet = text.Count(len(v.Vehicles), "vehicle") + ", " + text.Count(len(v.Trips), "trip")
	}
	return fmt.Sprintf("Cost %s with %s and %s.", cost, fleet, text.Count(v.SharedOrders(), "shared order"))
}

// dayFacts sums up a vehicle's day.
func (v *view) dayFacts(vehicle *roster.Vehicle) []string {
	facts := []string{text.Count(len(vehicle.Trips), "trip"), text.Count(vehicle.Stops(), "stop"), "distance " + v.distance(vehicle.Distance())}
	if v.timed {
		facts = append(facts, v.hours(vehicle.Start(), vehicle.End()))
	}
	return facts
}

// tripFacts sums up a trip.
func (v *view) tripFacts(trip *roster.Trip) []string {
	facts := []string{"load " + aboard(trip), "distance " + v.distance(trip.GetDistance())}
	if v.timed {
		facts = append(facts, v.hours(trip.GetStartTime(), trip.GetEndTime()))
	}
	if trip.To == nil {
		facts = append(facts, "no return")
	}
	if trip.GetLocked() {
		facts = append(facts, "locked")
	}
	return facts
}

// aboard gives each measure of a trip's load against its limit: "8 of 10 (900 of 4000 kg)".
func aboard(trip *roster.Trip) string {
	amount := text.Exact(trip.GetLoad()) + " of " + text.Exact(trip.By.Type.GetCapacity())
	var loads []string
	for _, load := range trip.Aboard[1:] {
		limit := ""
		if load.Limited {
			limit = " of " + text.Rounded(load.Limit)
		}
		loads = append(loads, text.Rounded(load.Amount)+limit+" "+load.Measure)
	}
	if loads == nil {
		return amount
	}
	return amount + " (" + strings.Join(loads, ", ") + ")"
}

// errand words a step that is no delivery.
func errand(step roster.Step) string {
	switch step.Activity {
	case roster.Loading:
		return "Load at " + step.Depot.GetId()
	case roster.Returning:
		return "Return to " + step.Depot.GetId()
	default:
		return "Break"
	}
}

// outOf is "of 11" for a part of an order, and "" for a whole one.
func outOf(drop *roster.Drop) string {
	if !drop.IsPart() {
		return ""
	}
	return "of " + text.Exact(drop.Order.GetDemand())
}

// remainder says what becomes of the rest of a drop's order: "the rest on truck 2 at
// 10:30". It is "" for a whole order.
func (v *view) remainder(drop *roster.Drop) string {
	type part struct {
		quantity float64
		fate     string
	}
	var parts []part
	all, short := v.DropsTo(drop.GetCustomerId()), v.Shortfall(drop.GetCustomerId()).GetQuantity()
	if others := len(all) - 1; others > mostSharers {
		parts = append(parts, part{withoutNoise(drop.Order.GetDemand() - drop.GetQuantity() - short), fmt.Sprintf("in %d other deliveries", others)})
	} else {
		for _, other := range all {
			if other != drop {
				parts = append(parts, part{other.GetQuantity(), v.whereabouts(other, drop.Trip.By)})
			}
		}
	}
	if short > 0 {
		parts = append(parts, part{short, "not delivered"})
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return "the rest " + parts[0].fate
	}
	phrases := make([]string, len(parts))
	for i, p := range parts {
		phrases[i] = text.Exact(p.quantity) + " " + p.fate
	}
	return "the rest: " + strings.Join(phrases, "; ")
}

// whereabouts tells a vehicle's driver who brings a drop, and when.
func (v *view) whereabouts(drop *roster.Drop, reader *roster.Vehicle) string {
	where := "on " + drop.Trip.By.Name()
	if drop.Trip.By == reader {
		where = fmt.Sprintf("on trip %d", drop.Trip.InDay)
	}
	if v.timed {
		where += " at " + v.moment(drop.GetStartTime())
	}
	return where
}

// certainty says how far the reason for a shortfall can be trusted, if there is one.
func certainty(short *pb.Shortfall) string {
	switch {
	case short.GetReason() == pb.ShortfallReason_SHORTFALL_REASON_UNSPECIFIED:
		return ""
	case short.GetProven():
		return "proven"
	default:
		return "not proven"
	}
}

// nameBeside returns an order's name, unless it only repeats the id.
func nameBeside(order *pb.Customer) string {
	if order.GetName() == order.GetId() {
		return ""
	}
	return order.GetName()
}
