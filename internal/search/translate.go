package search

import (
	"slices"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// solution turns a plan of the whole problem into one of the instance, beside
// the direct trips.
func (p *problem) solution(from *plan, direct []vrp.Route) vrp.Solution {
	routes := make([]vrp.Route, 0, len(from.tours)+len(direct))
	visits := make([]vrp.Visit, 0, len(p.nodes))
	for _, t := range from.tours {
		start := len(visits)
		for _, v := range t.stops {
			if last := len(visits) - 1; last >= start && visits[last].Customer == p.customer(v.node) {
				visits[last].Quantity += v.quantity
			} else {
				visits = append(visits, vrp.Visit{Customer: p.customer(v.node), Quantity: v.quantity})
			}
		}
		routes = append(routes, vrp.Route{VehicleType: t.kind, Visits: slices.Clip(visits[start:])})
	}
	if p.pieces {
		routes = split.Merge(p.in, routes)
	}
	routes = append(routes, direct...)
	return vrp.Solution{Routes: routes, Cost: p.price(routes)}
}

func (p *problem) price(routes []vrp.Route) (cost float64) {
	in := p.in
	undelivered := in.TotalDemand()
	for _, r := range routes {
		t := &in.VehicleTypes[r.VehicleType]
		at := t.Depot
		for _, v := range r.Visits {
			next := in.Location(v.Customer)
			cost, at, undelivered = cost+in.Cost(at, next), next, undelivered-v.Quantity
		}
		if cost += t.FixedCost; !t.OpenRoute {
			cost += in.Cost(at, t.Depot)
		}
	}
	if p.optional {
		cost += in.Amount(undelivered) * *in.UnservedPenalty
	}
	return cost
}

// tours turns routes of the instance into tours of the whole problem, less those
// that are direct trips already. Pieces go, largest first, to the visit with the
// most left to fill, which rebuilds the routes whole if the pieces are lossless
// (Lemma 1).
func (p *problem) tours(routes, direct []vrp.Route) []tour {
	type trip struct {
		kind  int
		visit vrp.Visit
	}
	sent := map[trip]int{}
	for _, r := range direct {
		sent[trip{r.VehicleType, r.Visits[0]}]++
	}
	type share struct {
		left  int64
		stops []visit
	}
	byCustomer := make([][]*share, len(p.in.Customers))
	byRoute := make([][]share, len(routes))
	for i, r := range routes {
		if key := (trip{r.VehicleType, r.Visits[0]}); sent[key] > 0 {
			sent[key]--
			continue
		}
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
	tours := make([]tour, len(routes))
	for i, shares := range byRoute {
		tours[i].kind = routes[i].VehicleType
		for _, s := range shares {
			tours[i].stops = append(tours[i].stops, s.stops...)
		}
	}
	return tours
}

// shortfalls adds up missing quantities by customer.
func (p *problem) shortfalls(missing map[int32]int64) (all []vrp.Shortfall) {
	for order := p.first; int(order) < len(p.nodes); order++ {
		switch customer, last := p.customer(order), len(all)-1; {
		case missing[order] == 0:
		case last >= 0 && all[last].Customer == customer:
			all[last].Quantity += missing[order]
		default:
			all = append(all, vrp.Shortfall{Customer: customer, Quantity: missing[order]})
		}
	}
	return all
}
