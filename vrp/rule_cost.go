package vrp

import "math"

// RuleCost says that a plan costs what it claims.
const RuleCost Rule = "cost"

// The fields that price a vehicle's day.
const (
	FieldFixedCost       Field = "vehicle_types.fixed_cost"
	FieldCostPerDistance Field = "vehicle_types.cost_per_distance"
	FieldCostPerTime     Field = "vehicle_types.cost_per_time"
)

var costRule = rule{
	fields: []field{
		vehicleField(FieldFixedCost, func(t *VehicleType) bool { return t.FixedCost != 0 }),
		vehicleField(FieldCostPerDistance, func(t *VehicleType) bool { return t.DistanceRate() != 1 }),
		vehicleField(FieldCostPerTime, func(t *VehicleType) bool { return t.CostPerTime != 0 }),
	},
}

// price adds the costs of a day that has passed its check.
func (d *day) price(to *Evaluation) {
	kind := d.kind()
	to.FixedCost += kind.FixedCost
	to.TravelCost += kind.DistanceRate() * d.distance()
	to.TimeCost += kind.CostPerTime * d.times().duration()
}

// CheckCost returns a [*Violation] unless the plan costs what is claimed.
func (e *Evaluation) CheckCost(claimed float64) error {
	const absolute, relative = 1e-6, 1e-8
	cost := e.Cost()
	if agrees := math.Abs(claimed-cost) <= max(absolute, relative*cost); !agrees || math.IsInf(cost, 1) {
		return violation(RuleCost, none, "the plan claims to cost %s but costs %s", number(claimed), number(cost)).err()
	}
	return nil
}
