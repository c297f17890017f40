package vrp

import (
	"fmt"
	"maps"
	"slices"
)

// RuleSkills says that a vehicle has every skill that its orders need.
const RuleSkills Rule = "skills"

// The fields that name skills.
const (
	FieldSkills        Field = "customers.skills"
	FieldVehicleSkills Field = "vehicle_types.skills"
)

var skillsRule = rule{
	fields: []field{
		customerField(FieldSkills, func(c *Customer) bool { return len(c.Skills) > 0 }),
		vehicleField(FieldVehicleSkills, func(t *VehicleType) bool { return len(t.Skills) > 0 }),
	},
	checkTrip: checkSkills,
	narrows:   narrowBySkills,
	exhausts:  exhaustSkills,
}

func (t *VehicleType) has(skill string) bool { return slices.Contains(t.Skills, skill) }

// lacks returns a skill that an order needs and the type does not have.
func (t *VehicleType) lacks(c *Customer) (skill string, lacking bool) {
	for _, skill := range c.Skills {
		if !t.has(skill) {
			return skill, true
		}
	}
	return "", false
}

func checkSkills(in *Instance, route Route) *breach {
	kind := &in.VehicleTypes[route.VehicleType]
	for i, v := range route.Visits {
		c := &in.Customers[v.Customer]
		if skill, lacking := kind.lacks(c); lacking {
			return violation(RuleSkills, v.Customer, "customer %q needs the skill %q, which the vehicle%s lacks", c.ID, skill, ofType(kind)).
				drop(i, "the vehicle lacks a skill")
		}
	}
	return nil
}

func narrowBySkills(p *probe) {
	if _, lacking := p.kind.lacks(p.order); !lacking {
		return
	}
	p.bar(ReasonNoSkill, func() string {
		for _, skill := range p.order.Skills {
			if _, found := first(p.in.VehicleTypes, func(t *VehicleType) bool { return t.Available() > 0 && t.has(skill) }); !found {
				return fmt.Sprintf("needs the skill %q, which no vehicle has", skill)
			}
		}
		return fmt.Sprintf("needs the skills %q, and no vehicle has them all", p.order.Skills)
	})
}

// exhaustSkills leaves to other proofs a skill that no vehicle has, or every one.
func exhaustSkills(p *prover) (proofs []string) {
	needed := map[string]int64{}
	for customer := range p.mandatory() {
		for _, skill := range slices.Compact(slices.Sorted(slices.Values(p.in.Customers[customer].Skills))) {
			needed[skill] += p.open[customer]
		}
	}
	all := p.fleetHolds(func(*VehicleType) bool { return true })
	for _, skill := range slices.Sorted(maps.Keys(needed)) {
		holds := p.fleetHolds(func(t *VehicleType) bool { return t.has(skill) })
		if 0 < holds && holds < min(needed[skill], all) {
			proofs = append(proofs, fmt.Sprintf("the %s for the skill %q is %s but the vehicles that have it hold %s%s",
				p.total("demand"), skill, p.in.amount(needed[skill]), p.in.amount(holds), p.onItsTrips()))
		}
	}
	return proofs
}
