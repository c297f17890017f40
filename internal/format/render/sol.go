package render

import (
	"bufio"
	"fmt"
	"io"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// writeSol writes routes as the DIMACS challenge does, with each visit's quantity
// in brackets. A vehicle has one line, with the depot between its trips.
func writeSol(w io.Writer, v *view) error {
	in := v.Instance
	depots, customers := numbersOf(in.GetDepots(), 0), numbersOf(in.GetCustomers(), len(in.GetDepots()))
	out := bufio.NewWriter(w)
	for i, vehicle := range v.Vehicles {
		fmt.Fprintf(out, "Route %d", i+1)
		if len(in.GetVehicleTypes()) > 1 {
			fmt.Fprintf(out, " %q", vehicle.Type.GetId())
		}
		if vehicle.Number != 0 {
			fmt.Fprintf(out, " vehicle %d", vehicle.Number)
		}
		fmt.Fprintf(out, ": %d", depots[vehicle.Trips[0].GetDepotId()])
		for _, trip := range vehicle.Trips {
			for _, visit := range trip.GetVisits() {
				fmt.Fprintf(out, " - %d ( %s )", customers[visit.GetCustomerId()], text.Exact(visit.GetQuantity()))
			}
			if trip.To != nil {
				fmt.Fprintf(out, " - %d", depots[trip.To.GetId()])
			}
		}
		fmt.Fprintln(out)
	}
	fmt.Fprintln(out, "Cost", text.Exact(withoutNoise(v.Solution.GetCost())))
	return out.Flush()
}

func numbersOf[S source.Site](list []S, first int) map[string]int {
	numbers := make(map[string]int, len(list))
	for i, s := range list {
		numbers[s.GetId()] = first + i
	}
	return numbers
}
