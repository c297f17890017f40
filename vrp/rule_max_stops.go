package vrp

import "fmt"

// RuleMaxStops limits the stops in a vehicle's day.
const RuleMaxStops Rule = "max_stops"

// FieldMaxStops switches [RuleMaxStops] on.
const FieldMaxStops Field = "vehicle_types.max_stops"

var maxStopsRule = rule{
	fields:   []field{vehicleField(FieldMaxStops, func(t *VehicleType) bool { return t.MaxStops > 0 })},
	checkDay: checkMaxStops,
	narrows:  narrowByMaxStops,
	exhausts: exhaustStops,
}

func checkMaxStops(d *day) *breach {
	limit, stops := d.kind().MaxStops, 0
	if limit == 0 {
		return nil
	}
	for trip, route := range d.trips {
		for i, v := range route.Visits {
			if d.in.startsStop(route, i) {
				stops++
			}
			if stops > limit {
				return violation(RuleMaxStops, v.Customer, "makes stop %d of the day at customer %q, and the vehicle makes at most %d", stops, d.in.Customers[v.Customer].ID, limit).
					on(trip).drop(i, "the vehicle made too many stops")
			}
		}
	}
	return nil
}

func narrowByMaxStops(p *probe) {
	if limit := p.kind.MaxStops; limit > 0 {
		p.trips = min(p.trips, int64(limit))
	}
}

func exhaustStops(p *prover) []string {
	var allowed int64
	for i := range p.in.VehicleTypes {
		kind := &p.in.VehicleTypes[i]
		if kind.Available() > 0 && kind.MaxStops == 0 {
			return nil
		}
		allowed = plus(allowed, times(int64(kind.Available()), int64(kind.MaxStops)))
	}
	var needed int64
	for _, locked := range p.in.LockedRoutes {
		for i := range locked.Visits {
			if p.in.startsStop(locked.Route, i) {
				needed++
			}
		}
	}
	largest, atSite := max(1, p.in.MaxCapacity()), map[string]int64{}
	for customer := range p.mandatory() {
		if address := p.in.Customers[customer].Address; address != "" {
			atSite[address] += p.open[customer]
		} else {
			needed += (p.open[customer]-1)/largest + 1
		}
	}
	for _, demand := range atSite {
		needed += (demand-1)/largest + 1
	}
	if 0 < allowed && allowed < needed {
		return []string{fmt.Sprintf("the orders need at least %d stops but the fleet makes at most %d", needed, allowed)}
	}
	return nil
}
