package academic

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/plain"
	"github.com/splitroute/splitroute/vrp"
)

// Pieces is an instance cut up for a solver that cannot split orders.
type Pieces struct {
	Instance *vrp.Instance
	// Quantities holds each customer's pieces. Node 1 is the depot, and the pieces
	// follow in this order.
	Quantities [][]int64
}

// Nodes returns the location and the quantity of each node.
func (p Pieces) Nodes() (locations []int, quantities []int64) {
	locations, quantities = []int{0}, []int64{0}
	for customer, pieces := range p.Quantities {
		locations = append(locations, slices.Repeat([]int{p.Instance.Location(customer)}, len(pieces))...)
		quantities = append(quantities, pieces...)
	}
	return locations, quantities
}

// written is what the file states, or the pieces keep by their number and sizes.
// [plain.Restate] turns further rules into these.
var written = vrp.Fields{
	vrp.FieldCount, vrp.FieldOpenRoute, vrp.FieldMaxDuration, vrp.FieldMaxDistance, vrp.FieldMaxTrips,
	vrp.FieldDepotWindow, vrp.FieldDepotServiceTime, vrp.FieldWindow, vrp.FieldServiceTime, vrp.FieldReleaseTime,
	vrp.FieldMaxVisits, vrp.FieldMinDelivery,
}

// inexpressible names a part of an instance that VRPLIB has no words for, or returns "".
func inexpressible(restated *plain.Problem) string {
	in := restated.Instance
	switch {
	case len(in.VehicleTypes) > 1:
		return "several vehicle types"
	case len(in.Depots) > 1:
		return "several depots"
	case slices.Contains(in.Costs, math.Inf(1)):
		return "unreachable arcs"
	}
	if refusal, refused := errors.AsType[*vrp.UnsupportedError](restated.Refuse(written, "")); refused {
		return strings.TrimPrefix(refusal.Field, "instance.")
	}
	switch reloads := in.Uses(vrp.FieldMaxTrips); {
	case !needsPyVRP(in):
	case in.Uses(vrp.FieldOpenRoute):
		return "open routes beside trips, release times or a limit on distance"
	case in.Uses(vrp.FieldDepotServiceTime) && (reloads || in.Uses(vrp.FieldReleaseTime)):
		return "a depot's service time beside trips or release times"
	}
	return ""
}

// needsPyVRP reports whether the file takes keywords that LKH-3 refuses.
func needsPyVRP(in *vrp.Instance) bool {
	return in.Uses(vrp.FieldMaxTrips) || in.Uses(vrp.FieldReleaseTime) || in.Uses(vrp.FieldMaxDistance)
}

// needsMatrix reports whether no EDGE_WEIGHT_TYPE gives the instance's costs.
func (p Pieces) needsMatrix() bool {
	return p.Instance.Costs != nil || p.Instance.Geometry == vrp.Sphere
}

// CanWrite returns an error if VRPLIB cannot hold the pieces.
func (p Pieces) CanWrite(limits *pb.Limits) error {
	if part := inexpressible(plain.Restate(p.Instance)); part != "" {
		return fmt.Errorf("VRPLIB cannot express %s", part)
	}
	locations, _ := p.Nodes()
	if limit := int(limits.GetMaxMatrixLocations()); p.needsMatrix() && len(locations) > limit {
		return source.Say("these pieces need a matrix of %d locations, above the limit of %d; "+
			"lower %s or raise %s", len(locations), limit, source.MaxTrucks, source.Threshold)
	}
	return nil
}

// WriteVRPLIB writes the pieces as a problem for LKH-3, PyVRP and the like. Amounts
// are in whole units, and times in the units of cost, since VRPLIB has no speed.
func (p Pieces) WriteVRPLIB(w io.Writer) (notes []string, _ error) {
	in, explicit := withoutDepotService(*plain.Restate(p.Instance).Instance), p.needsMatrix()
	locations, quantities := p.Nodes()
	out := &vrplibWriter{bufio.NewWriter(w), in, locations}
	windows := in.Depots[0].Window != nil || slices.ContainsFunc(locations[1:], func(location int) bool { return hasWindow(in.Customers[location-len(in.Depots)]) })
	out.keywords(windows, explicit)
	if explicit {
		out.matrix()
	} else {
		out.section("NODE_COORD_SECTION", func(_ int, s *vrp.Site) string { return text.Exact(s.X) + " " + text.Exact(s.Y) })
	}
	out.section("DEMAND_SECTION", func(node int, _ *vrp.Site) string { return fmt.Sprint(quantities[node]) })
	if windows {
		out.section("TIME_WINDOW_SECTION", func(node int, _ *vrp.Site) string {
			hours := in.Hours(locations[node])
			return out.time(hours.Start) + " " + out.time(hours.End)
		})
	}
	if in.Timed() && out.any(func(s *vrp.Site) bool { return s.ServiceTime != 0 }) {
		out.section("SERVICE_TIME_SECTION", func(_ int, s *vrp.Site) string { return out.time(s.ServiceTime) })
		notes = append(notes, "Each piece takes its customer's whole service time, so the other solver sees a tighter problem than yours.")
	}
	out.pyVRPSections()
	if needsPyVRP(in) {
		notes = append(notes, "The file has PyVRP's keywords for trips, release times or a limit on distance, which LKH-3 does not read.")
	}
	fmt.Fprint(out, "DEPOT_SECTION\n1\n-1\nEOF\n")
	return notes, out.Flush()
}

func hasWindow(c vrp.Customer) bool { return len(c.Windows) > 0 }

// withoutDepotService takes the time spent at the depot, which other solvers
// ignore, out of its hours and out of the longest duration instead.
func withoutDepotService(in vrp.Instance) *vrp.Instance {
	depot, vehicle := in.Depots[0], in.VehicleTypes[0]
	service := depot.ServiceTime
	if service == 0 {
		return &in
	}
	// A vehicle has only to be back by the end of the window, not unloaded.
	depot.Window, depot.ServiceTime = &vrp.Window{Start: depot.Hours().Start + service, End: depot.Hours().End}, 0
	if in.Depots[0].Window == nil && !slices.ContainsFunc(in.Customers, hasWindow) {
		depot.Window = nil
	}
	if vehicle.MaxDuration != nil {
		if !vehicle.OpenRoute {
			service *= 2
		}
		vehicle.MaxDuration = new(*vehicle.MaxDuration - service)
	}
	in.Depots, in.VehicleTypes = []vrp.Site{depot}, []vrp.VehicleType{vehicle}
	return &in
}
