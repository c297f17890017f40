package wire

import (
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// Writer writes the plans of one instance. It is not safe for concurrent use.
type Writer struct {
	in        *vrp.Instance
	explainer *vrp.Explainer
}

// NewWriter returns a writer for an instance.
func NewWriter(in *vrp.Instance) *Writer {
	return &Writer{in: in, explainer: vrp.NewExplainer(in)}
}

// Solution is [Writer.Solution] for an instance's only plan.
func Solution(in *vrp.Instance, routes []vrp.Route, evaluation *vrp.Evaluation) *pb.Solution {
	return NewWriter(in).Solution(routes, evaluation)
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
	routes = vrp.NumberVehicles(routes)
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
		Vehicle:       int32(route.Vehicle),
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
