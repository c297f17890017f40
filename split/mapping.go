package split

import (
	"fmt"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// parts returns the delivery that each customer of [Expansion.Unsplit] stands for.
func (e *Expansion) parts() (parts []vrp.Visit) {
	for customer, pieces := range e.Pieces {
		for _, piece := range pieces {
			parts = append(parts, vrp.Visit{Customer: customer, Quantity: piece})
		}
	}
	for _, locked := range e.in.LockedRoutes {
		parts = append(parts, locked.Visits...)
	}
	return parts
}

// FromPieces maps routes of the [Expansion.Unsplit] instance to merged routes of
// the original. It fails if a visit is not one whole piece, or repeats one.
func (e *Expansion) FromPieces(routes []vrp.Route) ([]vrp.Route, error) {
	parts := e.parts()
	delivered := make([]bool, len(parts))
	mapped := slices.Clone(routes)
	for r, route := range routes {
		mapped[r].Visits = nil
		for _, v := range route.Visits {
			switch piece := v.Customer; {
			case piece < 0 || piece >= len(parts):
				return nil, fmt.Errorf("route %d: there is no piece %d among the %d", r+1, piece+1, len(parts))
			case delivered[piece]:
				return nil, fmt.Errorf("route %d: piece %d is delivered twice", r+1, piece+1)
			case v.Quantity != parts[piece].Quantity:
				return nil, fmt.Errorf("route %d: piece %d is %v, not %v", r+1, piece+1, e.in.Amount(parts[piece].Quantity), e.in.Amount(v.Quantity))
			}
			delivered[v.Customer] = true
			mapped[r].Visits = append(mapped[r].Visits, parts[v.Customer])
		}
	}
	return Merge(e.in, mapped), nil
}

// ToPieces maps routes of the original instance, which may leave demand
// undelivered, to routes of the [Expansion.Unsplit] one, by way of [Coalesce].
// It fails if it cannot form a customer's deliveries from the pieces, or if a
// vehicle's first trips are not its locked ones.
func (e *Expansion) ToPieces(routes []vrp.Route) ([]vrp.Route, error) {
	mapped, locked, err := e.mapLocked(routes)
	if err != nil {
		return nil, err
	}
	shares := make([][]int64, len(e.Pieces))
	for r, route := range routes {
		for _, v := range route.Visits {
			if v.Customer < 0 || v.Customer >= len(shares) {
				return nil, fmt.Errorf("route %d: there is no customer with index %d", r+1, v.Customer)
			}
			if !locked[r] {
				shares[v.Customer] = append(shares[v.Customer], v.Quantity)
			}
		}
	}
	parcels, err := e.parcel(shares)
	if err != nil {
		return nil, err
	}
	for r, route := range routes {
		if locked[r] {
			continue
		}
		for _, v := range route.Visits {
			mapped[r].Visits = append(mapped[r].Visits, parcels[v.Customer][0]...)
			parcels[v.Customer] = parcels[v.Customer][1:]
		}
	}
	return mapped, nil
}

// mapLocked maps the locked routes, and leaves the others without visits.
func (e *Expansion) mapLocked(routes []vrp.Route) (mapped []vrp.Route, locked []bool, _ error) {
	firstPart := []int{len(slices.Concat(e.Pieces...))} // by locked route
	for i, lock := range e.in.LockedRoutes {
		firstPart = append(firstPart, firstPart[i]+len(lock.Visits))
	}
	mapped, locked = slices.Clone(routes), make([]bool, len(routes))
	waiting := locksOf(e.in)
	for r, route := range routes {
		mapped[r].Visits = nil
		locks := waiting[vehicleOf(route)]
		if len(locks) == 0 {
			continue
		}
		if !slices.Equal(route.Visits, e.in.LockedRoutes[locks[0]].Visits) {
			return nil, nil, fmt.Errorf("route %d is not the trip that is locked for its vehicle", r+1)
		}
		for i, v := range route.Visits {
			mapped[r].Visits = append(mapped[r].Visits, vrp.Visit{Customer: firstPart[locks[0]] + i, Quantity: v.Quantity})
		}
		locked[r], waiting[vehicleOf(route)] = true, locks[1:]
	}
	return mapped, locked, nil
}

// parcel returns the pieces that make each share, by customer and then by share.
func (e *Expansion) parcel(shares [][]int64) ([][][]vrp.Visit, error) {
	parcels, first := make([][][]vrp.Visit, len(shares)), 0
	for i, undelivered := range e.in.OpenDemands() {
		for _, share := range shares[i] {
			undelivered -= share
		}
		owners, ok := Coalesce(e.Pieces[i], append(shares[i], undelivered))
		if !ok {
			return nil, fmt.Errorf("the deliveries to customer %q could not be formed from its pieces", e.in.Customers[i].ID)
		}
		parcels[i] = make([][]vrp.Visit, len(shares[i])+1)
		for n, owner := range owners {
			parcels[i][owner] = append(parcels[i][owner], vrp.Visit{Customer: first + n, Quantity: e.Pieces[i][n]})
		}
		first += len(owners)
	}
	return parcels, nil
}
