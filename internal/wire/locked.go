package wire

import (
	"fmt"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// readLocked tests what needs no costs. The rest is for [checkLocked].
func (r *instanceReader) readLocked(messages []*pb.Route, in *vrp.Instance) {
	for i, message := range messages {
		s := r.at("locked_routes", i)
		s.known(message)
		route := r.readRoute(s, message, in)
		if id := message.GetVehicleType(); route.VehicleType == Unknown && id == "" {
			s.fault("vehicle_type", "is required, as the instance has several")
		} else if route.VehicleType == Unknown {
			s.fault("vehicle_type", "there is no vehicle type %s", quote(id))
		}
		if message.GetVehicle() == 0 {
			s.fault("vehicle", "is required: the number of the vehicle within its type, from 1")
		}
		if len(route.Visits) == 0 {
			s.fault("visits", "needs at least one visit")
		}
		for j, visit := range message.GetVisits() {
			s := s.at("visits", j)
			if s.known(visit); route.Visits[j].Customer == Unknown {
				s.fault("customer_id", "there is no customer %s", quote(visit.GetCustomerId()))
			}
		}
		in.LockedRoutes = append(in.LockedRoutes, vrp.LockedRoute{Route: route, StartTime: s.number("start_time", message.GetStartTime())})
	}
}

// checkLocked refuses the locked routes that break a rule, under an instance's final costs.
func checkLocked(instance scope, in *vrp.Instance) {
	indices, judged := judgeableLocks(in, instance.faults), *in
	judged.LockedRoutes = nil
	for _, i := range indices {
		judged.LockedRoutes = append(judged.LockedRoutes, in.LockedRoutes[i])
	}
	for _, broken := range vrp.CheckLocked(&judged) {
		locked := judged.LockedRoutes[broken.Route]
		vehicle := fmt.Sprintf("vehicle %d", locked.Vehicle)
		if id := in.VehicleTypes[locked.VehicleType].ID; id != "" {
			vehicle += " of type " + quote(id)
		}
		instance.at("locked_routes", indices[broken.Route]).fault("", "this trip of %s breaks the rule %q: %s", vehicle, broken.Rule, broken.Detail)
	}
}
