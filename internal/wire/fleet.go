package wire

import (
	"cmp"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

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
		in.VehicleTypes = append(in.VehicleTypes, r.readVehicleType(s, cmp.Or(message, &pb.VehicleType{})))
	}
}

func (r *instanceReader) readVehicleType(s scope, message *pb.VehicleType) vrp.VehicleType {
	kind := vrp.VehicleType{
		ID:              message.GetId(),
		Capacity:        r.readCapacity(s, message.GetCapacity()),
		FixedCost:       s.number("fixed_cost", message.GetFixedCost()),
		OpenRoute:       message.GetOpenRoute(),
		MaxDuration:     s.optionalNumber("max_duration", message.MaxDuration),
		Count:           s.optionalCount("count", message.Count),
		Depot:           r.depot(s, "depot_id", message.GetDepotId()),
		MaxTrips:        s.optionalCount("max_trips", message.MaxTrips),
		CostPerDistance: s.optionalNumber("cost_per_distance", message.CostPerDistance),
		CostPerTime:     s.number("cost_per_time", message.GetCostPerTime()),
		MaxDistance:     s.optionalNumber("max_distance", message.MaxDistance),
		MaxStops:        s.count("max_stops", message.GetMaxStops()),
	}
	if message.SpeedFactor != nil {
		kind.SpeedFactor = s.scale("speed_factor", message.SpeedFactor)
	}
	if id := message.GetEndDepotId(); id != "" {
		if kind.EndDepot = new(r.depot(s, "end_depot_id", id)); kind.OpenRoute {
			s.fault("end_depot_id", "is not allowed beside `open_route`, which ends at the last customer")
		}
	}
	hours, before := kind.Hours(), s.faults.count
	if shift := message.GetShift(); shift != nil {
		if kind.Shift = readWindow(s.in("shift"), shift); s.faults.count == before {
			hours = *kind.Shift
		}
	}
	kind.Breaks = readBreaks(s, message.GetBreaks(), hours)
	kind.LoadLimits = readMeasures(s, "load_limits", message.GetLoadLimits(), maxLoadLimits)
	kind.Skills = r.readSkills(s, message.GetSkills())
	return kind
}

func typeEntries(t *pb.VehicleType) int { return len(t.GetLoadLimits()) + len(t.GetSkills()) }

func (r *instanceReader) readCapacity(s scope, amount float64) int64 {
	before := r.faults.count
	capacity := int64(r.measure.units(s, "capacity", amount))
	if capacity == 0 && r.faults.count == before {
		s.fault("capacity", "must be at least one `unit`, which is %v, but is %v", r.measure.unit, amount)
	}
	return capacity
}

// depot returns the index of a depot, which is the first if id is empty.
func (r *instanceReader) depot(s scope, field, id string) int {
	index, found := r.depots[id]
	if !found && id != "" {
		s.fault(field, "there is no depot %s", quote(id))
	}
	return index
}

func readBreaks(s scope, messages []*pb.Break, shift vrp.Window) (breaks []vrp.Break) {
	if !s.atMost("breaks", len(messages), maxBreaks, "breaks") {
		return nil
	}
	for i, message := range messages {
		s := s.at("breaks", i)
		s.known(message)
		var b vrp.Break
		if window := message.GetWindow(); window == nil {
			s.fault("window", "is required: it says when the break may start")
		} else {
			b.Window = *readWindow(s.in("window"), window)
		}
		if b.Duration = s.number("duration", message.GetDuration()); message.GetDuration() == 0 {
			s.fault("duration", "is required, and must be above 0")
		} else if length := shift.End - shift.Start; b.Duration > length {
			s.fault("duration", "the break of %v is longer than the shift, which lasts %v", b.Duration, length)
		}
		breaks = append(breaks, b)
	}
	return breaks
}
