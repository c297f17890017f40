package format

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/vrp"
)

// Pieces is an instance cut up for a solver that cannot split orders.
type Pieces struct {
	Instance *vrp.Instance
	// Quantities holds each customer's pieces. Node 1 is the depot, and the pieces
	// follow in this order.
	Quantities [][]int64
}

// nodes returns the location and the quantity of each node.
func (p Pieces) nodes() (locations []int, quantities []int64) {
	locations, quantities = []int{0}, []int64{0}
	for customer, pieces := range p.Quantities {
		locations = append(locations, slices.Repeat([]int{p.Instance.Location(customer)}, len(pieces))...)
		quantities = append(quantities, pieces...)
	}
	return locations, quantities
}

// inexpressible returns the fields of the instance that VRPLIB has no words for.
func (p Pieces) inexpressible() (fields []string) {
	in := p.Instance
	for _, rule := range []struct {
		field string
		used  bool
	}{
		{"several depots", len(in.Depots) > 1},
		{"several vehicle types", len(in.VehicleTypes) > 1},
		{"fixedCost", in.VehicleTypes[0].FixedCost != 0},
		{"travelTimes", in.TravelTimes != nil},
		{"unservedPenalty", in.UnservedPenalty != nil},
		{"a depot's serviceTime", in.Depots[0].ServiceTime != 0},
		{"unreachable arcs", slices.Contains(in.Costs, math.Inf(1))},
	} {
		if rule.used {
			fields = append(fields, rule.field)
		}
	}
	return fields
}

// needsMatrix reports whether no EDGE_WEIGHT_TYPE gives the instance's costs.
func (p Pieces) needsMatrix() bool {
	return p.Instance.Costs != nil || p.Instance.Geometry == vrp.Sphere
}

// CanWrite returns an error if VRPLIB cannot hold the pieces.
func (p Pieces) CanWrite(limits *pb.Limits) error {
	if fields := p.inexpressible(); fields != nil {
		return fmt.Errorf("VRPLIB cannot express %s", strings.Join(fields, ", "))
	}
	locations, _ := p.nodes()
	if limit := int(limits.GetMaxMatrixLocations()); p.needsMatrix() && len(locations) > limit {
		return fmt.Errorf("these pieces need a matrix of %d locations, above the limit of %d; "+
			"lower --max-trucks or raise --threshold", len(locations), limit)
	}
	return nil
}

// WriteVRPLIB writes the pieces as a problem for LKH-3, PyVRP and the like. Amounts
// are in whole units, and times in the units of cost, since VRPLIB has no speed.
func (p Pieces) WriteVRPLIB(w io.Writer) (notes []string, _ error) {
	in, explicit := p.Instance, p.needsMatrix()
	locations, quantities := p.nodes()
	out := &vrplibWriter{bufio.NewWriter(w), in, locations}
	windows := out.any(func(s *vrp.Site) bool { return s.Window != nil })
	out.keywords(windows, explicit)
	if explicit {
		out.matrix()
	} else {
		out.section("NODE_COORD_SECTION", func(_ int, s *vrp.Site) string { return Exact(s.X) + " " + Exact(s.Y) })
	}
	out.section("DEMAND_SECTION", func(node int, _ *vrp.Site) string { return fmt.Sprint(quantities[node]) })
	if windows {
		out.section("TIME_WINDOW_SECTION", func(_ int, s *vrp.Site) string {
			const never = "1000000"
			if hours := s.Hours(); !math.IsInf(hours.End, 1) {
				return out.time(hours.Start) + " " + out.time(hours.End)
			}
			return out.time(s.Hours().Start) + " " + never
		})
	}
	if in.Timed() && out.any(func(s *vrp.Site) bool { return s.ServiceTime != 0 }) {
		out.section("SERVICE_TIME_SECTION", func(_ int, s *vrp.Site) string { return out.time(s.ServiceTime) })
		notes = append(notes, "Each piece takes its customer's whole service time, so the other solver sees a tighter problem than yours.")
	}
	fmt.Fprint(out, "DEPOT_SECTION\n1\n-1\nEOF\n")
	return notes, out.Flush()
}

type vrplibWriter struct {
	*bufio.Writer
	in        *vrp.Instance
	locations []int
}

func (w *vrplibWriter) any(test func(*vrp.Site) bool) bool {
	return slices.ContainsFunc(w.locations, func(location int) bool { return test(w.in.Site(location)) })
}

func (w *vrplibWriter) time(t float64) string { return Exact(significant(t*cmp.Or(w.in.Speed, 1), 12)) }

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
	if windows {
		limit = "VEHICLES_MAX_DURATION"
	}
	name := strings.Join(strings.Fields(Printable(w.in.Name+" pieces")), "-")
	fmt.Fprintf(w, "NAME : %s\nTYPE : %s\nDIMENSION : %d\nCAPACITY : %d\n", name, kind, len(w.locations), vehicle.Capacity)
	if vehicle.Count != nil {
		fmt.Fprintf(w, "VEHICLES : %d\n", *vehicle.Count)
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
				cells[i] = Exact(significant(w.in.Cost(from, to), 9))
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

// ReadRoutes reads another solver's plan for what [Pieces.WriteVRPLIB] wrote, as
// routes over the customers with a visit for each piece.
func (p Pieces) ReadRoutes(file File, options Options) ([]vrp.Route, error) {
	locations, quantities := p.nodes()
	numbered := &pb.Instance{Depots: []*pb.Depot{{}}}
	nodeOf := map[string]int{}
	for node := 1; node < len(locations); node++ {
		id := fmt.Sprint(node + 1)
		numbered.Customers, nodeOf[id] = append(numbered.Customers, &pb.Customer{Id: id}), node
	}
	plan, err := ReadPlan(file, numbered, options)
	if err != nil {
		return nil, err
	}
	mismatch := func(format string, args ...any) error {
		return fmt.Errorf("%s: %s; were its pieces made from the same file and flags?", file.Name, fmt.Sprintf(format, args...))
	}
	routes := make([]vrp.Route, len(plan.Solution.GetRoutes()))
	for i, route := range plan.Solution.GetRoutes() {
		for _, visit := range route.GetVisits() {
			node, waiting := nodeOf[visit.GetCustomerId()]
			if !waiting {
				return nil, mismatch("route %d visits node %s twice, or it is not one of the %d", i+1, quote(visit.GetCustomerId()), len(locations))
			}
			delete(nodeOf, visit.GetCustomerId())
			routes[i].Visits = append(routes[i].Visits, vrp.Visit{Customer: locations[node] - len(p.Instance.Depots), Quantity: quantities[node]})
		}
	}
	if len(nodeOf) > 0 {
		return nil, mismatch("it leaves out %d of the %d pieces", len(nodeOf), len(locations)-1)
	}
	return routes, nil
}
