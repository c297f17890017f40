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

// Lacks returns a skill that an order needs and the type does not have. It takes
// linear time if both list theirs in the same order.
func (t *VehicleType) Lacks(c *Customer) (skill string, lacking bool) {
	ahead := t.Skills
	for _, skill := range c.Skills {
		if at := slices.Index(ahead, skill); at >= 0 {
			ahead = ahead[at+1:]
		} else if !slices.Contains(t.Skills, skill) {
			return skill, true
		}
	}
	return "", false
}

func checkSkills(in *Instance, route Route) *breach {
	kind := &in.VehicleTypes[route.VehicleType]
	for i, v := range route.Visits {
		c := &in.Customers[v.Customer]
		if skill, lacking := kind.Lacks(c); lacking {
			return violation(RuleSkills, v.Customer, "customer %q needs the skill %q, which the vehicle%s lacks", c.ID, skill, ofType(kind)).
				drop(i, "the vehicle lacks a skill")
		}
	}
	return nil
}

func narrowBySkills(p *probe) {
	if _, lacking := p.kind.Lacks(p.order); !lacking {
		return
	}
	p.bar(ReasonNoSkill, func() string {
		for _, skill := range p.order.Skills {
			if _, found := p.holdsBySkill()[skill]; !found {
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
		for _, skill := range distinct(p.in.Customers[customer].Skills) {
			needed[skill] += p.open[customer]
		}
	}
	all := p.fleetHolds()
	for _, skill := range slices.Sorted(maps.Keys(needed)) {
		holds := p.holdsBySkill()[skill]
		if 0 < holds && holds < min(needed[skill], all) {
			proofs = append(proofs, fmt.Sprintf("the %s for the skill %q is %s but the vehicles that have it hold %s%s",
				p.total("demand"), skill, p.in.amount(needed[skill]), p.in.amount(holds), p.onItsTrips()))
		}
	}
	return proofs
}

// holdsBySkill has, for each skill of the fleet, what its vehicles hold on the trips left to them.
func (p *prover) holdsBySkill() map[string]int64 {
	if p.skills == nil {
		p.skills = map[string]int64{}
		for i := range p.in.VehicleTypes {
			if kind := &p.in.VehicleTypes[i]; kind.Available() > 0 {
				for _, skill := range distinct(kind.Skills) {
					p.skills[skill] = plus(p.skills[skill], p.typeHolds(i))
				}
			}
		}
	}
	return p.skills
}

func distinct(skills []string) []string { return slices.Compact(slices.Sorted(slices.Values(skills))) }
