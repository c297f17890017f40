package render

import (
	"io"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/chart"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

type object = map[string]any

// writeGeoJSON writes a line for each trip, and a point for each depot, visit and
// shortfall. Properties are flat, as map programs expect.
func writeGeoJSON(w io.Writer, v *view) error {
	features := []object{}
	add := func(geometry, properties object) {
		features = append(features, object{"type": "Feature", "geometry": geometry, "properties": properties})
	}
	for _, depot := range v.Instance.GetDepots() {
		add(pointAt(depot), object{"kind": "depot", "id": depot.GetId()})
	}
	for _, trip := range v.Trips {
		for _, drop := range trip.Drops {
			add(pointAt(drop.Order), v.visitProperties(drop))
		}
		add(lineOf(trip), v.tripProperties(trip))
	}
	for _, short := range v.Solution.GetUnserved() {
		add(pointAt(v.Order(short.GetCustomerId())), v.shortfallProperties(short))
	}
	return apijson.WriteValue(w, object{"type": "FeatureCollection", "features": features})
}

// tripIdentity starts the properties of a trip or of one of its visits.
func (v *view) tripIdentity(kind string, trip *roster.Trip) object {
	properties := object{"kind": kind, "route": trip.InPlan}
	if v.days {
		properties["vehicleName"], properties["vehicleNumber"], properties["trip"] = trip.By.Name(), trip.By.Number, trip.InDay
	}
	return properties
}

func (v *view) tripProperties(trip *roster.Trip) object {
	p := v.tripIdentity("route", trip)
	p["vehicleType"], p["load"], p["distance"] = trip.GetVehicleType(), trip.GetLoad(), trip.GetDistance()
	p["stroke"] = chart.Color(trip.By.Index) // Many viewers draw a line in its stroke.
	if v.timed {
		p["startTime"], p["endTime"] = v.timeValue(trip.GetStartTime()), v.timeValue(trip.GetEndTime())
	}
	if v.days {
		p["capacity"], p["locked"] = trip.By.Type.GetCapacity(), trip.GetLocked()
		p["departureTime"], p["breaks"] = v.timeValue(trip.GetDepartureTime()), v.breaksOf(trip)
	}
	for _, load := range trip.Aboard[1:] {
		p["load_"+load.Measure] = withoutNoise(load.Amount)
		if load.Limited {
			p["limit_"+load.Measure] = load.Limit
		}
	}
	return p
}

func (v *view) visitProperties(drop *roster.Drop) object {
	p := v.tripIdentity("visit", drop.Trip)
	p["id"], p["stop"], p["quantity"], p["demand"] = drop.GetCustomerId(), drop.InTrip, drop.GetQuantity(), drop.Order.GetDemand()
	if v.timed {
		p["arrivalTime"], p["startTime"] = v.timeValue(drop.GetArrivalTime()), v.timeValue(drop.GetStartTime())
	}
	if v.days {
		p["endTime"], p["windows"] = v.timeValue(drop.GetEndTime()), v.windowsOf(drop.Order)
	}
	if v.named {
		p["name"] = drop.Order.GetName()
	}
	for _, measure := range v.Measures {
		p["load_"+measure] = withoutNoise(drop.Carries(measure))
	}
	return p
}

func (v *view) shortfallProperties(short *pb.Shortfall) object {
	p := object{"kind": "unserved", "id": short.GetCustomerId(), "quantity": short.GetQuantity()}
	if v.named {
		p["name"] = v.Order(short.GetCustomerId()).GetName()
	}
	if reason := reasonCode(short); reason != "" {
		p["reason"], p["proven"], p["explanation"] = reason, short.GetProven(), short.GetExplanation()
	}
	return p
}

func (v *view) timeValue(t float64) any {
	if v.Instance.GetClockTimes() {
		return text.Clock(t)
	}
	return t
}
