package sheet

import (
	"cmp"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

var fleetSchema = table.Schema{
	table.Label("vehicle", "id vehicleid name vehiclename vehicle truck plate fahrzeug vehiculo camion"),
	table.Label("vehicle-type", "type vehicletype kind class typ tipo"),
	table.Column("capacity", "capacity vehiclecapacity maxload payload kapazitat capacite capacidad"),
	table.Column("count", "count available vehicles numberofvehicles numvehicles maxvehicles anzahl", "number quantity qty"),
	table.Column("fixed-cost", "fixedcost fixedcosts costperday dailycost fixkosten"),
	table.Column("open-route", "openroute open oneway"),
	table.Column("max-duration", "maxduration maximumduration maxtime maxroutetime shiftlength maxhours shifthours"),
	table.Column("home", "depot depotid homedepot home base"),
}

// readFleet replaces the instance's vehicles with those of a table.
func (r *Reader) readFleet(t *table.Table) error {
	s, err := r.withColumns(fleetSchema).Apply(t)
	if err != nil {
		return err
	}
	switch {
	case !s.Has("capacity"):
		return t.Errorf(s.Header.Number, "no column is the vehicles' capacity; rename one, or give %s", source.Column.As("capacity=HEADER"))
	case len(s.Body) == 0:
		return t.Errorf(source.Whole, "it has no rows below the header")
	case len(s.Body) > table.MaxRows(r.Builder):
		return t.Errorf(source.Whole, "it has more rows than the limit of %d", table.MaxRows(r.Builder))
	}
	if err := r.checkUnits(s, "capacity"); err != nil {
		return err
	}
	t.LearnDecimal(s.Body, s.IsOneOf("capacity", "fixed-cost", "max-duration"))
	listsVehicles := !s.Has("count") && s.Has("vehicle")

	r.Instance.VehicleTypes, r.SharedFleet = nil, false
	r.Unmark("vehicle_types")
	for _, body := range s.Body {
		c := s.Record(body)
		if c.IsTotal() {
			r.Notef("%s was taken for a total and ignored.", t.Place(body.Number))
			continue
		}
		vehicle := r.readVehicle(c)
		if c.Err != nil {
			return c.Err
		}
		if listsVehicles {
			vehicle.Count = new(int32(1))
		}
		r.Instance.VehicleTypes = append(r.Instance.VehicleTypes, vehicle)
		r.Mark("vehicle_types", t.Origin, body.Number)
	}

	if listsVehicles {
		r.Notef("%s has no column Count, so each row is one vehicle.", t.Name())
	} else if !s.Has("count") {
		r.Notef("%s has no column Count, so there is no limit to the vehicles of each type.", t.Name())
	}
	if len(r.Instance.GetDepots()) > 1 && !s.Has("home") {
		r.Notef("%s has no column Depot, so all vehicles start from %s.", t.Name(), text.Quote(r.Instance.GetDepots()[0].GetId()))
	}
	if s.Has("vehicle") {
		delete(s.Columns, "vehicle-type")
	}
	table.NoteIgnored(r.Builder, s)
	return nil
}

func (r *Reader) readVehicle(c *table.Record) *pb.VehicleType {
	vehicle := &pb.VehicleType{
		Id:        cmp.Or(c.Text("vehicle"), c.Text("vehicle-type"), "type"+strconv.Itoa(len(r.Instance.GetVehicleTypes())+1)),
		Capacity:  c.Required("capacity", c.NumberIn("capacity")),
		Count:     c.Limit("count"),
		FixedCost: c.Amount("fixed-cost"),
		OpenRoute: c.Yes("open-route"),
		DepotId:   c.Text("home"),
	}
	if !c.IsBlank("max-duration") {
		length, err := r.RouteDuration(c.Length("max-duration"))
		c.Fail("max-duration", err)
		vehicle.MaxDuration = &length
	}
	return vehicle
}
