package format

import (
	"cmp"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

var fleetSchema = schema{
	label("vehicle", "id vehicleid name vehiclename vehicle truck plate fahrzeug vehiculo camion"),
	label("vehicle-type", "type vehicletype kind class typ tipo"),
	column("capacity", "capacity vehiclecapacity maxload payload kapazitat capacite capacidad"),
	column("count", "count available vehicles numberofvehicles numvehicles maxvehicles anzahl", "number quantity qty"),
	column("fixed-cost", "fixedcost fixedcosts costperday dailycost fixkosten"),
	column("open-route", "openroute open oneway"),
	column("max-duration", "maxduration maximumduration maxtime maxroutetime shiftlength maxhours shifthours"),
	column("home", "depot depotid homedepot home base"),
}

// readFleet replaces the instance's vehicles with those of a table.
func (r *reader) readFleet(t *table) error {
	s, err := r.withColumns(fleetSchema).apply(t)
	if err != nil {
		return err
	}
	switch {
	case !s.has("capacity"):
		return t.errorf(s.header.number, "no column is the vehicles' capacity; rename one, or give --column capacity=HEADER")
	case len(s.body) == 0:
		return t.errorf(whole, "it has no rows below the header")
	case len(s.body) > r.maxStopRows():
		return t.errorf(whole, "it has more rows than the limit of %d", r.maxStopRows())
	}
	if err := r.checkUnits(s, "capacity"); err != nil {
		return err
	}
	t.learnDecimal(s.body, s.isOneOf("capacity", "fixed-cost", "max-duration"))
	listsVehicles := !s.has("count") && s.has("vehicle")

	r.Instance.VehicleTypes, r.sharedFleet = nil, false
	delete(r.positions, "vehicle_types")
	for _, body := range s.body {
		c := s.record(body)
		if c.isTotal() {
			r.notef("%s was taken for a total and ignored.", t.place(body.number))
			continue
		}
		vehicle := r.readVehicle(c)
		if c.err != nil {
			return c.err
		}
		if listsVehicles {
			vehicle.Count = new(int32(1))
		}
		r.Instance.VehicleTypes = append(r.Instance.VehicleTypes, vehicle)
		r.mark("vehicle_types", t.origin, body.number)
	}

	if listsVehicles {
		r.notef("%s has no column Count, so each row is one vehicle.", t.name)
	} else if !s.has("count") {
		r.notef("%s has no column Count, so there is no limit to the vehicles of each type.", t.name)
	}
	if len(r.Instance.GetDepots()) > 1 && !s.has("home") {
		r.notef("%s has no column Depot, so all vehicles start from %s.", t.name, quote(r.Instance.GetDepots()[0].GetId()))
	}
	if s.has("vehicle") {
		delete(s.columns, "vehicle-type")
	}
	r.noteIgnored(s)
	return nil
}

func (r *reader) readVehicle(c *record) *pb.VehicleType {
	vehicle := &pb.VehicleType{
		Id:        cmp.Or(c.text("vehicle"), c.text("vehicle-type"), "type"+strconv.Itoa(len(r.Instance.GetVehicleTypes())+1)),
		Capacity:  c.required("capacity", c.numberIn("capacity")),
		Count:     c.limit("count"),
		FixedCost: c.amount("fixed-cost"),
		OpenRoute: c.yes("open-route"),
		DepotId:   c.text("home"),
	}
	if !c.isBlank("max-duration") {
		length, err := r.routeDuration(c.length("max-duration"))
		c.fail("max-duration", err)
		vehicle.MaxDuration = &length
	}
	return vehicle
}
