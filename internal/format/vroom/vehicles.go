package vroom

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// addVehicles makes a type of all vehicles that are alike, named by their ids.
func (r *reader) addVehicles(prices pricing) error {
	const mostTypes = 1000 // the API's limit, which bounds the work here too
	var ids [][]string     // by type
	hasSteps := false
	for _, v := range r.vehicles {
		kind, err := r.vehicleType(v, prices)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(r.Instance.GetVehicleTypes(), func(other *pb.VehicleType) bool { return proto.Equal(kind, other) })
		if i < 0 {
			if i = len(ids); i == mostTypes {
				return v.in.Faultf("the vehicles are of more than %d kinds", mostTypes)
			}
			r.Instance.VehicleTypes, ids = append(r.Instance.VehicleTypes, kind), append(ids, nil)
			r.Mark("vehicle_types", r.Origin, v.in.Line)
		}
		ids[i], hasSteps = append(ids[i], v.ID.String()), hasSteps || len(v.Steps) > 0
	}
	for i, kind := range r.Instance.GetVehicleTypes() {
		kind.Id, kind.Count = typeName(ids[i]), cmp.Or(kind.Count, new(int32(len(ids[i]))))
	}
	if hasSteps {
		r.Notef("The vehicles' steps only tell VROOM where to start its search, and were passed over.")
	}
	return nil
}

func typeName(ids []string) string {
	const mostListed = 4
	if len(ids) > mostListed {
		return fmt.Sprintf("%s and %d more", ids[0], len(ids)-1)
	}
	return strings.Join(ids, "+")
}

// vehicleType has no id, and a count only if the vehicle may do nothing.
func (r *reader) vehicleType(v *vehicle, prices pricing) (*pb.VehicleType, error) {
	kind := &pb.VehicleType{FixedCost: float64(v.Costs.Fixed), Skills: names(v.Skills)}
	kind.Capacity, kind.LoadLimits = r.measures.ofVehicle(v)
	if rate := prices.rate(v); rate != 1 {
		kind.CostPerDistance = &rate
	}
	if v.SpeedFactor != 1 {
		kind.SpeedFactor = new(float64(v.SpeedFactor))
	}
	if v.MaxTasks != nil && *v.MaxTasks == 0 {
		kind.Count = new(int32(0))
	} else if v.MaxTasks != nil && *v.MaxTasks < math.MaxInt32 {
		kind.MaxStops = int32(*v.MaxTasks)
	}
	r.limitDriving(kind, v, "max_travel_time", v.MaxTravelTime, prices.perSecond*float64(v.SpeedFactor))
	r.limitDriving(kind, v, "max_distance", v.MaxDistance, prices.perMetre)
	return kind, cmp.Or(r.station(kind, v), r.addHours(kind, v))
}

// limitDriving can limit only what the cost of an arc counts, at so much for each.
func (r *reader) limitDriving(kind *pb.VehicleType, v *vehicle, key string, limit *number, each float64) {
	if limit == nil {
		return
	}
	r.lackIf(each == 0, key+", where costs go by something else", v.in)
	most := float64(*limit) * each
	kind.MaxDistance = new(min(most, *cmp.Or(kind.MaxDistance, &most)))
}

func (r *reader) station(kind *pb.VehicleType, v *vehicle) error {
	start, startErr := r.placeOf(v.StartIndex, v.Start, "start", v.in)
	end, endErr := r.placeOf(v.EndIndex, v.End, "end", v.in)
	switch err := cmp.Or(startErr, endErr); {
	case err != nil:
		return err
	case start == nil && end == nil:
		return v.in.Faultf("vehicle %d has neither a start nor an end", *v.ID)
	case start == nil:
		r.lackIf(!r.hasMatrices(), "a vehicle with no start, without matrices", v.in)
		start = &anywhere
	}
	kind.DepotId, kind.OpenRoute = r.depotAt(*start, v.in), end == nil
	if end != nil && end.key != start.key {
		kind.EndDepotId = r.depotAt(*end, v.in)
	}
	return nil
}

// addHours keeps each break inside the shift. VROOM lists a break even where it falls
// before the first drive or after the last, which is when it is not taken here.
func (r *reader) addHours(kind *pb.VehicleType, v *vehicle) (err error) {
	hours := &pb.TimeWindow{End: new(math.Inf(1))}
	if v.TimeWindow != nil {
		if hours, err = r.window(v.TimeWindow, v.in); err != nil {
			return err
		}
		kind.Shift = hours
	}
	for _, rest := range v.Breaks {
		window, duration := &pb.TimeWindow{End: new(math.Inf(1))}, r.time(rest.Service)
		if len(rest.TimeWindows) > 0 {
			if window, err = r.window(rest.TimeWindows[0], v.in); err != nil {
				return err
			}
		}
		window.Start, window.End = max(window.GetStart(), hours.GetStart()), new(min(window.GetEnd(), hours.GetEnd()-duration))
		if window.GetStart() > window.GetEnd() {
			return v.in.Faultf("break %d of vehicle %d does not fit its time_window", rest.ID, *v.ID)
		}
		if duration != 0 {
			kind.Breaks = append(kind.Breaks, &pb.Break{Window: window, Duration: duration})
		}
	}
	return nil
}
