package academic

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// vehicle is one of a VRPLIB file, or several that are equal.
type vehicle struct {
	*pb.VehicleType
	// reloadDepots and allowed are nodes, in order. A nil allowed is every node.
	reloadDepots, allowed []float64
	maxReloads            float64
}

// vehicleField is a keyword that holds for all vehicles or, with _SECTION, has a row
// for each, as in PyVRP.
type vehicleField struct {
	keyword string
	width   int
	set     func(*vehicle, []float64)
}

var vehicleFields = []vehicleField{
	{"CAPACITY", 1, func(v *vehicle, row []float64) { v.Capacity = row[0] }},
	{"VEHICLES_DEPOT", 1, func(v *vehicle, row []float64) { v.DepotId = text.Exact(row[0]) }},
	{"VEHICLES_FIXED_COST", 1, func(v *vehicle, row []float64) { v.FixedCost = row[0] }},
	{"VEHICLES_UNIT_DISTANCE_COST", 1, func(v *vehicle, row []float64) { v.CostPerDistance = &row[0] }},
	{"VEHICLES_MAX_DURATION", 1, func(v *vehicle, row []float64) { v.MaxDuration = &row[0] }},
	{"VEHICLES_MAX_DISTANCE", 1, func(v *vehicle, row []float64) { v.MaxDistance = &row[0] }},
	{"VEHICLES_MAX_RELOADS", 1, func(v *vehicle, row []float64) { v.maxReloads = row[0] }},
	{"VEHICLES_RELOAD_DEPOT", anyWidth, func(v *vehicle, row []float64) { v.reloadDepots = inOrder(row) }},
	{"VEHICLES_ALLOWED_CLIENTS", anyWidth, func(v *vehicle, row []float64) { v.allowed = inOrder(row) }},
}

func isVehicleKeyword(keyword string) bool {
	return slices.ContainsFunc(vehicleFields, func(field vehicleField) bool {
		return field.keyword == strings.TrimSuffix(keyword, "_SECTION")
	})
}

// inOrder never returns nil.
func inOrder(nodes []float64) []float64 {
	nodes = append([]float64{}, nodes...)
	slices.Sort(nodes)
	return slices.Compact(nodes)
}

// either returns a keyword's section if the file has that, or else the keyword.
func (f *vrplibFile) either(keyword string) string {
	if f.has(keyword + "_SECTION") {
		return keyword + "_SECTION"
	}
	return keyword
}

// statedVehicle reads the fields that are given once for all vehicles.
func (f *vrplibFile) statedVehicle() (vehicle, error) {
	v := vehicle{VehicleType: &pb.VehicleType{}, maxReloads: math.Inf(1)}
	for _, field := range vehicleFields {
		if !f.has(field.keyword) {
			continue
		}
		words := []string{f.entries[field.keyword].text}
		if field.width == anyWidth {
			words = strings.Fields(words[0])
		}
		row := make([]float64, len(words))
		for i, word := range words {
			var err error
			if row[i], err = text.ParseAmount(word); err != nil {
				return v, f.fault(field.keyword, err)
			}
		}
		field.set(&v, row)
	}
	// For all vehicles, a limit of 0 is how files say that there is none.
	if v.GetMaxDuration() == 0 {
		v.MaxDuration = nil
	}
	if v.GetMaxDistance() == 0 {
		v.MaxDistance = nil
	}
	return v, nil
}

// listedVehicles returns each vehicle, or nil if no section lists them.
func listedVehicles(b *source.Builder, f *vrplibFile, common vehicle, count int) (vehicles []vehicle, _ error) {
	for _, field := range vehicleFields {
		section := field.keyword + "_SECTION"
		if !f.has(section) {
			continue
		}
		if limit := int(b.Limits.GetMaxCustomers()); count == 0 || count > limit {
			return nil, f.fault(section, fmt.Errorf("it needs a number of VEHICLES from 1 to %d", limit))
		}
		rows, err := f.rows(section, count, field.width)
		if err != nil {
			return nil, err
		}
		for i, number := range slices.Sorted(maps.Keys(rows)) {
			if i == len(vehicles) {
				vehicles = append(vehicles, common.clone())
			}
			field.set(&vehicles[i], rows[number].values)
		}
	}
	return vehicles, nil
}

func (v vehicle) clone() vehicle {
	v.VehicleType = proto.CloneOf(v.VehicleType)
	return v
}

func (v vehicle) equal(other vehicle) bool {
	return proto.Equal(v.VehicleType, other.VehicleType) && v.maxReloads == other.maxReloads &&
		slices.Equal(v.reloadDepots, other.reloadDepots) && slices.Equal(v.allowed, other.allowed)
}

// allowTrips lets a vehicle that has a reload depot make several trips.
func (v vehicle) allowTrips(firstDepot string) error {
	home := cmp.Or(v.GetDepotId(), firstDepot)
	for _, depot := range v.reloadDepots {
		if text.Exact(depot) != home {
			return fmt.Errorf("a vehicle of depot %s reloads at %s, and only reloading at its own is supported", home, text.Exact(depot))
		}
	}
	switch {
	case len(v.reloadDepots) == 0:
	case v.maxReloads >= math.MaxInt32:
		v.MaxTrips = new(int32(0))
	default:
		reloads, err := text.ToCount(v.maxReloads)
		if err != nil {
			return fmt.Errorf("its VEHICLES_MAX_RELOADS: %w", err)
		}
		v.MaxTrips = new(int32(reloads + 1))
	}
	return nil
}
