package search

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// tours turns routes of the instance into tours of the whole problem, less those
// that are locked or direct trips already.
func (p *problem) tours(routes, direct []vrp.Route) []tour {
	routes = withoutDirect(p.withoutLocked(routes), direct)
	if p.daily {
		slices.SortStableFunc(routes, byVehicle)
	}
	kinds := map[vehicleID]int{}
	for _, k := range p.kinds[len(p.in.VehicleTypes):] {
		kinds[vehicleID{k.vehicleType, k.number}] = k.index
	}
	tours := make([]tour, len(routes))
	for i, stops := range p.stopsOf(routes) {
		r := routes[i]
		tours[i] = tour{kind: cmp.Or(kinds[idOf(r)], r.VehicleType), stops: stops}
		if i > 0 && r.Vehicle > 0 && idOf(r) == idOf(routes[i-1]) {
			tours[i].vehicle = sameVehicle
		}
	}
	return tours
}

func byVehicle(a, b vrp.Route) int {
	return cmp.Or(cmp.Compare(a.VehicleType, b.VehicleType), cmp.Compare(a.Vehicle, b.Vehicle))
}

func (p *problem) withoutLocked(routes []vrp.Route) []vrp.Route {
	locked := map[vehicleID]int{}
	for _, trip := range p.in.LockedRoutes {
		locked[idOf(trip.Route)]++
	}
	return slices.DeleteFunc(slices.Clone(routes), func(r vrp.Route) bool {
		locked[idOf(r)]--
		return locked[idOf(r)] >= 0
	})
}

func withoutDirect(routes, direct []vrp.Route) []vrp.Route {
	type trip struct {
		vehicleType int
		visit       vrp.Visit
	}
	sent := map[trip]int{}
	for _, r := range direct {
		sent[trip{r.VehicleType, r.Visits[0]}]++
	}
	return slices.DeleteFunc(routes, func(r vrp.Route) bool {
		key := trip{r.VehicleType, r.Visits[0]}
		sent[key]--
		return sent[key] >= 0
	})
}

// stopsOf returns each route's visits in the problem's orders. Pieces go, largest
// first, to the visit with the most left to fill, which rebuilds the routes whole
// if the pieces are lossless (Lemma 1).
func (p *problem) stopsOf(routes []vrp.Route) [][]visit {
	type share struct {
		left  int64
		stops []visit
	}
	byCustomer := make([][]*share, len(p.in.Customers))
	byRoute := make([][]share, len(routes))
	for i, r := range routes {
		byRoute[i] = make([]share, len(r.Visits))
		for j, v := range r.Visits {
			byRoute[i][j].left = v.Quantity
			byCustomer[v.Customer] = append(byCustomer[v.Customer], &byRoute[i][j])
		}
	}
	for order := p.first; int(order) < len(p.nodes); order++ {
		var widest *share
		for _, s := range byCustomer[p.customer(order)] {
			if !p.pieces {
				s.stops = []visit{{node: order, quantity: s.left}}
			} else if widest == nil || s.left > widest.left {
				widest = s
			}
		}
		if piece := p.nodes[order].demand; widest != nil && widest.left >= piece {
			widest.left, widest.stops = widest.left-piece, append(widest.stops, visit{node: order, quantity: piece})
		}
	}
	stops := make([][]visit, len(routes))
	for i, shares := range byRoute {
		for _, s := range shares {
			stops[i] = append(stops[i], s.stops...)
		}
	}
	return stops
}
