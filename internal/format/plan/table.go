package plan

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Unserved stands in the route column of an amount that is not delivered.
const Unserved = "unserved"

var planSchema = table.Schema{
	table.Column("route", "route routeid routeno routenumber trip tour", "vehicle truck", "tripnumber tripno"),
	table.Column("vehicle-type", "vehicletype type"),
	table.Column("vehicle-number", "vehiclenumber"),
	table.Column("stop", "stop sequence seq position stopno"),
	table.Label("customer", "customer customerid", "id name"),
	table.Column("quantity", "quantity qty delivered amount"),
	table.Label("start", "routestarttime routestart tripstart"),
	table.Label("exact-start", "exactstart"),
}

// readTable reads a row for each visit. The rows may have been sorted since they
// were written.
func readTable(b *source.Builder, t *table.Table, plan *Plan) error {
	s, err := planSchema.Apply(t)
	if err != nil {
		return err
	}
	if !s.Has("route") || !s.Has("customer") {
		return t.Errorf(source.Whole, "it is not a plan: not JSON, nor a .sol file, nor a table with the columns route and customer")
	}
	t.LearnDecimal(s.Body, s.IsOneOf("quantity", "start", "exact-start"))
	// A vehicle's trips are often counted from 1, and routes through the whole plan.
	routeKey, _ := table.KeyAndUnit(s.Heading("route"))
	countsPerVehicle := s.Has("vehicle-number") && strings.HasPrefix(routeKey, "trip")

	trips := newTrips(b)
	for _, body := range s.Body {
		c := s.Record(body)
		name := c.Text("route")
		if strings.EqualFold(name, Unserved) || c.IsTotal() && c.IsBlank("customer") {
			continue
		}
		kind, number := trips.typeIDs.id(c.Text("vehicle-type")), vehicleNumber(c)
		key := tripKey{name: name}
		if countsPerVehicle {
			key.kind, key.number = kind, number
		}
		trip := trips.named(c, key)
		trip.VehicleType = agreed(c, "vehicle-type", trip.VehicleType, kind)
		trip.Vehicle = agreed(c, "vehicle-number", trip.Vehicle, number)
		trips.addVisit(c, trip)
		trips.addStart(c, trip)
		if c.Err != nil {
			return c.Err
		}
	}
	reloads := func(t *pb.VehicleType) bool { return t.MaxTrips != nil && t.GetMaxTrips() != 1 }
	if !s.Has("vehicle-number") && slices.ContainsFunc(b.Instance.GetVehicleTypes(), reloads) {
		b.Notef("%s has no column vehicle_number, so each route was taken for a vehicle of its own.", t.Name())
	}
	trips.moveTo(plan)
	return nil
}

// vehicleNumber returns 0 for a vehicle that has none.
func vehicleNumber(c *table.Record) int32 {
	if c.IsBlank("vehicle-number") {
		return 0
	}
	number, err := text.ToCount(c.Required("vehicle-number", c.NumberIn("vehicle-number")))
	c.Fail("vehicle-number", err)
	return int32(number)
}

// agreed returns what a route's rows say of it, of which any may leave the cell empty.
func agreed[T comparable](c *table.Record, role table.Role, known, stated T) T {
	var empty T
	if known != empty && stated != empty && stated != known {
		c.Fail(role, errors.New("the route's other rows say "+text.Quote(fmt.Sprint(known))))
	}
	return cmp.Or(known, stated)
}
