package academic

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/vrp"
)

// vrplibWriter writes an instance with a node for each of the locations, which may
// repeat.
type vrplibWriter struct {
	*bufio.Writer
	in        *vrp.Instance
	locations []int
}

func (w *vrplibWriter) any(test func(*vrp.Site) bool) bool {
	return slices.ContainsFunc(w.locations, func(location int) bool { return test(w.in.Site(location)) })
}

// never ends a window that has no end, since VRPLIB has no word for that. It is far
// beyond a day in metres or a Unix timestamp, and a solver may still scale it.
const never = 1e13

func (w *vrplibWriter) time(t float64) string {
	if math.IsInf(t, 1) {
		return text.Exact(never)
	}
	return text.Exact(text.Significant(t*cmp.Or(w.in.Speed, 1), 12))
}

func (w *vrplibWriter) keywords(windows, explicit bool) {
	vehicle, kind, limit := w.in.VehicleTypes[0], "CVRP", "DISTANCE"
	switch {
	case vehicle.OpenRoute && windows:
		kind = "OVRPTW"
	case vehicle.OpenRoute:
		kind = "OVRP"
	case windows:
		kind = "CVRPTW"
	case !w.isSymmetric():
		kind = "ACVRP"
	}
	if windows || needsPyVRP(w.in) {
		limit = "VEHICLES_MAX_DURATION"
	}
	name := strings.Join(strings.Fields(text.Printable(w.in.Name+" pieces")), "-")
	fmt.Fprintf(w, "NAME : %s\nTYPE : %s\nDIMENSION : %d\nCAPACITY : %d\n", name, kind, len(w.locations), vehicle.Capacity)
	if vehicle.Count != nil || vehicle.Trips() > 1 {
		fmt.Fprintf(w, "VEHICLES : %d\n", w.vehicles())
	}
	if trips := vehicle.Trips(); trips > 1 && trips != math.MaxInt {
		fmt.Fprintf(w, "VEHICLES_MAX_RELOADS : %d\n", trips-1)
	}
	if vehicle.MaxDistance != nil {
		fmt.Fprintf(w, "VEHICLES_MAX_DISTANCE : %s\n", text.Exact(*vehicle.MaxDistance))
	}
	if vehicle.MaxDuration != nil {
		fmt.Fprintf(w, "%s : %s\n", limit, w.time(*vehicle.MaxDuration))
	}
	switch {
	case explicit:
		// LKH-3 rounds costs to whole numbers after multiplying them by SCALE.
		if w.in.Costs == nil || slices.ContainsFunc(w.in.Costs, func(cost float64) bool { return cost != math.Trunc(cost) }) {
			fmt.Fprintln(w, "SCALE : 100")
		}
		fmt.Fprint(w, "EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\n")
	case w.in.Rounding == vrp.Nearest:
		fmt.Fprintln(w, "EDGE_WEIGHT_TYPE : EUC_2D")
	case w.in.Rounding == vrp.Trunc1:
		fmt.Fprint(w, "SCALE : 10\nEDGE_WEIGHT_TYPE : FLOOR_2D\n")
	default:
		fmt.Fprintln(w, "EDGE_WEIGHT_TYPE : EXACT_2D")
	}
}

// vehicles is their number. Those that reload get a row each, and are no more than
// the pieces.
func (w *vrplibWriter) vehicles() int {
	if vehicle := w.in.VehicleTypes[0]; vehicle.Trips() == 1 {
		return vehicle.Available()
	}
	return min(w.in.VehicleTypes[0].Available(), max(1, len(w.locations)-1))
}

func (w *vrplibWriter) pyVRPSections() {
	if w.in.Uses(vrp.FieldReleaseTime) {
		w.section("RELEASE_TIME_SECTION", func(node int, _ *vrp.Site) string {
			if node == 0 {
				return "0"
			}
			return w.time(w.in.Customers[w.locations[node]-len(w.in.Depots)].ReleaseTime)
		})
	}
	if w.in.Uses(vrp.FieldMaxTrips) {
		fmt.Fprintln(w, "VEHICLES_RELOAD_DEPOT_SECTION")
		for vehicle := range w.vehicles() {
			fmt.Fprintln(w, vehicle+1, 1)
		}
	}
}

func (w *vrplibWriter) isSymmetric() bool {
	n := w.in.Locations()
	for cell, cost := range w.in.Costs {
		if cost != w.in.Costs[cell%n*n+cell/n] {
			return false
		}
	}
	return true
}

func (w *vrplibWriter) matrix() {
	fmt.Fprintln(w, "EDGE_WEIGHT_SECTION")
	cells := make([]string, len(w.locations))
	for _, from := range w.locations {
		for i, to := range w.locations {
			if cells[i] = "0"; from != to {
				cells[i] = text.Exact(text.Significant(w.in.Cost(from, to), 9))
			}
		}
		fmt.Fprintln(w, strings.Join(cells, " "))
	}
}

func (w *vrplibWriter) section(keyword string, values func(node int, s *vrp.Site) string) {
	fmt.Fprintln(w, keyword)
	for node, location := range w.locations {
		fmt.Fprintln(w, node+1, values(node, w.in.Site(location)))
	}
}
