package academic

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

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
	if f.isTour() && count > 1 && b.Vehicles == nil && b.Fleet == nil {
		return f.Errorf(f.entries["VEHICLES"].line, "each of the %d SALESMEN must visit a node, and a plan may always leave vehicles at home; "+
			"to use at most that many, give %s", count, source.Vehicles.To(strconv.Itoa(count)))
	}
	vehicles, err := listedVehicles(b, f, common, count)
	if err != nil {
		return err
	}
	several, stationed := len(b.Instance.GetDepots()) > 1, f.has("VEHICLES_DEPOT_SECTION") || f.has("VEHICLES_DEPOT")
	switch {
	case several && count > 0 && !stationed && (vehicles != nil || b.Vehicles == nil):
		return f.Errorf(f.entries["VEHICLES"].line, "a fleet that several depots share is not supported; "+
			"add a VEHICLES_DEPOT_SECTION, or give %s", source.Vehicles.To("unlimited"))
	case vehicles != nil:
		return addVehicleTypes(b, f, groupVehicles(vehicles))
	}
	if count > 0 {
		common.Count = new(int32(count))
	}
	kinds := []vehicle{common}
	if several && !stationed {
		kinds = nil
		for _, depot := range b.Instance.GetDepots() {
			kind := common.clone()
			kind.Id, kind.DepotId = depot.GetId(), depot.GetId()
			kinds = append(kinds, kind)
		}
	}
	for range kinds {
		b.Mark("vehicle_types", f.Origin, f.entries["CAPACITY"].line)
	}
	b.SharedFleet = true
	return addVehicleTypes(b, f, kinds)
}

// commonVehicle reads the keywords that hold for every vehicle.
func commonVehicle(b *source.Builder, f *vrplibFile) (vehicle, error) {
	v, err := f.statedVehicle()
	if err != nil {
		return v, err
	}
	v.OpenRoute = strings.HasPrefix(f.word("TYPE"), "OVRP")
	if f.isTour() {
		v.Capacity = cmp.Or(v.Capacity, float64(source.Locations(b.Instance)))
	} else if !f.has("CAPACITY") && !f.has("CAPACITY_SECTION") && b.Capacity == nil && b.Fleet == nil {
		return v, f.Errorf(source.Whole, "it has no CAPACITY; add one, or give %s", source.Capacity)
	}
	return v, limitLength(b, f, v.VehicleType)
}

// limitLength states each limit on a route as a maximum duration, where that means
// the same. DISTANCE counts service but not waiting, and VEHICLES_MAX_DISTANCE neither.
func limitLength(b *source.Builder, f *vrplibFile, v *pb.VehicleType) error {
	distance, err := f.number("DISTANCE")
	if err != nil {
		return err
	}
	released := slices.ContainsFunc(b.Instance.GetCustomers(), func(c *pb.Customer) bool { return c.GetReleaseTime() != 0 })
	waits := source.HasWindows(b.Instance) || released || b.Speed != nil || b.TravelTimes != nil || f.has("VEHICLES_MAX_DURATION_SECTION")
	serves := source.HasService(b.Instance)
	if v.MaxDistance != nil && !waits && !serves && !f.has("VEHICLES_MAX_DISTANCE_SECTION") {
		v.MaxDuration, v.MaxDistance = lower(v.MaxDuration, *v.MaxDistance), nil
	}
	switch {
	case distance == 0:
	case !waits:
		v.MaxDuration = lower(v.MaxDuration, distance)
	case !serves && !f.has("VEHICLES_MAX_DISTANCE_SECTION"):
		v.MaxDistance = lower(v.MaxDistance, distance)
	default:
		return f.fault("DISTANCE", errors.New("a limit on a route's length that counts service but not waiting is not supported"))
	}
	return nil
}

func lower(limit *float64, value float64) *float64 { return new(min(value, *cmp.Or(limit, &value))) }

// groupVehicles makes a type of each run of equal vehicles.
func groupVehicles(vehicles []vehicle) (kinds []vehicle) {
	for len(vehicles) > 0 {
		first, run := vehicles[0], 1
		for run < len(vehicles) && first.equal(vehicles[run]) {
			run++
		}
		first.Id, first.Count = "type"+strconv.Itoa(len(kinds)+1), new(int32(run))
		kinds, vehicles = append(kinds, first), vehicles[run:]
	}
	return kinds
}

func addVehicleTypes(b *source.Builder, f *vrplibFile, kinds []vehicle) error {
	for _, kind := range kinds {
		if err := kind.allowTrips(b.Instance.GetDepots()[0].GetId()); err != nil {
			return f.fault(f.either("VEHICLES_RELOAD_DEPOT"), err)
		}
		b.Instance.VehicleTypes = append(b.Instance.VehicleTypes, kind.VehicleType)
	}
	return f.fault(f.either("VEHICLES_ALLOWED_CLIENTS"), barVehicles(b.Instance, kinds))
}

// barVehicles gives each customer that a type may not serve a skill, such as
// "not type2", which all other types have.
func barVehicles(in *pb.Instance, kinds []vehicle) error {
	const mostSkills = 10_000_000 // on all customers and types together
	customers, depots := source.ByID(in.GetCustomers()), source.ByID(in.GetDepots())
	for _, kind := range kinds {
		if kind.allowed == nil {
			continue
		}
		if len(kinds)*(len(customers)+len(kinds)) > mostSkills {
			return fmt.Errorf("%d kinds of vehicle are too many for %d customers", len(kinds), len(customers))
		}
		allowed := map[string]bool{}
		for _, node := range kind.allowed {
			id := text.Exact(node)
			if allowed[id] = true; customers[id] == nil && depots[id] == nil {
				return fmt.Errorf("%s is not the number of a node", id)
			}
		}
		skill, barred := "not "+cmp.Or(kind.GetId(), "these vehicles"), false
		for _, customer := range in.GetCustomers() {
			if !allowed[customer.GetId()] {
				customer.Skills, barred = append(customer.Skills, skill), true
			}
		}
		for _, other := range kinds {
			if barred && other.VehicleType != kind.VehicleType {
				other.Skills = append(other.Skills, skill)
			}
		}
	}
	return nil
}
