package plan

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/vrp"
)

// vehicleID names a vehicle of the instance.
type vehicleID struct{ vehicleType, number int }

func idOf(r vrp.Route) vehicleID { return vehicleID{r.VehicleType, r.Vehicle} }

func byVehicle(a, b vrp.Route) int {
	return cmp.Or(cmp.Compare(a.VehicleType, b.VehicleType), cmp.Compare(a.Vehicle, b.Vehicle))
}

// ToursOf turns routes of the instance into tours of the problem, less those that are
// locked or direct trips already.
func ToursOf(p *model.Problem, routes []vrp.Route) []Tour {
	routes = withoutDirect(withoutLocked(routes, p.Instance.LockedRoutes), p.Direct)
	slices.SortStableFunc(routes, byVehicle)
	kinds := map[vehicleID]int{}
	for _, k := range p.Kinds[len(p.Instance.VehicleTypes):] {
		kinds[vehicleID{k.Type, k.Number}] = k.Index
	}
	tours := make([]Tour, len(routes))
	for i, stops := range stopsOf(p, routes) {
		r := routes[i]
		tours[i] = Tour{Kind: cmp.Or(kinds[idOf(r)], r.VehicleType), Stops: stops}
		if i > 0 && r.Vehicle > 0 && idOf(r) == idOf(routes[i-1]) {
			tours[i].Vehicle = SameVehicle
		}
	}
	return tours
}

func withoutLocked(routes []vrp.Route, locks []vrp.LockedRoute) []vrp.Route {
	locked := map[vehicleID]int{}
	for _, trip := range locks {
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
func stopsOf(p *model.Problem, routes []vrp.Route) [][]model.Visit {
	type share struct {
		left  int64
		stops []model.Visit
	}
	byCustomer := make([][]*share, len(p.Instance.Customers))
	byRoute := make([][]share, len(routes))
	for i, r := range routes {
		byRoute[i] = make([]share, len(r.Visits))
		for j, v := range r.Visits {
			byRoute[i][j].left = v.Quantity
			byCustomer[v.Customer] = append(byCustomer[v.Customer], &byRoute[i][j])
		}
	}
	for order := range p.Orders {
		var widest *share
		for _, s := range byCustomer[p.Customer(order)] {
			if !p.Pieces {
				s.stops = []model.Visit{{Node: order, Quantity: s.left}}
			} else if widest == nil || s.left > widest.left {
				widest = s
			}
		}
		if piece := p.Nodes[order].Demand; widest != nil && widest.left >= piece {
			widest.left, widest.stops = widest.left-piece, append(widest.stops, model.Visit{Node: order, Quantity: piece})
		}
	}
	stops := make([][]model.Visit, len(routes))
	for i, shares := range byRoute {
		for _, s := range shares {
			stops[i] = append(stops[i], s.stops...)
		}
	}
	return stops
}
