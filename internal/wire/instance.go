package wire

import (
	"math"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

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
	// measures are those of the orders, and skills those of orders and fleet.
	measures, skills names
	// geometry is that of the first site with a location.
	geometry *vrp.Geometry
}

func newInstanceReader(request scope, limits *pb.Limits) *instanceReader {
	return &instanceReader{
		scope: request.in("instance"), limits: limits, measure: newMeasure(1),
		depots: map[string]int{}, customers: map[string]int{}, vehicleTypes: map[string]int{},
		measures: names{}, skills: names{},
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
	r.enum("rounding", message.GetRounding())
	r.measure = newMeasure(r.scale("unit", message.Unit))
	in := &vrp.Instance{
		Name:            r.label("name", message.GetName()),
		Speed:           r.scale("speed", message.Speed),
		Rounding:        roundings[message.GetRounding()],
		Unit:            r.measure.unit,
		UnservedPenalty: r.optionalNumber("unserved_penalty", message.UnservedPenalty),
		ClockTimes:      message.GetClockTimes(),
		Now:             r.number("now", message.GetNow()),
	}
	if message.Speed != nil && message.GetTravelTimes() != nil {
		r.fault("speed", "has no use beside `travel_times`")
	}
	r.checkRoads(message)
	r.readSites(message, in)
	r.readFleet(message.GetVehicleTypes(), in)
	in.Costs = readMatrix(r.in("costs"), message.GetCosts(), in.Locations())
	in.TravelTimes = readMatrix(r.in("travel_times"), message.GetTravelTimes(), in.Locations())
	r.readLocked(message.GetLockedRoutes(), in)
	if r.faults.count == 0 {
		r.checkTotals(in)
	}
	if !message.GetShortestPaths() && !AwaitsRoads(message) {
		checkLocked(r.scope, in)
	}
	return Problem{Instance: in, ShortestPaths: message.GetShortestPaths(), Notes: r.notes(in), AwaitsRoads: AwaitsRoads(message)}
}

func (r *instanceReader) withinLimits(message *pb.Instance) bool {
	before := r.faults.count
	depots, customers := len(message.GetDepots()), len(message.GetCustomers())
	r.atMost("depots", depots, maxDepots, "depots")
	r.atMost("customers", customers, int(r.limits.GetMaxCustomers()), "customers")
	r.atMost("vehicle_types", len(message.GetVehicleTypes()), maxVehicleTypes, "vehicle types")
	r.atMost("locked_routes", len(message.GetLockedRoutes()), int(r.limits.GetMaxRoutes()), "routes")
	entries := 0
	for _, c := range message.GetCustomers() {
		entries += orderEntries(c)
	}
	for _, t := range message.GetVehicleTypes() {
		entries += typeEntries(t)
	}
	r.atMost("", entries, maxEntries(r.limits), "windows, details, loads, load limits and skills together")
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
