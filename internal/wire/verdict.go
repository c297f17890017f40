package wire

import (
	"context"
	"errors"
	"fmt"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// Verdict checks the plan against its instance.
func (p *Plan) Verdict(ctx context.Context, in *vrp.Instance) (*pb.CheckResponse, error) {
	response := &pb.CheckResponse{Notes: p.notes}
	if stranger := p.firstUnknown(); stranger != nil {
		response.Verdict = &pb.CheckResponse_Violation{Violation: stranger}
		return response, nil
	}
	evaluation, err := p.evaluate(ctx, in)
	if broken, ok := errors.AsType[*vrp.Violation](err); ok {
		message := violation(in, broken)
		if slices.Contains(rulesOfNumbers, broken.Rule) && p.LacksNumbers(in) {
			message.Message += ". " + NoNumbers
		}
		response.Verdict = &pb.CheckResponse_Violation{Violation: message}
		return response, nil
	} else if err != nil {
		return nil, err
	}
	if p.LacksNumbers(in) {
		response.Notes = append(slices.Clone(p.notes), NoNumbers)
	}
	response.Verdict = &pb.CheckResponse_Solution{Solution: Solution(in, p.Routes, evaluation)}
	return response, nil
}

// rulesOfNumbers are those that a valid plan can break by losing its numbers.
var rulesOfNumbers = []vrp.Rule{vrp.RuleVehicleCount, vrp.RuleLocked, vrp.RuleCost}

func (p *Plan) evaluate(ctx context.Context, in *vrp.Instance) (*vrp.Evaluation, error) {
	evaluation, err := vrp.EvaluateContext(ctx, in, p.Routes)
	if err == nil && p.Cost != nil {
		err = evaluation.CheckCost(*p.Cost)
	}
	return evaluation, err
}

func (p *Plan) firstUnknown() *pb.Violation {
	for i, route := range p.Routes {
		broken := func(customerID, detail string) *pb.Violation {
			message := fmt.Sprintf("route %d: %s", i+1, detail)
			return &pb.Violation{Rule: string(vrp.RuleRoute), RouteIndex: new(int32(i)), CustomerId: customerID, Message: message}
		}
		if id := p.VehicleTypeID(i); route.VehicleType == Unknown && id == "" {
			return broken("", "names no vehicle type, and the instance has several")
		} else if route.VehicleType == Unknown {
			return broken("", "there is no vehicle type "+quote(id))
		}
		for j, visit := range route.Visits {
			if id := p.CustomerID(i, j); visit.Customer == Unknown {
				return broken(id, "there is no customer "+quote(id))
			}
		}
	}
	return nil
}

func violation(in *vrp.Instance, broken *vrp.Violation) *pb.Violation {
	message := &pb.Violation{Rule: string(broken.Rule), Message: broken.Error()}
	if broken.Route >= 0 {
		message.RouteIndex = new(int32(broken.Route))
	}
	if broken.Customer >= 0 {
		message.CustomerId = in.Customers[broken.Customer].ID
	}
	return message
}
