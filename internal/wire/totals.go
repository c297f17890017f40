package wire

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// maxTotalDemand leaves engines room to add quantities in an int64.
const maxTotalDemand = 1e18

// checkTotals refuses demand that overflows, or that needs too many routes.
func (r *instanceReader) checkTotals(in *vrp.Instance) {
	var demand int64
	loads, bySkill := map[string]float64{}, map[string]int64{}
	for i := range in.Customers {
		c := &in.Customers[i]
		if demand += c.Demand; demand > maxTotalDemand {
			r.fault("customers", "the total demand is above %v times `unit`", maxTotalDemand)
			return
		}
		for name, load := range c.Loads {
			loads[name] += load
		}
		for _, skill := range c.Skills {
			bySkill[skill] += c.Demand
		}
	}
	fits := func(what string, total float64, holds func(*vrp.VehicleType) float64) bool {
		routes, limit := routesFor(in, total, holds), r.limits.GetMaxRoutes()
		if routes > float64(limit) {
			r.fault("customers", "%s fills %.0f vehicles, above the limit of %d routes", what, routes, limit)
		}
		return routes <= float64(limit)
	}
	if !fits("the total demand", float64(demand), func(t *vrp.VehicleType) float64 { return float64(t.Capacity) }) {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(loads)) {
		fits(fmt.Sprintf("the total load of %s", quote(name)), loads[name], func(t *vrp.VehicleType) float64 {
			if limit, limited := t.LoadLimits[name]; limited {
				return limit
			}
			return math.MaxFloat64
		})
	}
	for _, skill := range slices.Sorted(maps.Keys(bySkill)) {
		fits(fmt.Sprintf("the demand for the skill %s", quote(skill)), float64(bySkill[skill]), func(t *vrp.VehicleType) float64 {
			if _, has := slices.BinarySearch(t.Skills, skill); has {
				return float64(t.Capacity)
			}
			return 0
		})
	}
}

// routesFor returns how many of the fleet's trips a total fills, even when those
// that hold the most go first.
func routesFor(in *vrp.Instance, total float64, holds func(*vrp.VehicleType) float64) (routes float64) {
	type supply struct{ trips, holds float64 }
	var fleet []supply
	for i := range in.VehicleTypes {
		if t := &in.VehicleTypes[i]; holds(t) > 0 {
			fleet = append(fleet, supply{float64(t.Available()) * float64(t.Trips()), holds(t)})
		}
	}
	slices.SortFunc(fleet, func(a, b supply) int { return cmp.Compare(b.holds, a.holds) })
	for _, s := range fleet {
		used := min(s.trips, math.Ceil(total/s.holds))
		routes, total = routes+used, max(0, total-used*s.holds)
	}
	return routes
}
