package split

import (
	"cmp"
	"slices"
	"sort"

	"github.com/splitroute/splitroute/vrp"
)

// largestDelivery returns the most of an order that a vehicle can bring on one trip.
// Where no direct trip keeps the rules a detour still may, so it then returns the
// most that one holds, and for an order that none may carry, the largest capacity.
func (f *fleet) largestDelivery(customer int, open int64) int64 {
	c := &f.in.Customers[customer]
	var held, brought int64
	for _, g := range f.groups {
		if g.Capacity <= brought {
			break
		}
		room := roomFor(c, g.VehicleType)
		if room < c.LeastDelivery() {
			continue
		}
		held = max(held, room)
		for _, day := range g.days {
			if room <= brought {
				break
			}
			brought = max(brought, f.bring(g, day, customer, room, open))
		}
	}
	return cmp.Or(brought, held, f.capacity)
}

// roomFor returns how much of an order a vehicle holds, or 0 if it lacks a skill.
func roomFor(c *vrp.Customer, kind *vrp.VehicleType) int64 {
	if _, lacking := kind.Lacks(c); lacking {
		return 0
	}
	room := kind.Capacity
	for name, load := range c.Loads {
		if limit, limited := kind.LoadLimits[name]; limited && load > 0 {
			// Half of the checker's tolerance, so that rounding falls on neither side of it.
			if fits := (limit + vrp.TimeTolerance/2) / load * float64(c.Demand); fits < float64(room) {
				room = int64(fits)
			}
		}
	}
	return room
}

// bring returns how much of its room a vehicle can deliver on a direct trip after
// its locked ones, which is 0 if even the least is too much.
func (f *fleet) bring(g group, day []vrp.Route, customer int, room, open int64) int64 {
	c := &f.in.Customers[customer]
	least, most := c.LeastDelivery(), min(room, open)
	if f.visitsLeft <= 0 || most < least {
		return room
	}
	visits := max(1, len(c.Windows))
	for _, trip := range day {
		visits += len(trip.Visits)
	}
	// A check looks through the locked routes, and times a day for each set of breaks.
	const locksPerVisit, mostBreaks = 64, 16
	visits = len(f.in.LockedRoutes)/locksPerVisit + visits<<min(len(g.Breaks), mostBreaks)
	trip := vrp.Route{VehicleType: g.index, Visits: []vrp.Visit{{Customer: customer}}}
	if len(day) > 0 {
		trip.Vehicle = day[0].Vehicle
	}
	day = append(slices.Clip(day), trip)
	fails := func(quantity int64) bool {
		f.visitsLeft -= visits
		trip.Visits[0].Quantity = quantity
		_, err := vrp.EvaluateDay(f.in, day)
		return err != nil
	}
	switch {
	case !fails(most):
		return room
	case fails(least):
		return 0
	}
	return least + int64(sort.Search(int(most-least), func(more int) bool { return fails(least + int64(more) + 1) }))
}
