package vrp

import "sort"

// The fields that say how long things take.
const (
	FieldTravelTimes          Field = "travel_times"
	FieldSpeedFactor          Field = "vehicle_types.speed_factor"
	FieldDepotServiceTime     Field = "depots.service_time"
	FieldLoadingTime          Field = "depots.loading_time"
	FieldLoadingTimePerAmount Field = "depots.loading_time_per_amount"
	FieldServiceTime          Field = "customers.service_time"
	FieldServiceTimePerAmount Field = "customers.service_time_per_amount"
)

// workRule cannot be broken by itself. It feeds the timetable.
var workRule = rule{
	fields: []field{
		instanceField(FieldTravelTimes, func(in *Instance) bool { return in.TravelTimes != nil }),
		vehicleField(FieldSpeedFactor, func(t *VehicleType) bool { return t.SpeedFactor != 0 && t.SpeedFactor != 1 }),
		depotField(FieldDepotServiceTime, func(s *Site) bool { return s.ServiceTime != 0 }),
		depotField(FieldLoadingTime, func(s *Site) bool { return s.LoadingTime != 0 }),
		depotField(FieldLoadingTimePerAmount, func(s *Site) bool { return s.LoadingTimePerAmount != 0 }),
		customerField(FieldServiceTime, func(c *Customer) bool { return c.ServiceTime != 0 }),
		customerField(FieldServiceTimePerAmount, func(c *Customer) bool { return c.ServiceTimePerAmount != 0 }),
	},
	narrows: narrowByWork,
}

// LoadingTime returns how long a route spends at its depot before it leaves.
func (in *Instance) LoadingTime(route Route) float64 {
	depot := &in.Depots[in.VehicleTypes[route.VehicleType].Depot]
	time := depot.ServiceTime + depot.LoadingTime
	if depot.LoadingTimePerAmount != 0 {
		time += depot.LoadingTimePerAmount * in.Amount(route.load())
	}
	return time
}

// VisitTime returns how long the service lasts at one of a route's visits.
func (in *Instance) VisitTime(route Route, visit int) (time float64) {
	v := route.Visits[visit]
	c := &in.Customers[v.Customer]
	if in.startsStop(route, visit) {
		time = c.ServiceTime
	}
	if c.ServiceTimePerAmount != 0 {
		time += c.ServiceTimePerAmount * in.Amount(v.Quantity)
	}
	return time
}

func (t *VehicleType) drivingTime(travelTime float64) float64 {
	if t.SpeedFactor == 0 {
		return travelTime
	}
	return travelTime / t.SpeedFactor
}

// narrowByWork finds the most that there is time to load and unload.
func narrowByWork(p *probe) {
	if p.order.ServiceTimePerAmount == 0 && p.in.Depots[p.kind.Depot].LoadingTimePerAmount == 0 {
		return
	}
	least := p.order.LeastDelivery()
	tooMuch := func(quantity int64) bool {
		d := p.loneWith(quantity)
		d.timeWith(nil) // a trip could stop twice, around a break
		return d.times().outcome != onTime || tooLong(d)
	}
	if p.perTrip > least && tooMuch(p.perTrip) {
		p.perTrip = least + int64(sort.Search(int(p.perTrip-least), func(extra int) bool { return tooMuch(least + int64(extra) + 1) }))
	}
}
