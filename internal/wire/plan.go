package wire

import (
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
	// notes are those on the instance.
	notes []string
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

// Breaks returns those that the caller stated for a route. They change no plan.
func (p *Plan) Breaks(route int) []*pb.BreakTaken { return p.message.GetRoutes()[route].GetBreaks() }

func (r *instanceReader) readPlan(s scope, message *pb.Solution, in *vrp.Instance) *Plan {
	if message == nil || in == nil {
		return nil
	}
	plan := &Plan{Routes: make([]vrp.Route, len(message.GetRoutes())), Cost: message.Cost, message: message, notes: r.notes(in)}
	for i, route := range message.GetRoutes() {
		plan.Routes[i] = r.readRoute(s.at("routes", i), route, in)
	}
	return plan
}

func (r *instanceReader) readRoute(s scope, message *pb.Route, in *vrp.Instance) vrp.Route {
	route := vrp.Route{
		VehicleType: lookUp(r.vehicleTypes, message.GetVehicleType()),
		Vehicle:     s.count("vehicle", message.GetVehicle()),
		Visits:      make([]vrp.Visit, len(message.GetVisits())),
	}
	if len(in.VehicleTypes) == 1 && (message.GetVehicleType() == "" || in.VehicleTypes[0].ID == "") {
		route.VehicleType = 0
	}
	for i, visit := range message.GetVisits() {
		route.Visits[i] = vrp.Visit{
			Customer: lookUp(r.customers, visit.GetCustomerId()),
			Quantity: r.measure.exactly(s.at("visits", i), "quantity", visit.GetQuantity()),
		}
	}
	return route
}

func lookUp(indices map[string]int, id string) int {
	if i, found := indices[id]; found {
		return i
	}
	return Unknown
}

// NoNumbers is the note on a plan that [Plan.LacksNumbers].
const NoNumbers = "Routes without a `vehicle` number each take a vehicle of their own; give the trips of one vehicle the same number."

// LacksNumbers reports whether the plan has routes without a vehicle number where
// numbers could change its meaning.
func (p *Plan) LacksNumbers(in *vrp.Instance) bool {
	seen := map[int]bool{}
	for _, route := range p.Routes {
		if route.Vehicle != 0 || route.VehicleType == Unknown {
			continue
		}
		if len(in.LockedRoutes) > 0 || seen[route.VehicleType] && in.VehicleTypes[route.VehicleType].Trips() > 1 {
			return true
		}
		seen[route.VehicleType] = true
	}
	return false
}
