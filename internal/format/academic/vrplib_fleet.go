package academic

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// vehicleSections are PyVRP's, with a row for each vehicle.
var vehicleSections = []struct {
	keyword string
	set     func(*pb.VehicleType, float64)
}{
	{"CAPACITY_SECTION", func(t *pb.VehicleType, v float64) { t.Capacity = v }},
	{"VEHICLES_DEPOT_SECTION", func(t *pb.VehicleType, v float64) { t.DepotId = text.Exact(v) }},
	{"VEHICLES_FIXED_COST_SECTION", func(t *pb.VehicleType, v float64) { t.FixedCost = v }},
	{"VEHICLES_MAX_DURATION_SECTION", func(t *pb.VehicleType, v float64) { t.MaxDuration = &v }},
}

func readVRPLIBFleet(b *source.Builder, f *vrplibFile) error {
	common, err := commonVehicle(b, f)
	if err != nil {
		return err
	}
	count, err := f.count("VEHICLES")
	if err != nil {
		return err
	}
	if f.isTour() && !f.has("VEHICLES") {
		count = 1
	}
	vehicles, err := listedVehicles(b, f, common, count)
	if err != nil {
		return err
	}
	several := len(b.Instance.GetDepots()) > 1
	switch {
	case several && count > 0 && !f.has("VEHICLES_DEPOT_SECTION") && (vehicles != nil || b.Vehicles == nil):
		return f.Errorf(f.entries["VEHICLES"].line, "a fleet that several depots share is not supported; "+
			"add a VEHICLES_DEPOT_SECTION, or give %s", source.Vehicles.To("unlimited"))
	case vehicles != nil:
		groupVehicles(b, vehicles)
		return nil
	}
	b.OneKindOfVehicle(0)
	for _, vehicle := range b.Instance.GetVehicleTypes() {
		proto.Merge(vehicle, common)
		if count > 0 {
			vehicle.Count = new(int32(count))
		}
		b.Mark("vehicle_types", f.Origin, f.entries["CAPACITY"].line)
	}
	return nil
}

// commonVehicle reads the keywords that hold for every vehicle.
func commonVehicle(b *source.Builder, f *vrplibFile) (*pb.VehicleType, error) {
	values := map[string]float64{}
	for _, keyword := range []string{"CAPACITY", "VEHICLES_FIXED_COST", "DISTANCE", "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION"} {
		var err error
		if values[keyword], err = f.number(keyword); err != nil {
			return nil, err
		}
	}
	vehicle := &pb.VehicleType{
		Capacity:  values["CAPACITY"],
		FixedCost: values["VEHICLES_FIXED_COST"],
		OpenRoute: strings.HasPrefix(f.word("TYPE"), "OVRP"),
	}
	if f.isTour() {
		vehicle.Capacity = cmp.Or(vehicle.Capacity, float64(source.Locations(b.Instance)))
	} else if !f.has("CAPACITY") && !f.has("CAPACITY_SECTION") && b.Capacity == nil && b.Fleet == nil {
		return nil, f.Errorf(source.Whole, "it has no CAPACITY; add one, or give %s", source.Capacity)
	}

	// Each limit becomes a maximum duration, where that means the same. DISTANCE
	// counts service but not waiting, and VEHICLES_MAX_DISTANCE counts neither.
	waits := source.HasWindows(b.Instance) || b.Speed != nil || b.TravelTimes != nil || f.has("VEHICLES_MAX_DURATION_SECTION")
	for _, limit := range []struct {
		keyword string
		differs bool
	}{{"DISTANCE", waits}, {"VEHICLES_MAX_DISTANCE", waits || source.HasService(b.Instance)}, {"VEHICLES_MAX_DURATION", false}} {
		value := values[limit.keyword]
		if value == 0 {
			continue
		}
		if limit.differs {
			return nil, f.fault(limit.keyword, errors.New("a limit on a route's length is not supported where length and duration differ"))
		}
		vehicle.MaxDuration = new(min(value, *cmp.Or(vehicle.MaxDuration, &value)))
	}
	return vehicle, nil
}

// listedVehicles returns each vehicle, or nil if no section lists them.
func listedVehicles(b *source.Builder, f *vrplibFile, common *pb.VehicleType, count int) (vehicles []*pb.VehicleType, _ error) {
	for _, section := range vehicleSections {
		if !f.has(section.keyword) {
			continue
		}
		if limit := int(b.Limits.GetMaxCustomers()); count == 0 || count > limit {
			return nil, f.fault(section.keyword, fmt.Errorf("it needs a number of VEHICLES from 1 to %d", limit))
		}
		rows, err := f.rows(section.keyword, count, 1)
		if err != nil {
			return nil, err
		}
		for i, number := range slices.Sorted(maps.Keys(rows)) {
			if i == len(vehicles) {
				vehicles = append(vehicles, proto.CloneOf(common))
			}
			section.set(vehicles[i], rows[number].values[0])
		}
	}
	return vehicles, nil
}

// groupVehicles makes a type of each run of equal vehicles.
func groupVehicles(b *source.Builder, vehicles []*pb.VehicleType) {
	for len(vehicles) > 0 {
		first, run := vehicles[0], 1
		for run < len(vehicles) && proto.Equal(first, vehicles[run]) {
			run++
		}
		first.Id, first.Count = "type"+strconv.Itoa(len(b.Instance.VehicleTypes)+1), new(int32(run))
		b.Instance.VehicleTypes = append(b.Instance.VehicleTypes, first)
		vehicles = vehicles[run:]
	}
}
