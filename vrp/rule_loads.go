package vrp

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// RuleLoadLimit says that a trip keeps each of its vehicle's load limits.
const RuleLoadLimit Rule = "load_limit"

// The fields that measure and limit loads.
const (
	FieldLoads      Field = "customers.loads"
	FieldLoadLimits Field = "vehicle_types.load_limits"
)

var loadsRule = rule{
	fields: []field{
		customerField(FieldLoads, func(c *Customer) bool { return len(c.Loads) > 0 }),
		vehicleField(FieldLoadLimits, func(t *VehicleType) bool { return len(t.LoadLimits) > 0 }),
	},
	checkTrip: checkLoads,
	narrows:   narrowByLoads,
	exhausts:  exhaustLoads,
}

// Loads returns what a route carries of each measure, or nil if its orders have none.
func (in *Instance) Loads(route Route) (loads map[string]float64) {
	for _, v := range route.Visits {
		c := &in.Customers[v.Customer]
		for name := range c.Loads {
			if loads == nil {
				loads = map[string]float64{}
			}
			loads[name] += c.share(name, v.Quantity)
		}
	}
	return loads
}

// share returns what a quantity of the order has of a measure.
func (c *Customer) share(name string, quantity int64) float64 {
	if c.Demand == 0 {
		return 0
	}
	return c.Loads[name] * float64(quantity) / float64(c.Demand)
}

// fitting returns how much of the order, up to most, fits under a limit beside a load.
func (c *Customer) fitting(name string, load, limit float64, most int64) int64 {
	if !late(load+c.share(name, most), limit) {
		return most
	}
	quantity := int64((limit - load + TimeTolerance + roundoff*limit) / c.share(name, 1))
	return max(0, min(quantity, most-1))
}

// checkLoads reports the earliest visit that passes a limit, whatever the order of the map.
func checkLoads(in *Instance, route Route) (broken *breach) {
	var brokenName string
	for name, limit := range in.VehicleTypes[route.VehicleType].LoadLimits {
		load := 0.0
		for i, v := range route.Visits {
			c := &in.Customers[v.Customer]
			adds := c.share(name, v.Quantity)
			if !late(load+adds, limit) {
				load += adds
				continue
			}
			if broken == nil || i < broken.visit || i == broken.visit && name < brokenName {
				brokenName, broken = name, violation(RuleLoadLimit, v.Customer, "adding %s of %q for customer %q to a load of %s exceeds the limit of %s",
					number(adds), name, c.ID, number(load), number(limit)).
					lower(i, c.fitting(name, load, limit, v.Quantity), "they were above a load limit of the vehicle")
			}
			break
		}
	}
	return broken
}

func narrowByLoads(p *probe) {
	c, limits := p.order, p.kind.LoadLimits
	if len(limits) == 0 {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(c.Loads)) {
		limit, limited := limits[name]
		if !limited {
			continue
		}
		if p.perTrip = c.fitting(name, 0, limit, p.perTrip); p.perTrip < c.LeastDelivery() {
			p.bar(ReasonTooHeavy, func() string {
				return fmt.Sprintf("is too heavy: its smallest delivery, of %s, has %s of %q, and a vehicle takes %s",
					p.in.amount(c.LeastDelivery()), number(c.share(name, c.LeastDelivery())), name, number(limit))
			})
			return
		}
	}
}

func exhaustLoads(p *prover) (proofs []string) {
	needed := map[string]float64{}
	for customer := range p.mandatory() {
		c := &p.in.Customers[customer]
		for name := range c.Loads {
			needed[name] += c.share(name, p.open[customer])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(needed)) {
		takes, slack := 0.0, 0.0
		for i := range p.in.VehicleTypes {
			trips := p.tripsLeft(i)
			if limit, limited := p.in.VehicleTypes[i].LoadLimits[name]; trips > 0 && !limited {
				takes = math.Inf(1)
			} else {
				takes, slack = takes+float64(trips)*limit, slack+float64(trips)*TimeTolerance
			}
		}
		if surelyAbove(needed[name], takes+slack) && slack > 0 {
			proofs = append(proofs, fmt.Sprintf("the %s of %q is %s but the fleet takes %s%s", p.total("load"), name, number(needed[name]), number(takes), p.onItsTrips()))
		}
	}
	return proofs
}
