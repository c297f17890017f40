package wire

import (
	"cmp"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// maxTotalDemand leaves engines room to add quantities in an int64.
const maxTotalDemand = 1e18

var roundings = map[pb.Rounding]vrp.Rounding{
	pb.Rounding_ROUNDING_NEAREST: vrp.Nearest,
	pb.Rounding_ROUNDING_TRUNC1:  vrp.Trunc1,
}

// instanceReader reads an instance, and then plans that refer to it by id.
type instanceReader struct {
	scope
	limits  *pb.Limits
	measure measure
	// Each of these maps an id to its index.
	depots, customers, vehicleTypes map[string]int
	// geometry is that of the first site with a location.
	geometry *vrp.Geometry
}

func newInstanceReader(request scope, limits *pb.Limits) *instanceReader {
	return &instanceReader{
		scope: request.in("instance"), limits: limits, measure: newMeasure(1),
		depots: map[string]int{}, customers: map[string]int{}, vehicleTypes: map[string]int{},
	}
}

// read shares the message's matrices with the problem that it returns.
func (r *instanceReader) read(message *pb.Instance) Problem {
	if message == nil {
		r.fault("", "is required")
		return Problem{}
	}
	if !r.withinLimits(message) {
		return Problem{}
	}
	r.known(message)
	r.atMost("name", len(message.GetName()), maxIDBytes, "bytes")
	r.enum("rounding", message.GetRounding())
	r.measure = newMeasure(r.scale("unit", message.Unit))
	in := &vrp.Instance{
		Name:            message.GetName(),
		Speed:           r.scale("speed", message.Speed),
		Rounding:        roundings[message.GetRounding()],
		Unit:            r.measure.unit,
		UnservedPenalty: r.optionalNumber("unserved_penalty", message.UnservedPenalty),
		ClockTimes:      message.GetClockTimes(),
	}
	if message.Speed != nil && message.GetTravelTimes() != nil {
		r.fault("speed", "has no use beside `travel_times`")
	}
	r.checkRoads(message)
	r.readSites(message, in)
	r.readFleet(message.GetVehicleTypes(), in)
	in.Costs = readMatrix(r.in("costs"), message.GetCosts(), in.Locations())
	in.TravelTimes = readMatrix(r.in("travel_times"), message.GetTravelTimes(), in.Locations())
	if r.faults.count == 0 {
		r.checkTotals(in)
	}
	return Problem{Instance: in, ShortestPaths: message.GetShortestPaths(), AwaitsRoads: AwaitsRoads(message)}
}

func (r *instanceReader) withinLimits(message *pb.Instance) bool {
	before := r.faults.count
	depots, customers := len(message.GetDepots()), len(message.GetCustomers())
	r.atMost("depots", depots, maxDepots, "depots")
	r.atMost("customers", customers, int(r.limits.GetMaxCustomers()), "customers")
	r.atMost("vehicle_types", len(message.GetVehicleTypes()), maxVehicleTypes, "vehicle types")
	needsMatrix := func(name string, present bool) {
		if limit := int(r.limits.GetMaxMatrixLocations()); present && depots+customers > limit {
			r.fault(name, "is limited to %d locations, and there are %d", limit, depots+customers)
		}
	}
	needsMatrix("costs", message.GetCosts() != nil)
	needsMatrix("travel_times", message.GetTravelTimes() != nil)
	needsMatrix("shortest_paths", message.GetShortestPaths())
	needsMatrix("roads", message.GetRoads() != nil)
	return r.faults.count == before
}

func (r *instanceReader) readFleet(messages []*pb.VehicleType, in *vrp.Instance) {
	if len(messages) == 0 {
		r.fault("vehicle_types", "needs at least one vehicle type")
	}
	for i, message := range messages {
		s := r.at("vehicle_types", i)
		s.known(message)
		if len(messages) > 1 || message.GetId() != "" {
			claimID(s, r.vehicleTypes, message.GetId(), i)
		}
		before := r.faults.count
		kind := vrp.VehicleType{
			ID:        message.GetId(),
			Capacity:  int64(r.measure.units(s, "capacity", message.GetCapacity())),
			OpenRoute: message.GetOpenRoute(),
		}
		if kind.Capacity == 0 && r.faults.count == before {
			s.fault("capacity", "must be at least one `unit`, which is %v, but is %v", in.Unit, message.GetCapacity())
		}
		kind.FixedCost = s.number("fixed_cost", message.GetFixedCost())
		if message != nil {
			kind.MaxDuration = s.optionalNumber("max_duration", message.MaxDuration)
			if message.Count != nil {
				kind.Count = new(s.count("count", message.GetCount()))
			}
		}
		if id := message.GetDepotId(); id != "" {
			var found bool
			if kind.Depot, found = r.depots[id]; !found {
				s.fault("depot_id", "there is no depot %s", quote(id))
			}
		}
		in.VehicleTypes = append(in.VehicleTypes, kind)
	}
}

func readMatrix(s scope, message *pb.Matrix, locations int) []float64 {
	if message == nil {
		return nil
	}
	s.known(message)
	values := message.GetValues()
	if len(values) != locations*locations {
		s.fault("values", "has %d values, but %d locations (depots, then customers) need %d", len(values), locations, locations*locations)
		return nil
	}
	for cell, value := range values {
		if value >= 0 && value <= largest || math.IsInf(value, 1) {
			continue
		}
		if s.faults.full() { // spares formatting millions of paths that nobody will see
			s.faults.count++
			continue
		}
		s.at("values", cell).fault("", "must be from 0 to %v, or Infinity where there is no arc, not %v (row %d, column %d, counted from 0)",
			largest, value, cell/locations, cell%locations)
	}
	return values
}

// checkTotals refuses demand that overflows, or that fills too many vehicles
// even when the largest go first.
func (r *instanceReader) checkTotals(in *vrp.Instance) {
	var demand int64
	for i := range in.Customers {
		if demand += in.Customers[i].Demand; demand > maxTotalDemand {
			r.fault("customers", "the total demand is above %v times `unit`", maxTotalDemand)
			return
		}
	}
	fleet := slices.SortedFunc(slices.Values(in.VehicleTypes), func(a, b vrp.VehicleType) int {
		return cmp.Compare(b.Capacity, a.Capacity)
	})
	var routes int64
	for _, kind := range fleet {
		used := min(int64(kind.Available()), (demand+kind.Capacity-1)/kind.Capacity)
		routes, demand = routes+used, max(0, demand-used*kind.Capacity)
	}
	if limit := int64(r.limits.GetMaxRoutes()); routes > limit {
		r.fault("customers", "the total demand fills %d vehicles, above the limit of %d routes", routes, limit)
	}
}
