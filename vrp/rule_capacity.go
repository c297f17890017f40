package vrp

import "fmt"

// RuleCapacity says that a trip's load fits its vehicle.
const RuleCapacity Rule = "capacity"

var capacityRule = rule{checkTrip: checkCapacity, narrows: narrowByCapacity, exhausts: exhaustCapacity}

func checkCapacity(in *Instance, route Route) *breach {
	capacity, load := in.VehicleTypes[route.VehicleType].Capacity, int64(0)
	for i, v := range route.Visits {
		if v.Quantity > capacity-load {
			return violation(RuleCapacity, v.Customer, "adding %s for customer %q to a load of %s exceeds the capacity of %s",
				in.amount(v.Quantity), in.Customers[v.Customer].ID, in.amount(load), in.amount(capacity)).
				lower(i, capacity-load, "they did not fit the vehicle")
		}
		load += v.Quantity
	}
	return nil
}

func narrowByCapacity(p *probe) {
	in, least, capacity := p.in, p.order.LeastDelivery(), p.kind.Capacity
	if p.perTrip = min(p.perTrip, capacity); capacity < least {
		p.bar(ReasonTooHeavy, func() string {
			return fmt.Sprintf("takes no less than %s, and a vehicle holds %s", in.amount(least), in.amount(capacity))
		})
	}
}

func exhaustCapacity(p *prover) []string {
	var demand int64
	for customer := range p.mandatory() {
		demand += p.open[customer]
	}
	if holds := p.fleetHolds(); holds < demand {
		return []string{fmt.Sprintf("the %s is %s but the fleet holds %s%s", p.total("demand"), p.in.amount(demand), p.in.amount(holds), p.onItsTrips())}
	}
	return nil
}

// fleetHolds returns what the vehicles hold on all the trips left to them.
func (p *prover) fleetHolds() (holds int64) {
	for kind := range p.in.VehicleTypes {
		holds = plus(holds, p.typeHolds(kind))
	}
	return holds
}

func (p *prover) typeHolds(kind int) int64 {
	return times(p.tripsLeft(kind), p.in.VehicleTypes[kind].Capacity)
}
