package wire

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/splitroute/splitroute/vrp"
)

// entryField matches the path of a fault within one entry of a list.
var entryField = regexp.MustCompile(`^instance\.(customers|vehicle_types|locked_routes)\[(\d+)\]\.?(\w*)`)

// entry is one order, vehicle type or locked route.
type entry struct {
	list  string
	index int
}

// judgeableLocks returns the indices of the locked routes that can be tested in spite
// of the faults so far, so that one refusal names both kinds. It takes bad hours out of
// the instance, which can only make a trip easier.
func judgeableLocks(in *vrp.Instance, faults *faultList) (indices []int) {
	if faults.full() {
		return nil
	}
	inDoubt := map[entry]bool{}
	for _, fault := range faults.listed {
		match := entryField.FindStringSubmatch(fault.GetField())
		if match == nil || match[3] == "id" { // any trip may depend on it
			return nil
		}
		index, _ := strconv.Atoi(match[2])
		if e := (entry{match[1], index}); !e.setAside(in, match[3]) {
			inDoubt[e] = true
		}
	}
	type vehicle struct{ kind, number int }
	skipped := map[vehicle]bool{}
	for i, locked := range in.LockedRoutes {
		if inDoubt[entry{"locked_routes", i}] || inDoubt[entry{"vehicle_types", locked.VehicleType}] ||
			slices.ContainsFunc(locked.Visits, func(v vrp.Visit) bool { return inDoubt[entry{"customers", v.Customer}] }) {
			skipped[vehicle{locked.VehicleType, locked.Vehicle}] = true
		}
	}
	for i, locked := range in.LockedRoutes {
		if !skipped[vehicle{locked.VehicleType, locked.Vehicle}] {
			indices = append(indices, i)
		}
	}
	return indices
}

// setAside reports whether trips can be judged without a bad field, and then clears it.
func (e entry) setAside(in *vrp.Instance, field string) bool {
	switch e.list + "." + field {
	case "customers.name", "customers.details", "customers.site":
	case "customers.window", "customers.windows":
		in.Customers[e.index].Windows = nil
	case "vehicle_types.shift":
		in.VehicleTypes[e.index].Shift = nil
	case "vehicle_types.breaks":
		in.VehicleTypes[e.index].Breaks = nil
	default:
		return false
	}
	return true
}
