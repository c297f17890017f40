package wire

import (
	"errors"
	"fmt"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// Plan is a caller's plan, which may name things that its instance lacks.
type Plan struct {
	// Routes have the index [Unknown] for each such name.
	Routes []vrp.Route
	// Cost is what the caller claims, if anything.
	Cost *float64

	message *pb.Solution
}

// Unknown is the index of a customer or vehicle type that does not exist.
const Unknown = -1

// VehicleTypeID returns the id that the caller gave for a route's vehicle type.
func (p *Plan) VehicleTypeID(route int) string {
	return p.message.GetRoutes()[route].GetVehicleType()
}

// CustomerID returns the id that the caller gave for a visit's customer.
func (p *Plan) CustomerID(route, visit int) string {
	return p.message.GetRoutes()[route].GetVisits()[visit].GetCustomerId()
}

func (r *instanceReader) readPlan(s scope, message *pb.Solution, in *vrp.Instance) *Plan {
	if message == nil || in == nil {
		return nil
	}
	plan := &Plan{Routes: make([]vrp.Route, len(message.GetRoutes())), Cost: message.Cost, message: message}
	for i, route := range message.GetRoutes() {
		s := s.at("routes", i)
		visits := make([]vrp.Visit, len(route.GetVisits()))
		for j, visit := range route.GetVisits() {
			visits[j] = vrp.Visit{
				Customer: lookUp(r.customers, visit.GetCustomerId()),
				Quantity: r.measure.exactly(s.at("visits", j), "quantity", visit.GetQuantity()),
			}
		}
		kind := lookUp(r.vehicleTypes, route.GetVehicleType())
		if len(in.VehicleTypes) == 1 && (route.GetVehicleType() == "" || in.VehicleTypes[0].ID == "") {
			kind = 0
		}
		plan.Routes[i] = vrp.Route{VehicleType: kind, Visits: visits}
	}
	return plan
}

func lookUp(indices map[string]int, id string) int {
	if i, found := indices[id]; found {
		return i
	}
	return Unknown
}

// Verdict checks the plan against its instance.
func (p *Plan) Verdict(in *vrp.Instance) (*pb.CheckResponse, error) {
	if stranger := p.firstUnknown(); stranger != nil {
		return &pb.CheckResponse{Verdict: &pb.CheckResponse_Violation{Violation: stranger}}, nil
	}
	evaluation, err := p.evaluate(in)
	if broken, ok := errors.AsType[*vrp.Violation](err); ok {
		return &pb.CheckResponse{Verdict: &pb.CheckResponse_Violation{Violation: violation(in, broken)}}, nil
	} else if err != nil {
		return nil, err
	}
	return &pb.CheckResponse{Verdict: &pb.CheckResponse_Solution{Solution: Solution(in, p.Routes, evaluation)}}, nil
}

func (p *Plan) evaluate(in *vrp.Instance) (*vrp.Evaluation, error) {
	if p.Cost == nil {
		return vrp.Evaluate(in, p.Routes)
	}
	return vrp.Check(in, vrp.Solution{Routes: p.Routes, Cost: *p.Cost})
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
