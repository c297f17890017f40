package replan

import (
	"fmt"
	"maps"
	"math"
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/text"
)

// checkMeasure refuses a plan whose quantities are today's further loads, and not its
// demands. A sheet's demand is the column that every order fills in, so one new or
// cancelled row can turn it from pallets to kilograms.
func (l *locker) checkMeasure(routes []*pb.Route) error {
	planned := map[string]float64{}
	for _, route := range routes {
		for _, visit := range route.GetVisits() {
			planned[visit.GetCustomerId()] += visit.GetQuantity()
		}
	}
	asDemand, asLoad := 0, map[string]int{}
	for id, total := range planned {
		agrees := func(amount float64) bool { return math.Abs(amount-total) <= noise*total }
		if agrees(l.orders[id].GetDemand()) {
			asDemand++
		}
		for name, load := range l.orders[id].GetLoads() {
			if agrees(load) {
				asLoad[name]++
			}
		}
	}
	// One order may agree by chance.
	least := max(2, asDemand+1, len(planned)/2)
	for _, name := range slices.Sorted(maps.Keys(asLoad)) {
		if asLoad[name] >= least {
			return fmt.Errorf("the plan's quantities are in %s, but today's orders are counted in another measure\n"+
				"Give every order an amount in %[1]s, and a cancelled one 0 in every measure", text.Quote(name))
		}
	}
	return nil
}
