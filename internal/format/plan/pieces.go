package plan

import (
	"fmt"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/academic"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/plain"
	"github.com/splitroute/splitroute/vrp"
)

// ReadPieces reads another solver's plan for what [academic.Pieces.WriteVRPLIB] wrote, as
// routes over the customers with a visit for each piece.
func ReadPieces(file source.File, p academic.Pieces, options source.Options) ([]vrp.Route, error) {
	locations, quantities := p.Nodes()
	restated := plain.Restate(p.Instance)
	numbered := &pb.Instance{Depots: []*pb.Depot{{}}, VehicleTypes: []*pb.VehicleType{{}}}
	if restated.Vehicle().Trips() > 1 {
		numbered.VehicleTypes[0].MaxTrips = new(int32(0)) // the check of the merged plan counts them
	}
	nodeOf := map[string]int{}
	for node := 1; node < len(locations); node++ {
		id := fmt.Sprint(node + 1)
		numbered.Customers, nodeOf[id] = append(numbered.Customers, &pb.Customer{Id: id}), node
	}
	plan, err := Read(file, numbered, options)
	if err != nil {
		return nil, err
	}
	mismatch := func(format string, args ...any) error {
		return fmt.Errorf("%s: %s; were its pieces made from the same file and flags?", file.Name, fmt.Sprintf(format, args...))
	}
	routes := make([]vrp.Route, len(plan.Solution.GetRoutes()))
	for i, route := range plan.Solution.GetRoutes() {
		routes[i].Vehicle = int(route.GetVehicle())
		for _, visit := range route.GetVisits() {
			node, waiting := nodeOf[visit.GetCustomerId()]
			if !waiting {
				return nil, mismatch("route %d visits node %s twice, or it is not one of the %d", i+1, text.Quote(visit.GetCustomerId()), len(locations))
			}
			delete(nodeOf, visit.GetCustomerId())
			routes[i].Visits = append(routes[i].Visits, vrp.Visit{Customer: locations[node] - len(p.Instance.Depots), Quantity: quantities[node]})
		}
	}
	if len(nodeOf) > 0 {
		return nil, mismatch("it leaves out %d of the %d pieces", len(nodeOf), len(locations)-1)
	}
	return restated.Assign(routes), nil
}
