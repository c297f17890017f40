package sheet

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// mostVehicleTypes is how many the API takes.
const mostVehicleTypes = 1000

// readFleet replaces the instance's vehicles with those of a list.
func (r *Reader) readFleet() {
	l := r.fleet
	if len(l.body) == 0 || len(l.body) > mostVehicleTypes+1 {
		l.fail(source.Whole, "it needs from 1 to %d rows below a header such as: type, capacity, count", mostVehicleTypes)
		return
	}
	kinds := l.column(roleVehicleType)
	listsVehicles := !l.has(roleCount) && (l.has(roleVehicle) || kinds != nil && len(l.distinct(kinds)) < l.filled(kinds))
	r.Instance.VehicleTypes, r.SharedFleet = nil, false
	r.Unmark("vehicle_types")
	var rows []table.Row
	for _, row := range l.rows() {
		if slices.ContainsFunc(row.Cells, table.SaysTotal) {
			r.Notef("%s was taken for a total and ignored.", l.Place(row.Number))
			continue
		}
		vehicle := r.readVehicle(row)
		if listsVehicles && vehicle.Count == nil {
			vehicle.Count = new(int32(1))
		}
		r.Instance.VehicleTypes, rows = append(r.Instance.VehicleTypes, vehicle), append(rows, row)
		r.Mark("vehicle_types", l.Origin, row.Number)
	}
	r.readSpeeds(rows)
	r.readLoading(rows)

	if listsVehicles {
		r.Notef("%s has no column Count, so each row is one vehicle.", l.Name())
	} else if !l.has(roleCount) {
		r.Notef("%s has no column Count, so there is no limit to the vehicles of each type.", l.Name())
	}
	if len(r.Instance.GetDepots()) > 1 && !l.has(roleHome) && !l.isPlaced() {
		r.Notef("%s has no column Depot, so all vehicles start from %s.", l.Name(), text.Quote(r.Instance.GetDepots()[0].GetId()))
	}
}

func (r *Reader) readVehicle(row table.Row) *pb.VehicleType {
	l := r.fleet
	vehicle := &pb.VehicleType{
		Id:        r.nameVehicle(row),
		Count:     l.cell(row, roleCount).limit(),
		OpenRoute: l.cell(row, roleOpenRoute).says(true) || l.cell(row, roleReturns).says(false),
		DepotId:   cmp.Or(r.homes[row.Number], r.depotID(l.cell(row, roleHome))),
		MaxStops:  l.cell(row, roleMaxStops).limitOrZero(),
		MaxTrips:  l.maxTrips(row),
		Shift:     l.oneWindow(row, "a shift"),
		Breaks:    l.breaks(row),
		Skills:    r.skillsOf(l, row),
	}
	r.readLimits(row, vehicle)
	r.readRates(row, vehicle)
	if !l.isAvailable(row) {
		vehicle.Count = new(int32)
	}
	if end := l.cell(row, roleEndDepot); slices.Contains([]string{"open", "anywhere", "laststop", "lastcustomer"}, table.Key(end.text)) {
		vehicle.OpenRoute = true
	} else {
		vehicle.EndDepotId = r.depotID(end)
	}
	if longest := l.cell(row, roleMaxDuration); !longest.isUnlimited() {
		length, err := r.RouteDuration(longest.span())
		longest.check(err)
		if r.PerHour && !longest.span().InMinutes && isDayInSeconds(length) {
			longest.askOnce("%s looks like seconds; give %s, or %s", longest.text, l.assign(longest.column, roleMaxDuration+":s"), l.assign(longest.column, roleMaxDuration+":min"))
		}
		vehicle.MaxDuration = &length
	}
	if farthest := l.cell(row, roleMaxDistance); !farthest.isUnlimited() {
		distance, unit := farthest.measured(text.Length)
		vehicle.MaxDistance = new(unit.To(r.lengthUnit(unit), distance))
	}
	return vehicle
}

// maxTrips returns nil if the row does not say, and 0 for no limit.
func (l *list) maxTrips(row table.Row) *int32 {
	trips, reloads := l.cell(row, roleMaxTrips), l.cell(row, roleReloads)
	switch {
	case !trips.isBlank():
		return new(trips.limitOrZero())
	case reloads.isBlank():
		return nil
	case saysNoLimit(reloads.text):
		return new(int32)
	case isNumber(reloads.text) && (reloads.phrase.Has("max", "count", "per-day") || !reloads.fitsAll(isYesNo)):
		return new(min(reloads.limitOrZero(), math.MaxInt32-1) + 1)
	case reloads.says(true):
		return new(int32)
	default:
		return nil
	}
}

// readLoading gives the depots a loading time that the fleet states, if it is the same for all vehicles.
func (r *Reader) readLoading(rows []table.Row) {
	l, c := r.fleet, r.fleet.column(roleLoading)
	if c == nil || len(c.values) == 0 || len(rows) == 0 {
		return
	}
	loading := l.at(rows[0], c).handling()
	if slices.ContainsFunc(rows, func(row table.Row) bool { return l.at(row, c).handling() != loading }) ||
		slices.ContainsFunc(r.Instance.GetDepots(), func(d *pb.Depot) bool { return cmp.Or(d.GetLoadingTime(), loading) != loading }) {
		l.ask(c, "a depot has one loading time for all vehicles, and these differ; make them the same, or give %s", l.assign(c, roleIgnore))
		return
	}
	for _, depot := range r.Instance.GetDepots() {
		depot.LoadingTime = loading
	}
}

