package render

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// report writes a result for a dispatcher.
type report struct {
	*bufio.Writer
	in        *pb.Instance
	customers map[string]*pb.Customer
	routesOf  map[string][]int
	// unit follows each distance.
	unit           string
	timed, windows bool
}

func writeText(w io.Writer, in *pb.Instance, result *pb.Result) error {
	solution := result.GetSolution()
	r := &report{
		Writer: bufio.NewWriter(w), in: in, customers: source.ByID(in.GetCustomers()), routesOf: routesOf(solution),
		unit: strings.TrimRight(" "+source.DistanceUnit(in, ""), " "), timed: showsTimes(in), windows: source.HasWindows(in),
	}
	r.routes(solution.GetRoutes())
	r.shortfalls("Not delivered", solution.GetUnserved())
	r.shortfalls("The closest attempt left out", result.GetUnplanned())
	if solution != nil {
		fmt.Fprintln(r, Summary(in, solution))
	}
	if why := stopReasons[result.GetStopReason()]; why != "" {
		fmt.Fprintf(r, "%s after %.1f s and %s, with seed %d.\n",
			why, result.GetElapsed().AsDuration().Seconds(), text.Count(int(result.GetIterations()), "iteration"), result.GetSeed())
	}
	return r.Flush()
}

var stopReasons = map[pb.StopReason]string{
	pb.StopReason_STOP_REASON_TIME_LIMIT:      "Reached the time limit",
	pb.StopReason_STOP_REASON_ITERATION_LIMIT: "Reached the iteration limit",
	pb.StopReason_STOP_REASON_TARGET_COST:     "Reached the target cost",
	pb.StopReason_STOP_REASON_STALLED:         "Stopped improving",
	pb.StopReason_STOP_REASON_DEADLINE:        "Reached the deadline",
	pb.StopReason_STOP_REASON_CANCELLED:       "Cancelled",
	pb.StopReason_STOP_REASON_COMPLETED:       "Had nothing left to try",
	pb.StopReason_STOP_REASON_FAILED:          "Failed",
}

// Summary says in one sentence what a plan costs and uses.
func Summary(in *pb.Instance, solution *pb.Solution) string {
	cost := text.Rounded(solution.GetCost())
	if solution.GetFixedCost() == 0 && solution.GetPenaltyCost() == 0 {
		cost = strings.TrimSpace(cost + " " + source.DistanceUnit(in, ""))
	} else {
		parts := []string{"travel " + text.Rounded(solution.GetTravelCost())}
		if fixed := solution.GetFixedCost(); fixed != 0 {
			parts = append(parts, "vehicles "+text.Rounded(fixed))
		}
		if penalty := solution.GetPenaltyCost(); penalty != 0 {
			parts = append(parts, "unserved "+text.Rounded(penalty))
		}
		cost += " (" + strings.Join(parts, " + ") + ")"
	}
	return fmt.Sprintf("Cost %s with %s and %s.", cost, text.Count(len(solution.GetRoutes()), "route"), text.Count(SharedOrders(solution), "shared order"))
}

// routes aligns the stops of all routes as one table, with each route's heading
// above its part.
func (r *report) routes(routes []*pb.Route) {
	rows := [][]string{r.stopRow("#", "Stop", "Deliver", "", "Distance", "Arrive", "Start", "Window", "")}
	for i, route := range routes {
		for j, visit := range route.GetVisits() {
			rows = append(rows, r.visitRow(i+1, j+1, visit))
		}
	}
	table := text.Align("rlrlrrrll", rows)
	header, table := table[0], table[1:]
	for i, route := range routes {
		fmt.Fprintf(r, "Route %d: %s\n  %s\n", i+1, r.heading(route), header)
		for range route.GetVisits() {
			fmt.Fprintln(r, " ", table[0])
			table = table[1:]
		}
		fmt.Fprintln(r)
	}
}

func (r *report) heading(route *pb.Route) string {
	vehicle := vehicleOf(r.in, route)
	var parts []string
	if id := route.GetVehicleType(); id != "" {
		parts = append(parts, text.Printable(id))
	}
	if len(r.in.GetDepots()) > 1 {
		parts = append(parts, "from "+text.Printable(route.GetDepotId()))
	}
	parts = append(parts,
		fmt.Sprintf("load %s of %s", text.Exact(route.GetLoad()), text.Exact(vehicle.GetCapacity())),
		"distance "+text.Rounded(route.GetDistance())+r.unit)
	if r.timed {
		parts = append(parts, moment(r.in, route.GetStartTime())+" to "+moment(r.in, route.GetEndTime()))
	}
	if vehicle.GetOpenRoute() {
		parts = append(parts, "no return")
	}
	return strings.Join(parts, ", ")
}

func (r *report) visitRow(route, stop int, visit *pb.Visit) []string {
	customer := r.customers[visit.GetCustomerId()]
	var outOf, window string
	if visit.GetQuantity() != customer.GetDemand() {
		outOf = "of " + text.Exact(customer.GetDemand())
	}
	if w := customer.GetWindow(); w != nil && w.End != nil {
		window = moment(r.in, w.GetStart()) + "-" + moment(r.in, w.GetEnd())
	} else if w != nil {
		window = "from " + moment(r.in, w.GetStart())
	}
	return r.stopRow(strconv.Itoa(stop), visit.GetCustomerId(), text.Exact(visit.GetQuantity()), outOf, r.leg(visit.GetDistance()),
		moment(r.in, visit.GetArrivalTime()), moment(r.in, visit.GetStartTime()), window, sharers(route, r.routesOf[visit.GetCustomerId()]))
}

// leg gives kilometres one decimal throughout, so that they line up.
func (r *report) leg(distance float64) string {
	if r.unit != "" {
		return strconv.FormatFloat(distance, 'f', 1, 64)
	}
	return text.Rounded(distance)
}

// stopRow blanks the cells that say nothing for this instance.
func (r *report) stopRow(number, id, quantity, outOf, distance, arrive, start, window, shared string) []string {
	if !r.timed {
		arrive = ""
	}
	if !r.windows {
		start, window = "", ""
	}
	return []string{number, id, quantity, outOf, distance, arrive, start, window, shared}
}

// sharers names the other routes that visit a customer.
func sharers(route int, all []int) string {
	const most = 4
	if len(all) > most {
		return "one of " + text.Count(len(all), "visit")
	}
	var others []string
	for _, other := range slices.Compact(slices.Clone(all)) {
		if other != route {
			others = append(others, strconv.Itoa(other))
		}
	}
	if others == nil {
		return ""
	}
	return "with route " + strings.Join(others, ", ")
}

func (r *report) shortfalls(title string, shortfalls []*pb.Shortfall) {
	if len(shortfalls) == 0 {
		return
	}
	var rows [][]string
	for _, short := range shortfalls {
		id := short.GetCustomerId()
		rows = append(rows, []string{id, text.Exact(short.GetQuantity()), "of " + text.Exact(r.customers[id].GetDemand())})
	}
	fmt.Fprintf(r, "%s:\n  %s\n\n", title, strings.Join(text.Align("lrl", rows), "\n  "))
}
