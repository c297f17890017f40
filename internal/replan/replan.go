// Package replan turns a plan that is under way into the locked routes of today's
// instance. It works on the API's messages, so that any server can solve the result.
package replan

import (
	"cmp"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Lock locks the plan's trips that started loading before the instance's `now`,
// beside any that the instance has locked already. It changes both the instance
// and the plan, and the notes say how. The plan must have times.
func Lock(in *pb.Instance, plan *pb.Solution) (notes []string, err error) {
	l := &locker{in: in, orders: map[string]*pb.Customer{}}
	for _, c := range in.GetCustomers() {
		l.orders[c.GetId()] = c
	}
	if err := l.checkMeasure(plan.GetRoutes()); err != nil {
		return nil, err
	}
	l.number(plan.GetRoutes())
	if err := l.findLeft(plan.GetRoutes()); err != nil {
		return nil, err
	}
	l.notef("At %s, %d of the plan's %s had started.", l.moment(in.GetNow()), l.started, text.Count(len(plan.GetRoutes()), "trip"))
	l.dropCancelledLoads()
	if err := l.settleOrders(); err != nil {
		return nil, err
	}
	for _, trip := range l.left {
		locked := &pb.Route{VehicleType: trip.GetVehicleType(), Vehicle: trip.GetVehicle(), StartTime: trip.GetStartTime()}
		for _, visit := range trip.GetVisits() {
			locked.Visits = append(locked.Visits, &pb.Visit{CustomerId: visit.GetCustomerId(), Quantity: visit.GetQuantity()})
		}
		in.LockedRoutes = append(in.LockedRoutes, locked)
	}
	slices.SortStableFunc(in.LockedRoutes, byStart)
	return l.notes, nil
}

// HasTimes reports whether a plan says when its trips start. A .sol file does not.
func HasTimes(plan *pb.Solution) bool {
	return len(plan.GetRoutes()) == 0 || slices.ContainsFunc(plan.GetRoutes(), func(r *pb.Route) bool { return r.GetStartTime() > 0 || r.GetEndTime() > 0 })
}

// ForTiming returns a request that works out the times of a plan which may leave
// orders undelivered. It shares all but the top of the instance.
func ForTiming(in *pb.Instance, plan *pb.Solution) *pb.CheckRequest {
	lenient := &pb.Instance{}
	for field, value := range in.ProtoReflect().Range {
		lenient.ProtoReflect().Set(field, value)
	}
	lenient.UnservedPenalty, lenient.Now = proto.Float64(0), 0
	return &pb.CheckRequest{Instance: lenient, Solution: &pb.Solution{Routes: plan.GetRoutes()}}
}

type locker struct {
	in     *pb.Instance
	orders map[string]*pb.Customer
	// left are the plan's routes that are to be locked, in order of their start.
	left []*pb.Route
	// started counts those too that are locked already.
	started int
	notes   []string
}

func (l *locker) notef(format string, args ...any) {
	l.notes = append(l.notes, fmt.Sprintf(format, args...))
}

func byStart(a, b *pb.Route) int { return cmp.Compare(a.GetStartTime(), b.GetStartTime()) }

// vehicle identifies one by its type, which is nil if the instance lacks it.
type vehicle struct {
	kind   *pb.VehicleType
	number int32
}

func (l *locker) vehicleOf(route *pb.Route) vehicle {
	types, id := l.in.GetVehicleTypes(), route.GetVehicleType()
	if len(types) == 1 && (id == "" || types[0].GetId() == "") {
		return vehicle{types[0], route.GetVehicle()}
	}
	if i := slices.IndexFunc(types, func(t *pb.VehicleType) bool { return t.GetId() == id }); i >= 0 {
		return vehicle{types[i], route.GetVehicle()}
	}
	return vehicle{nil, route.GetVehicle()}
}

// number gives each route without a number a vehicle of its own.
func (l *locker) number(routes []*pb.Route) {
	used, lowest := map[vehicle]bool{}, map[*pb.VehicleType]int32{}
	for _, route := range slices.Concat(routes, l.in.GetLockedRoutes()) {
		used[l.vehicleOf(route)] = true
	}
	numbered := false
	for _, route := range routes {
		v := l.vehicleOf(route)
		if v.number != 0 {
			continue
		}
		if twin := slices.IndexFunc(l.in.GetLockedRoutes(), func(locked *pb.Route) bool { return l.sameTrip(route, locked) }); twin >= 0 {
			route.Vehicle = l.in.GetLockedRoutes()[twin].GetVehicle()
			continue
		}
		v.number = lowest[v.kind] + 1
		for used[v] {
			v.number++
		}
		route.Vehicle, lowest[v.kind], numbered = v.number, v.number, true
	}
	if numbered {
		l.notef("The plan has routes without a vehicle number. Each is taken as a vehicle of its own, numbered in the plan's order.")
	}
}

func (l *locker) sameTrip(a, b *pb.Route) bool {
	sameVisit := func(a, b *pb.Visit) bool {
		return a.GetCustomerId() == b.GetCustomerId() && a.GetQuantity() == b.GetQuantity()
	}
	return a.GetStartTime() == b.GetStartTime() && l.vehicleOf(a).kind == l.vehicleOf(b).kind && slices.EqualFunc(a.GetVisits(), b.GetVisits(), sameVisit)
}

// findLeft passes over as many of a vehicle's trips as the instance has locked.
func (l *locker) findLeft(routes []*pb.Route) error {
	locked := map[vehicle][]*pb.Route{}
	for _, route := range l.in.GetLockedRoutes() {
		locked[l.vehicleOf(route)] = append(locked[l.vehicleOf(route)], route)
	}
	for _, route := range slices.SortedStableFunc(slices.Values(routes), byStart) {
		v := l.vehicleOf(route)
		if route.GetStartTime() >= l.in.GetNow() || len(route.GetVisits()) == 0 {
			continue
		}
		l.started++
		switch twin := slices.IndexFunc(locked[v], func(other *pb.Route) bool { return l.sameTrip(route, other) }); {
		case v.kind == nil:
			return fmt.Errorf("%s, but the instance has no vehicle type %s: keep the type in the fleet", l.describe(route), text.Quote(route.GetVehicleType()))
		case twin >= 0:
			locked[v] = slices.Delete(locked[v], twin, twin+1)
		case slices.ContainsFunc(locked[v], func(other *pb.Route) bool { return other.GetStartTime() == route.GetStartTime() }):
			return fmt.Errorf("%s, but the instance locks another trip for it at that time", l.describe(route))
		default:
			l.left = append(l.left, route)
		}
	}
	return nil
}

// describe gives, for example, `vehicle 2 of type "van" started a trip at 08:10`.
func (l *locker) describe(route *pb.Route) string {
	name := fmt.Sprintf("vehicle %d", route.GetVehicle())
	if id := route.GetVehicleType(); id != "" {
		name += " of type " + text.Quote(id)
	}
	return name + " started a trip at " + l.moment(route.GetStartTime())
}

func (l *locker) moment(time float64) string {
	if l.in.GetClockTimes() {
		return text.Clock(time)
	}
	return text.Rounded(time)
}
