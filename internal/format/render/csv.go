package render

import (
	"bytes"
	"encoding/csv"
	"io"
	"strconv"
	"unicode/utf8"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// writeCSV writes a row for each visit, and one for each shortfall.
func writeCSV(w io.Writer, in *pb.Instance, result *pb.Result) error {
	header := []string{"route", "vehicle_type", "depot_id", "stop", "customer_id", "quantity", "demand", "distance"}
	timed, located := showsTimes(in), source.IsGeographic(in)
	if timed {
		header = append(header, "route_start_time", "arrival_time", "start_time", "route_end_time")
	}
	if located {
		header = append(header, "latitude", "longitude")
	}
	records, customers := [][]string{header}, source.ByID(in.GetCustomers())
	for i, route := range result.GetSolution().GetRoutes() {
		for j, visit := range route.GetVisits() {
			customer := customers[visit.GetCustomerId()]
			record := []string{
				strconv.Itoa(i + 1), text.Cell(route.GetVehicleType()), text.Cell(route.GetDepotId()), strconv.Itoa(j + 1),
				text.Cell(visit.GetCustomerId()), text.Exact(visit.GetQuantity()), text.Exact(customer.GetDemand()), text.Rounded(visit.GetDistance()),
			}
			if timed {
				for _, t := range []float64{route.GetStartTime(), visit.GetArrivalTime(), visit.GetStartTime(), route.GetEndTime()} {
					record = append(record, moment(in, t))
				}
			}
			if located {
				record = append(record, text.Exact(customer.GetLatLng().GetLatitude()), text.Exact(customer.GetLatLng().GetLongitude()))
			}
			records = append(records, record)
		}
	}
	for _, short := range result.GetSolution().GetUnserved() {
		record := make([]string, len(header))
		id := short.GetCustomerId()
		copy(record, []string{plan.Unserved, "", "", "", text.Cell(id), text.Exact(short.GetQuantity()), text.Exact(customers[id].GetDemand())})
		records = append(records, record)
	}

	var out bytes.Buffer
	if err := csv.NewWriter(&out).WriteAll(records); err != nil {
		return err
	}
	// Excel needs the mark to read UTF-8, and other programs are better off without.
	mark := ""
	if utf8.RuneCount(out.Bytes()) != out.Len() {
		mark = "\ufeff"
	}
	_, err := io.WriteString(w, mark+out.String())
	return err
}
