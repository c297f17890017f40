package render

import (
	"io"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

type object = map[string]any

// writeGeoJSON writes a line for each route, and a point for each depot, visit and
// shortfall. Properties are flat, as map programs expect.
func writeGeoJSON(w io.Writer, in *pb.Instance, result *pb.Result) error {
	features := []object{}
	add := func(shape string, coordinates any, properties object) {
		features = append(features, object{
			"type": "Feature", "geometry": object{"type": shape, "coordinates": coordinates}, "properties": properties,
		})
	}
	depots, customers := source.ByID(in.GetDepots()), source.ByID(in.GetCustomers())
	for _, depot := range in.GetDepots() {
		add("Point", position(depot), object{"kind": "depot", "id": depot.GetId()})
	}
	for i, route := range result.GetSolution().GetRoutes() {
		path := [][2]float64{position(depots[route.GetDepotId()])}
		for j, visit := range route.GetVisits() {
			customer := customers[visit.GetCustomerId()]
			path = append(path, position(customer))
			properties := object{
				"kind": "visit", "id": customer.GetId(), "route": i + 1, "stop": j + 1,
				"quantity": visit.GetQuantity(), "demand": customer.GetDemand(),
			}
			if showsTimes(in) {
				properties["arrivalTime"], properties["startTime"] = timeValue(in, visit.GetArrivalTime()), timeValue(in, visit.GetStartTime())
			}
			add("Point", position(customer), properties)
		}
		if !vehicleOf(in, route).GetOpenRoute() {
			path = append(path, path[0])
		}
		properties := object{
			"kind": "route", "route": i + 1, "vehicleType": route.GetVehicleType(), "load": route.GetLoad(),
			"distance": route.GetDistance(), "stroke": chart.Color(i), // Many viewers draw a line in its stroke.
		}
		if showsTimes(in) {
			properties["startTime"], properties["endTime"] = timeValue(in, route.GetStartTime()), timeValue(in, route.GetEndTime())
		}
		add("LineString", path, properties)
	}
	for _, short := range result.GetSolution().GetUnserved() {
		add("Point", position(customers[short.GetCustomerId()]),
			object{"kind": "unserved", "id": short.GetCustomerId(), "quantity": short.GetQuantity()})
	}
	return apijson.WriteValue(w, object{"type": "FeatureCollection", "features": features})
}

// position puts the longitude first, as RFC 7946 does.
func position(s source.Site) [2]float64 {
	return [2]float64{s.GetLatLng().GetLongitude(), s.GetLatLng().GetLatitude()}
}

func timeValue(in *pb.Instance, t float64) any {
	if in.GetClockTimes() {
		return text.Clock(t)
	}
	return t
}
