package wire

import (
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// routeFields are those under which a plan is a list of routes, as it was before
// vehicles had days. Programs from then copy routes, which a number would turn
// into a second trip.
var routeFields = vrp.Fields{
	vrp.FieldTravelTimes, vrp.FieldUnservedPenalty, vrp.FieldDepotWindow, vrp.FieldDepotServiceTime,
	vrp.FieldWindow, vrp.FieldServiceTime, vrp.FieldMaxVisits, vrp.FieldMinDelivery,
	vrp.FieldCount, vrp.FieldFixedCost, vrp.FieldOpenRoute, vrp.FieldMaxDuration, vrp.FieldDepot,
}

// Writer writes the plans of one instance. It is not safe for concurrent use.
type Writer struct {
	in        *vrp.Instance
	explainer *vrp.Explainer
	numbered  bool
}

// NewWriter returns a writer that numbers the vehicles if the instance has a rule
// about days, or if one of the routes that the caller gave has a number.
func NewWriter(in *vrp.Instance, given []vrp.Route) *Writer {
	numbered := slices.ContainsFunc(given, func(r vrp.Route) bool { return r.Vehicle != 0 }) || routeFields.Refuse(in, "") != nil
	return &Writer{in: in, explainer: vrp.NewExplainer(in), numbered: numbered}
}

// Numbered reports whether the writer numbers the vehicles.
func (w *Writer) Numbered() bool { return w.numbered }

// Solution is [Writer.Solution] for an instance's only plan.
func Solution(in *vrp.Instance, routes []vrp.Route, evaluation *vrp.Evaluation) *pb.Solution {
	return NewWriter(in, routes).Solution(routes, evaluation)
}

// Solution writes a plan with all that its evaluation worked out.
func (w *Writer) Solution(routes []vrp.Route, evaluation *vrp.Evaluation) *pb.Solution {
	message := &pb.Solution{
		Cost:        new(evaluation.Cost()),
		Routes:      make([]*pb.Route, len(routes)),
		Unserved:    w.shortfalls(evaluation.Unserved, w.explainer.Unserved(routes, evaluation.Unserved)),
		TravelCost:  evaluation.TravelCost,
		TimeCost:    evaluation.TimeCost,
		FixedCost:   evaluation.FixedCost,
		PenaltyCost: evaluation.PenaltyCost,
	}
	if w.numbered {
		routes = vrp.NumberVehicles(routes)
	}
	for day := range vrp.Days(routes) {
		for trip, i := range day {
			message.Routes[i] = w.route(routes[i], &evaluation.Schedules[i], trip == len(day)-1)
		}
	}
	return message
}

func (w *Writer) route(route vrp.Route, schedule *vrp.Schedule, last bool) *pb.Route {
	in, kind := w.in, &w.in.VehicleTypes[route.VehicleType]
	message := &pb.Route{
		VehicleType:   kind.ID,
		Visits:        make([]*pb.Visit, len(route.Visits)),
		DepotId:       in.Depots[kind.Depot].ID,
		Load:          in.Amount(schedule.Load),
		Loads:         in.Loads(route),
		Distance:      schedule.Distance,
		StartTime:     schedule.StartTime,
		DepartureTime: schedule.StartTime + in.LoadingTime(route),
		EndTime:       schedule.EndTime,
		Locked:        schedule.Locked,
	}
	if w.numbered {
		message.Vehicle = int32(route.Vehicle)
	}
	if end, returns := kind.LastDepot(); !last {
		message.EndDepotId = message.GetDepotId()
	} else if returns {
		message.EndDepotId = in.Depots[end].ID
	}
	for i, visit := range route.Visits {
		stop := schedule.Stops[i]
		message.Visits[i] = &pb.Visit{
			CustomerId:  in.Customers[visit.Customer].ID,
			Quantity:    in.Amount(visit.Quantity),
			ArrivalTime: stop.ArrivalTime,
			StartTime:   stop.StartTime,
			EndTime:     stop.StartTime + in.VisitTime(route, i),
			Distance:    stop.Distance,
		}
	}
	for _, taken := range schedule.Breaks {
		message.Breaks = append(message.Breaks, &pb.BreakTaken{
			Index: int32(taken.Index), StartTime: taken.StartTime, EndTime: taken.StartTime + kind.Breaks[taken.Index].Duration,
		})
	}
	return message
}

// Unplanned writes what a search that found no plan left undelivered.
func (w *Writer) Unplanned(shortfalls []vrp.Shortfall) []*pb.Shortfall {
	return w.shortfalls(shortfalls, w.explainer.Unplanned(shortfalls))
}

func (w *Writer) shortfalls(shortfalls []vrp.Shortfall, why []vrp.Explanation) (messages []*pb.Shortfall) {
	for i, short := range shortfalls {
		messages = append(messages, &pb.Shortfall{
			CustomerId:  w.in.Customers[short.Customer].ID,
			Quantity:    w.in.Amount(short.Quantity),
			Reason:      pb.ShortfallReason(why[i].Reason),
			Proven:      why[i].Proven,
			Explanation: why[i].Text,
		})
	}
	return messages
}
