package wire

import (
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// Solution writes a plan with all that its evaluation worked out.
func Solution(in *vrp.Instance, routes []vrp.Route, evaluation *vrp.Evaluation) *pb.Solution {
	message := &pb.Solution{
		Cost:        new(evaluation.Cost()),
		Routes:      make([]*pb.Route, len(routes)),
		Unserved:    Shortfalls(in, evaluation.Unserved),
		TravelCost:  evaluation.TravelCost,
		FixedCost:   evaluation.FixedCost,
		PenaltyCost: evaluation.PenaltyCost,
	}
	for i, route := range routes {
		kind, schedule := &in.VehicleTypes[route.VehicleType], &evaluation.Schedules[i]
		visits := make([]*pb.Visit, len(route.Visits))
		for j, visit := range route.Visits {
			stop := schedule.Stops[j]
			visits[j] = &pb.Visit{
				CustomerId:  in.Customers[visit.Customer].ID,
				Quantity:    in.Amount(visit.Quantity),
				ArrivalTime: stop.ArrivalTime,
				StartTime:   stop.StartTime,
				Distance:    stop.Distance,
			}
		}
		message.Routes[i] = &pb.Route{
			VehicleType: kind.ID,
			Visits:      visits,
			DepotId:     in.Depots[kind.Depot].ID,
			Load:        in.Amount(schedule.Load),
			Distance:    schedule.Distance,
			StartTime:   schedule.StartTime,
			EndTime:     schedule.EndTime,
		}
	}
	return message
}

// Shortfalls writes what is left undelivered.
func Shortfalls(in *vrp.Instance, shortfalls []vrp.Shortfall) []*pb.Shortfall {
	var messages []*pb.Shortfall
	for _, short := range shortfalls {
		messages = append(messages, &pb.Shortfall{CustomerId: in.Customers[short.Customer].ID, Quantity: in.Amount(short.Quantity)})
	}
	return messages
}
