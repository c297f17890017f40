package search

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/move"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// sweepRegions anneals each group of tours as a problem of its own. That shares
// the work among threads, and keeps what one thread reads within its cache.
func (s *solver) sweepRegions(from *plan.Plan, groups [][]plan.Tour, sweep run) (next plan.Plan) {
	random.Shuffle(&s.rng, groups)
	regions, orders := s.regions(from, groups), 0
	for _, r := range regions {
		orders += r.Size()
	}
	runs, rngs, outcomes := make([]run, len(regions)), make([]random.Source, len(regions)), make([]plan.Plan, len(regions))
	for i, r := range regions {
		runs[i], rngs[i] = sweep, s.rng.Fork()
		runs[i].iterations = s.budget.grant(sweep.iterations*int64(r.Size())/int64(orders) + 1)
	}
	s.crew.each(len(regions), func(_, i int) {
		r := regions[i]
		regions[i] = nil // the tables of all regions together would be large
		if !s.budget.stopped() {
			r.Prepare()
		}
		m := move.New(&r.Problem, &s.budget.stop)
		m.Rand = rngs[i]
		m.Resume(renumbered(groups[i], r.Order))
		s.anneal(m, runs[i], nil)
		m.Snapshot(&outcomes[i])
		outcomes[i].Tours = renumbered(outcomes[i].Tours, func(order int32) int32 { return r.Original[order] })
	})
	for _, o := range outcomes {
		next.Tours, next.Cost, next.Breached = append(next.Tours, o.Tours...), next.Cost+o.Cost, next.Breached || o.Breached
	}
	return next
}

// spare is what a plan leaves unused. Each part goes to the first region that can use it.
type spare struct {
	demand        []int64 // by order
	visits, stops []int   // by order, and by site
	vehicles      []int   // by kind
}

func (s *solver) spareOf(p *plan.Plan) spare {
	left := spare{make([]int64, len(s.Nodes)), make([]int, len(s.Nodes)), make([]int, len(s.Sites)), make([]int, len(s.Kinds))}
	for i := range s.Nodes {
		left.demand[i], left.visits[i] = s.Nodes[i].Demand, s.Nodes[i].MaxVisits
	}
	for i := range s.Sites {
		left.stops[i] = s.Sites[i].MaxStops
	}
	for i := range s.Kinds {
		left.vehicles[i] = s.Kinds[i].Count
	}
	s.tally(p.Tours, func(kind int) { left.vehicles[kind]-- }, func(v model.Visit, stops int) {
		left.demand[v.Node] -= v.Quantity
		left.visits[v.Node]--
		left.stops[s.Nodes[v.Node].Site] -= stops
	})
	return left
}

// tally calls vehicle for each day, and visit for each visit with the stops that it adds.
func (s *solver) tally(tours []plan.Tour, vehicle func(kind int), visit func(v model.Visit, stops int)) {
	for _, t := range tours {
		if t.Vehicle == plan.NewVehicle {
			vehicle(t.Kind)
		}
		for i, v := range t.Stops {
			if i > 0 && s.OneStop(t.Stops[i-1].Node, v.Node) {
				visit(v, 0)
			} else {
				visit(v, 1)
			}
		}
	}
}

// regions returns, for each group, the problem of delivering what it delivers with its vehicles.
func (s *solver) regions(from *plan.Plan, groups [][]plan.Tour) []*model.Region {
	left := s.spareOf(from)
	regions, home := make([]*model.Region, len(groups)), make([]*model.Region, len(s.Nodes))
	claim := func(r *model.Region, order int32, demand int64, visits, stops int) {
		local, site := r.Order(order), s.Nodes[order].Site
		r.Nodes[local].Demand += demand + left.demand[order]
		r.Nodes[local].MaxVisits += visits + left.visits[order]
		r.SiteOf(local).MaxStops += stops + left.stops[site]
		left.demand[order], left.visits[order], left.stops[site], home[order] = 0, 0, 0, r
	}
	for i, group := range groups {
		r := s.NewRegion()
		for k := range r.Kinds {
			r.Kinds[k].Count = left.vehicles[k] / (len(groups) - i)
			left.vehicles[k] -= r.Kinds[k].Count
		}
		s.tally(group, func(kind int) { r.Kinds[kind].Count++ }, func(v model.Visit, stops int) { claim(r, v.Node, v.Quantity, 1, stops) })
		regions[i] = r
	}
	for order := range s.Orders {
		if home[order] == nil {
			r := random.Pick(&s.rng, regions)
			if at := slices.IndexFunc(s.Near[order], func(o int32) bool { return home[o] != nil }); at >= 0 {
				r = home[s.Near[order][at]]
			}
			claim(r, order, 0, 0, 0)
		}
	}
	return regions
}

// renumbered returns a copy of tours with other numbers for their orders.
func renumbered(tours []plan.Tour, number func(int32) int32) []plan.Tour {
	tours = (&plan.Plan{Tours: tours}).Clone().Tours
	for _, t := range tours {
		for i, v := range t.Stops {
			t.Stops[i].Node = number(v.Node)
		}
	}
	return tours
}