// names returns the columns by which orders may call a vehicle. The list may be nil.
func (l *list) names() []*column {
	return where(l.all(roleVehicle, roleVehicleType, roleIgnore), func(c *column) bool { return c.role != roleIgnore || c.alias })
}

// nameVehicle returns an id for the next vehicle type, and records what orders may call it.
func (r *Reader) nameVehicle(row table.Row) string {
	index := len(r.Instance.GetVehicleTypes())
	name, kind := r.fleet.cell(row, roleVehicle).text, r.fleet.cell(row, roleVehicleType).text
	for _, c := range r.fleet.names() {
		if key := table.Key(row.Cell(c.index)); key != "" && !slices.Contains(r.vehicleNames[key], index) {
			r.vehicleNames[key] = append(r.vehicleNames[key], index)
		}
	}
	written := cmp.Or(name, kind, "type"+strconv.Itoa(index+1))
	id := written
	for number := 2; r.vehicleIDs[id]; number++ {
		id = fmt.Sprintf("%s #%d", written, number)
	}
	r.vehicleIDs[id] = true
	return id
}

// depotID returns the id of the depot that a cell names, or "".
func (r *Reader) depotID(c cell) string {
	switch {
	case c.isBlank():
		return ""
	case r.orders == nil, len(r.depotLines) == 0:
		return c.text
	case r.depotNamed(c.text) != nil:
		return r.depotNamed(c.text).GetId()
	case r.DepotAt == nil || len(r.fleet.distinct(c.column)) > 1 || c.role != roleHome:
		c.fail("there is no depot %s", text.Quote(c.text))
	}
	return ""
}

// readLimits reads what a vehicle holds, in the units of the orders. An empty limit is none,
// so long as the row has another.
func (r *Reader) readLimits(row table.Row, vehicle *pb.VehicleType) {
	limit := func(m measure) (float64, bool) {
		if m.limit == nil || m.limit.index == absent || r.fleet.at(row, m.limit).isUnlimited() {
			return 0, false
		}
		var unit text.Unit
		if m.amount != nil && m.amount.unit.Of == m.limit.unit.Of {
			unit = m.amount.unit
		}
		return m.limit.unit.To(unit, r.fleet.at(row, m.limit).amount()), true
	}
	for _, m := range r.loads {
		if most, limited := limit(m); limited {
			if vehicle.LoadLimits == nil {
				vehicle.LoadLimits = map[string]float64{}
			}
			vehicle.LoadLimits[m.name()] = most
		}
	}
	var limited bool
	switch vehicle.Capacity, limited = limit(r.demand); {
	case limited:
	case vehicle.LoadLimits != nil || r.demand.limit == nil:
		for _, customer := range r.Instance.GetCustomers() {
			vehicle.Capacity += math.Ceil(customer.GetDemand())
		}
	case r.demand.limit.index != absent:
		r.fleet.at(row, r.demand.limit).check(errEmpty)
	}
}

// checkLimitsPerTrip asks about a limit for each trip, which is one for the day only if that has one trip.
func (r *Reader) checkLimitsPerTrip() {
	reloads := slices.ContainsFunc(r.Instance.GetVehicleTypes(), func(v *pb.VehicleType) bool { return v.MaxTrips != nil && v.GetMaxTrips() != 1 })
	for _, c := range r.fleet.all(roleMaxStops, roleMaxDistance, roleMaxDuration) {
		if reloads && c.phrase.Has("per-trips") && !c.chosen {
			r.fleet.ask(c, "a limit for each of several trips is not supported; give %s to have it hold for the day, or %s", r.fleet.assign(c, c.role), r.fleet.assign(c, roleIgnore))
		}
	}
}

// readCommonVehicle takes the capacity and the number of vehicles from columns of the orders,
// unless an option or a fleet gives them.
func (r *Reader) readCommonVehicle() {
	l := r.orders
	for _, c := range l.all(roleCapacity, roleCount) {
		values := slices.DeleteFunc(l.distinct(c), isZeroOrNo)
		if len(values) == 0 {
			continue
		}
		first := l.at(l.body[slices.IndexFunc(l.body, func(row table.Row) bool { return row.Cell(c.index) == values[0] })], c)
		switch {
		case len(values) > 1:
			l.ask(c, "it differs between rows; list the vehicles in %s, and give %s", source.Fleet.As("FILE"), l.assign(c, roleIgnore))
		case r.fleet != nil, c.role == roleCapacity && r.Capacity != nil, c.role == roleCount && r.Vehicles != nil:
			c.role = roleIgnore
		case c.role == roleCapacity && r.demand.amount != nil:
			r.Capacity = new(c.unit.To(r.demand.amount.unit, first.amount()))
		case c.role == roleCapacity:
			r.Capacity = new(first.amount())
		case first.limit() != nil:
			r.Vehicles = new(source.Quota(*first.limit()))
		}
	}
}
