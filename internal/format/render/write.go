// Package render writes results as tables, sheets and maps.
package render

import (
	"errors"
	"fmt"
	"io"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

var writers = map[string]func(io.Writer, *pb.Instance, *pb.Result) error{
	"text":    writeText,
	"json":    func(w io.Writer, _ *pb.Instance, result *pb.Result) error { return apijson.Write(w, result) },
	"csv":     writeCSV,
	"geojson": writeGeoJSON,
	"sol":     writeSol,
}

// CanWrite returns an error if plans for the instance cannot be written as output.
func CanWrite(output string, in *pb.Instance) error {
	switch {
	case writers[output] == nil:
		return fmt.Errorf("there is no output %s", text.Quote(output))
	case output == "geojson" && !source.IsGeographic(in):
		return errors.New("GeoJSON needs a latitude and a longitude for every stop")
	default:
		return nil
	}
}

// Write writes a result as "text", "json", "csv", "geojson" or "sol". The
// last three hold only a plan, and write nothing if there is none.
func Write(w io.Writer, output string, in *pb.Instance, result *pb.Result) error {
	if err := CanWrite(output, in); err != nil {
		return err
	}
	if result.GetSolution() == nil && output != "text" && output != "json" {
		return nil
	}
	return writers[output](w, in, result)
}

// showsTimes reports whether a plan's times say more than its distances do.
func showsTimes(in *pb.Instance) bool {
	return source.HasDeadlines(in) || in.GetClockTimes() || in.Speed != nil || in.GetTravelTimes() != nil
}

// moment writes a time in the way that the instance's own were written.
func moment(in *pb.Instance, t float64) string {
	if in.GetClockTimes() {
		return text.Clock(t)
	}
	return text.Rounded(t)
}

// vehicleOf returns the type of a route's vehicle.
func vehicleOf(in *pb.Instance, route *pb.Route) *pb.VehicleType {
	for _, vehicle := range in.GetVehicleTypes() {
		if vehicle.GetId() == route.GetVehicleType() {
			return vehicle
		}
	}
	return nil
}

// SharedOrders counts the customers that get more than one visit.
func SharedOrders(solution *pb.Solution) (count int) {
	for _, routes := range routesOf(solution) {
		if len(routes) > 1 {
			count++
		}
	}
	return count
}

// routesOf returns, for each customer, the number of the route of each visit.
func routesOf(solution *pb.Solution) map[string][]int {
	routes := map[string][]int{}
	for i, route := range solution.GetRoutes() {
		for _, visit := range route.GetVisits() {
			routes[visit.GetCustomerId()] = append(routes[visit.GetCustomerId()], i+1)
		}
	}
	return routes
}
