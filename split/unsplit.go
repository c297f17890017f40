package split

import (
	"fmt"
	"maps"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// Unsplit returns the ordinary routing problem over the pieces: its customers
// are the pieces in the order of Pieces, with ids such as "mill#2", and each takes
// one delivery. After them comes a customer for each visit of the locked trips.
// Every piece has its order's terms, and its share of the loads.
//
// Pieces delivered in a row share one service. So where an order of several
// pieces has a service time that matters, it moves onto the travel times that
// lead there from other places, and the windows move later by as much. That, or
// a matrix in the instance, takes memory for the square of Report.Size.
//
// Breaks and speed factors tell driving from service. With them, and for an order
// that has an Address, pieces share a service by sharing an Address instead. There,
// and with unloading time, each piece must start inside a window, so the problem is
// a little tighter than the original. It is never looser.
func (e *Expansion) Unsplit() *vrp.Instance {
	in := e.in
	u := unsplitter{in: in, out: *in, breaks: in.Uses(vrp.FieldBreaks), countsStops: in.Uses(vrp.FieldMaxStops), addresses: map[string]bool{}}
	u.movesService = !u.breaks && !in.Uses(vrp.FieldSpeedFactor)
	u.out.Customers, u.out.LockedRoutes = nil, nil
	for depot := range in.Depots {
		u.origins = append(u.origins, origin{location: depot})
	}
	for i := range in.Customers {
		u.addresses[in.Customers[i].Address] = true
	}
	for i, pieces := range e.Pieces {
		u.addPieces(i, pieces)
	}
	u.addLocked(e.Pieces)
	if in.Costs != nil {
		u.out.Costs = u.matrix(func(from, to origin) float64 { return in.Cost(from.location, to.location) })
	}
	if in.TravelTimes != nil || in.Timed() && slices.ContainsFunc(u.origins, func(o origin) bool { return o.service > 0 }) {
		u.out.TravelTimes = u.matrix(func(from, to origin) float64 { return in.TravelTime(from.location, to.location) + to.service })
	}
	return &u.out
}

type unsplitter struct {
	in  *vrp.Instance
	out vrp.Instance
	// origins are by location of out.
	origins                           []origin
	addresses                         map[string]bool
	breaks, countsStops, movesService bool
}

// origin is a location of the original instance.
type origin struct {
	location int
	// service has moved onto the arcs that lead here.
	service float64
}

func (u *unsplitter) addPieces(customer int, pieces []int64) {
	c, from := u.in.Customers[customer], origin{location: u.in.Location(customer)}
	if len(pieces) > 1 && c.Address == "" {
		if u.movesService && c.ServiceTime > 0 {
			from.service, c.ServiceTime = c.ServiceTime, 0
			delay(&c, from.service)
		}
		// At an address, a break between two pieces would save the second its service.
		interruptible := u.breaks && c.ServiceTimePerAmount > 0
		if (u.countsStops || c.ServiceTime > 0) && !interruptible {
			c.Address, c.MaxVisits = u.newAddress(c.ID), 0 // the pieces keep the limit
		}
	}
	for n, piece := range pieces {
		u.add(c, n+1, piece, from)
	}
}

// addLocked numbers the locked visits to an order on from its pieces.
func (u *unsplitter) addLocked(pieces [][]int64) {
	visits := map[int]int{}
	for _, locked := range u.in.LockedRoutes {
		locked.Visits = slices.Clone(locked.Visits)
		for i, v := range locked.Visits {
			visits[v.Customer]++
			locked.Visits[i].Customer = len(u.out.Customers)
			u.add(u.in.Customers[v.Customer], len(pieces[v.Customer])+visits[v.Customer], v.Quantity, origin{location: u.in.Location(v.Customer)})
		}
		u.out.LockedRoutes = append(u.out.LockedRoutes, locked)
	}
}

// add makes a customer of a part of an order.
func (u *unsplitter) add(c vrp.Customer, number int, quantity int64, from origin) {
	c.Loads = maps.Clone(c.Loads)
	for name, load := range c.Loads {
		c.Loads[name] = load * float64(quantity) / float64(c.Demand)
	}
	if c.Address == "" {
		c.MaxVisits = 1
	}
	c.ID, c.Demand, c.MinDelivery = fmt.Sprintf("%s#%d", c.ID, number), quantity, quantity
	u.out.Customers, u.origins = append(u.out.Customers, c), append(u.origins, from)
}

func (u *unsplitter) newAddress(address string) string {
	for u.addresses[address] {
		address += "#"
	}
	u.addresses[address] = true
	return address
}

// delay moves the windows of a copy of a customer.
func delay(c *vrp.Customer, by float64) {
	if c.Windows = slices.Clone(c.Windows); len(c.Windows) == 0 {
		c.Windows = []vrp.Window{c.Hours()}
	}
	for i, w := range c.Windows {
		c.Windows[i] = vrp.Window{Start: w.Start + by, End: w.End + by}
	}
}

// matrix is 0 between the pieces of one order.
func (u *unsplitter) matrix(measure func(from, to origin) float64) []float64 {
	matrix := make([]float64, len(u.origins)*len(u.origins))
	for row, from := range u.origins {
		for column, to := range u.origins {
			if from.location != to.location {
				matrix[row*len(u.origins)+column] = measure(from, to)
			}
		}
	}
	return matrix
}
