package jobs

import (
	"context"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// migrate reads a record of release 008cc13, which raised the engine by 1000 and
// listed what the job needs of a worker after the trace.
func (r *record) migrate() {
	trace, needs, found := strings.Cut(r.Trace, " ")
	if !found {
		return
	}
	r.Engine, r.Trace = r.Engine-1000, trace
	for need := range strings.FieldsSeq(needs) {
		if profile, isProfile := strings.CutPrefix(need, "roads:"); isProfile {
			r.Profile = profile
		}
	}
}

// migratePlan completes a plan that was stored without vehicle numbers, as every
// plan of release 8f97e82 was, and those of 008cc13 that were not for a day.
func (q *Queue) migratePlan(ctx context.Context, r *record, plan *pb.Solution) error {
	routes := plan.GetRoutes()
	if len(routes) == 0 || routes[0].GetVehicle() != 0 {
		return nil
	}
	used := map[string]int32{}
	for _, route := range routes {
		used[route.GetVehicleType()]++
		route.Vehicle = used[route.GetVehicleType()]
	}
	hasEnds := func(visit *pb.Visit) bool { return visit.GetEndTime() != 0 }
	if slices.ContainsFunc(routes[0].GetVisits(), hasEnds) {
		return nil // which spares reading the request
	}
	var request pb.SolveRequest
	if err := q.readBlob(ctx, r.ID, r.Request, &request); err != nil {
		return err
	}
	addEnds(request.GetInstance(), routes)
	return nil
}

// addEnds works out what 8f97e82 did not state: the ends of loading and of service,
// and the depot at which a route ends.
func addEnds(in *pb.Instance, routes []*pb.Route) {
	depots, orders, kinds := byID(in.GetDepots()), byID(in.GetCustomers()), byID(in.GetVehicleTypes())
	for _, route := range routes {
		route.DepartureTime = route.GetStartTime() + depots[route.GetDepotId()].GetServiceTime()
		if !kinds[route.GetVehicleType()].GetOpenRoute() {
			route.EndDepotId = route.GetDepotId()
		}
		for _, visit := range route.GetVisits() {
			visit.EndTime = visit.GetStartTime() + orders[visit.GetCustomerId()].GetServiceTime()
		}
	}
}

func byID[T interface{ GetId() string }](list []T) map[string]T {
	index := make(map[string]T, len(list))
	for _, item := range list {
		index[item.GetId()] = item
	}
	return index
}
