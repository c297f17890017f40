package render

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// report writes a result for a terminal.
type report struct {
	*bufio.Writer
	*view
}

func writeText(w io.Writer, v *view) error {
	r, result := report{bufio.NewWriter(w), v}, v.result
	r.vehicles()
	r.shortfalls("Not delivered", v.Solution.GetUnserved())
	r.shortfalls("The closest attempt left out", result.GetUnplanned())
	if v.Solution != nil {
		fmt.Fprintln(r, v.summary())
	}
	if why := stopReasons[result.GetStopReason()]; why != "" && !failedBeforeSearch(result) {
		fmt.Fprintf(r, "%s after %.1f s and %s, with seed %d.\n",
			why, result.GetElapsed().AsDuration().Seconds(), text.Count(int(result.GetIterations()), "iteration"), result.GetSeed())
	}
	return r.Flush()
}

// failedBeforeSearch tells a result of which only its error has anything to say,
// as when a road service is down.
func failedBeforeSearch(result *pb.Result) bool {
	return result.GetStopReason() == pb.StopReason_STOP_REASON_FAILED && result.GetIterations() == 0 && result.GetSolution() == nil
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

// row is a line of the table of steps.
type row struct{ stop, id, name, quantity, outOf, distance, arrive, start, end, window, shared string }

const rowLayout = "rllrlrrrrll"

var titles = row{"#", "Stop", "Name", "Deliver", "", "Distance", "Arrive", "Start", "End", "Window", ""}

// cells blanks those that say nothing for this instance.
func (r report) cells(c row) []string {
	if !r.named {
		c.name = ""
	}
	if !r.timed {
		c.arrive = ""
	}
	if !r.windows {
		c.window = ""
	}
	if !r.days {
		c.end = ""
	}
	if !r.windows && !r.days {
		c.start = ""
	}
	return []string{c.stop, c.id, c.name, c.quantity, c.outOf, c.distance, c.arrive, c.start, c.end, c.window, c.shared}
}

// vehicles aligns the steps of all trips as one table, with headings above its parts.
func (r report) vehicles() {
	rows, lengths := [][]string{r.cells(titles)}, map[*roster.Trip]int{}
	for _, vehicle := range r.Vehicles {
		for _, trip := range vehicle.Trips {
			for _, step := range trip.Steps() {
				if r.days || step.Drop != nil {
					rows = append(rows, r.cells(r.stepRow(step)))
					lengths[trip]++
				}
			}
		}
	}
	table := text.Align(rowLayout, rows)
	header, table := table[0], table[1:]
	for _, vehicle := range r.Vehicles {
		r.heading(vehicle.Name(), r.vehicleFacts(vehicle))
		fmt.Fprintln(r, " ", header)
		for _, trip := range vehicle.Trips {
			if r.days {
				r.heading(fmt.Sprintf("  Trip %d", trip.InDay), r.tripFacts(trip))
			}
			for _, line := range table[:lengths[trip]] {
				fmt.Fprintln(r, " ", line)
			}
			table = table[lengths[trip]:]
		}
		fmt.Fprintln(r)
	}
}

func (r report) heading(name string, facts []string) {
	fmt.Fprintln(r, text.Printable(name+": "+strings.Join(facts, ", ")))
}

func (r report) vehicleFacts(vehicle *roster.Vehicle) (facts []string) {
	if id := vehicle.Type.GetId(); id != "" && vehicle.Number == 0 {
		facts = append(facts, id)
	}
	if r.days {
		return slices.Concat(facts, r.dayFacts(vehicle), []string{"cost " + text.Rounded(vehicle.Cost())})
	}
	trip := vehicle.Trips[0]
	if len(r.Instance.GetDepots()) > 1 {
		facts = append(facts, "from "+trip.GetDepotId())
	}
	return append(facts, r.tripFacts(trip)...)
}

func (r report) stepRow(step roster.Step) row {
	c := row{id: errand(step), start: r.moment(step.Start), end: r.moment(step.End)}
	switch drop := step.Drop; step.Activity {
	case roster.Returning:
		c.distance, c.arrive, c.start, c.end = r.leg(step.Distance), c.start, "", ""
	case roster.Delivering:
		c.stop, c.id, c.name = strconv.Itoa(drop.Stop), drop.GetCustomerId(), nameBeside(drop.Order)
		c.quantity, c.outOf = text.Exact(drop.GetQuantity()), outOf(drop)
		c.distance, c.arrive, c.window = r.leg(step.Distance), r.moment(drop.GetArrivalTime()), r.windowsOf(drop.Order)
		c.shared = r.sharers(drop)
	}
	return c
}

// sharers names the other vehicles that visit a customer.
func (r report) sharers(drop *roster.Drop) string {
	if r.days {
		return r.remainder(drop)
	}
	all := r.DropsTo(drop.GetCustomerId())
	if len(all)-1 > mostSharers {
		return "one of " + text.Count(len(all), "visit")
	}
	var routes []int
	for _, other := range all {
		if other.Trip != drop.Trip {
			routes = append(routes, other.Trip.InPlan)
		}
	}
	slices.Sort(routes)
	var names []string
	for _, route := range slices.Compact(routes) {
		names = append(names, strconv.Itoa(route))
	}
	if names == nil {
		return ""
	}
	return "with route " + strings.Join(names, ", ")
}

func (r report) shortfalls(title string, shortfalls []*pb.Shortfall) {
	if len(shortfalls) == 0 {
		return
	}
	var rows [][]string
	for _, short := range shortfalls {
		order := r.Order(short.GetCustomerId())
		rows = append(rows, []string{
			short.GetCustomerId(), nameBeside(order), text.Exact(short.GetQuantity()), "of " + text.Exact(order.GetDemand()),
			certainty(short), short.GetExplanation(),
		})
	}
	fmt.Fprintf(r, "%s:\n  %s\n\n", title, strings.Join(text.Align("llrlll", rows), "\n  "))
}
