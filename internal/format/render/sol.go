package render

import (
	"bufio"
	"fmt"
	"io"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// writeSol writes routes as the DIMACS challenge does, with each visit's quantity
// in brackets.
func writeSol(w io.Writer, in *pb.Instance, result *pb.Result) error {
	depots, customers := numbersOf(in.GetDepots(), 0), numbersOf(in.GetCustomers(), len(in.GetDepots()))
	out := bufio.NewWriter(w)
	for i, route := range result.GetSolution().GetRoutes() {
		fmt.Fprintf(out, "Route %d", i+1)
		if len(in.GetVehicleTypes()) > 1 {
			fmt.Fprintf(out, " %q", route.GetVehicleType())
		}
		fmt.Fprintf(out, ": %d", depots[route.GetDepotId()])
		for _, visit := range route.GetVisits() {
			fmt.Fprintf(out, " - %d ( %s )", customers[visit.GetCustomerId()], text.Exact(visit.GetQuantity()))
		}
		if !vehicleOf(in, route).GetOpenRoute() {
			fmt.Fprintf(out, " - %d", depots[route.GetDepotId()])
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "Cost", text.Exact(text.Significant(result.GetSolution().GetCost(), 12)))
	return out.Flush()
}

func numbersOf[S source.Site](list []S, first int) map[string]int {
	numbers := make(map[string]int, len(list))
	for i, s := range list {
		numbers[s.GetId()] = first + i
	}
	return numbers
}
