package plain

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// dropSkills keeps only the skills that the vehicles lack.
func (p *Problem) dropSkills() {
	kind := p.Vehicle()
	for c := range p.orders {
		c.Skills = slices.DeleteFunc(slices.Clone(c.Skills), func(skill string) bool { return slices.Contains(kind.Skills, skill) })
	}
	kind.Skills = nil
}

// foldLoads makes a capacity of the load limits, if the same quantity fits whatever
// orders it is made of. That is so where they cannot bind, or all goods are alike.
func (p *Problem) foldLoads() {
	kind := p.Vehicle()
	loadable := min(kind.Capacity, p.TotalDemand())
	surely, possibly := loadable, loadable
	for name, limit := range kind.LoadLimits {
		orders := slices.SortedFunc(p.orders, func(a, b *vrp.Customer) int { return cmp.Compare(perUnit(a, name), perUnit(b, name)) })
		possibly = min(possibly, fill(orders, name, limit))
		slices.Reverse(orders)
		surely = min(surely, fill(orders, name, limit))
	}
	if surely < possibly || surely == 0 && loadable > 0 {
		return
	}
	if surely < loadable {
		kind.Capacity = surely
	}
	kind.LoadLimits = nil
	for c := range p.orders {
		c.Loads = nil
	}
}

func perUnit(c *vrp.Customer, name string) float64 { return c.Loads[name] / float64(c.Demand) }

// fill returns the quantity that keeps a limit when the orders are loaded in turn.
func fill(orders []*vrp.Customer, name string, limit float64) (quantity int64) {
	room := limit + vrp.TimeTolerance/2 // half of the checker's, so that rounding cannot matter
	for _, c := range orders {
		if c.Loads[name] > room {
			return quantity + int64(room/perUnit(c, name))
		}
		quantity, room = quantity+c.Demand, room-c.Loads[name]
	}
	return quantity
}
