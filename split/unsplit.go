package split

import (
	"fmt"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// owners returns the customer that each piece belongs to.
func (e *Expansion) owners() []int {
	var owners []int
	for customer, pieces := range e.Pieces {
		for range pieces {
			owners = append(owners, customer)
		}
	}
	return owners
}

// Unsplit returns the ordinary routing problem over the pieces: its customers
// are the pieces in the order of Pieces, with ids such as "mill#2", and each takes
// one delivery.
//
// Pieces delivered in a row share one service. So where an order of several
// pieces has a service time that matters, it moves onto the travel times that
// lead there from other places, and the window moves later by as much. That, or
// a matrix in the instance, takes memory for the square of Report.Size.
func (e *Expansion) Unsplit() *vrp.Instance {
	in, out := e.in, *e.in
	out.Customers = nil
	origin := make([]int, len(in.Depots)) // the instance's location for each of out's
	for depot := range origin {
		origin[depot] = depot
	}
	shared, anyShared := make([]float64, in.Locations()), false // service that moves onto arcs
	for i, pieces := range e.Pieces {
		site := in.Customers[i].Site
		if len(pieces) > 1 && site.ServiceTime > 0 {
			hours := site.Hours()
			site.Window = &vrp.Window{Start: hours.Start + site.ServiceTime, End: hours.End + site.ServiceTime}
			shared[in.Location(i)], site.ServiceTime, anyShared = site.ServiceTime, 0, true
		}
		for n, piece := range pieces {
			site.ID = fmt.Sprintf("%s#%d", in.Customers[i].ID, n+1)
			out.Customers = append(out.Customers, vrp.Customer{Site: site, Demand: piece, MaxVisits: 1, MinDelivery: piece})
			origin = append(origin, in.Location(i))
		}
	}
	if in.Costs != nil {
		out.Costs = matrixOver(origin, in.Cost)
	}
	if in.TravelTimes != nil || anyShared && in.Timed() {
		out.TravelTimes = matrixOver(origin, func(from, to int) float64 { return in.TravelTime(from, to) + shared[to] })
	}
	return &out
}

func matrixOver(origin []int, measure func(from, to int) float64) []float64 {
	matrix := make([]float64, len(origin)*len(origin))
	for row, from := range origin {
		for column, to := range origin {
			if from != to {
				matrix[row*len(origin)+column] = measure(from, to)
			}
		}
	}
	return matrix
}

// FromPieces maps routes of the [Expansion.Unsplit] instance to merged routes of
// the original. It fails if a visit is not one whole piece, or repeats one.
func (e *Expansion) FromPieces(routes []vrp.Route) ([]vrp.Route, error) {
	owners, sizes := e.owners(), slices.Concat(e.Pieces...)
	delivered := make([]bool, len(owners))
	mapped := make([]vrp.Route, len(routes))
	for r, route := range routes {
		mapped[r].VehicleType = route.VehicleType
		for _, v := range route.Visits {
			switch piece := v.Customer; {
			case piece < 0 || piece >= len(owners):
				return nil, fmt.Errorf("route %d: there is no piece %d among the %d", r+1, piece+1, len(owners))
			case delivered[piece]:
				return nil, fmt.Errorf("route %d: piece %d is delivered twice", r+1, piece+1)
			case v.Quantity != sizes[piece]:
				return nil, fmt.Errorf("route %d: piece %d is %v, not %v", r+1, piece+1, e.in.Amount(sizes[piece]), e.in.Amount(v.Quantity))
			}
			delivered[v.Customer] = true
			mapped[r].Visits = append(mapped[r].Visits, vrp.Visit{Customer: owners[v.Customer], Quantity: v.Quantity})
		}
	}
	return Merge(e.in, mapped), nil
}

// ToPieces maps routes of the original instance, which may leave demand
// undelivered, to routes of the [Expansion.Unsplit] one, by way of [Coalesce].
// It fails if it cannot form a customer's deliveries from the pieces.
func (e *Expansion) ToPieces(routes []vrp.Route) ([]vrp.Route, error) {
	shares := make([][]int64, len(e.Pieces))
	for r, route := range routes {
		for _, v := range route.Visits {
			if v.Customer < 0 || v.Customer >= len(shares) {
				return nil, fmt.Errorf("route %d: there is no customer with index %d", r+1, v.Customer)
			}
			shares[v.Customer] = append(shares[v.Customer], v.Quantity)
		}
	}
	parcels := make([][][]vrp.Visit, len(shares)) // by customer, then by visit
	first := 0
	for i, pieces := range e.Pieces {
		undelivered := e.in.Customers[i].Demand
		for _, share := range shares[i] {
			undelivered -= share
		}
		owners, ok := Coalesce(pieces, append(shares[i], undelivered))
		if !ok {
			return nil, fmt.Errorf("the deliveries to customer %q could not be formed from its pieces", e.in.Customers[i].ID)
		}
		parcels[i] = make([][]vrp.Visit, len(shares[i])+1)
		for n, owner := range owners {
			parcels[i][owner] = append(parcels[i][owner], vrp.Visit{Customer: first + n, Quantity: pieces[n]})
		}
		first += len(pieces)
	}
	mapped := make([]vrp.Route, len(routes))
	for r, route := range routes {
		mapped[r].VehicleType = route.VehicleType
		for _, v := range route.Visits {
			mapped[r].Visits = append(mapped[r].Visits, parcels[v.Customer][0]...)
			parcels[v.Customer] = parcels[v.Customer][1:]
		}
	}
	return mapped, nil
}
