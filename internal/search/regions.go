package search

import (
	"math"
	"slices"
)

// sweepRegions anneals each group of tours as a problem of its own. That shares
// the work among threads, and keeps what one thread reads within its cache.
func (s *solver) sweepRegions(from *plan, groups [][]tour, sweep run) (next plan) {
	regions := s.regions(from, groups)
	runs, rngs, orders := make([]run, len(regions)), make([]random, len(regions)), 0
	for _, r := range regions {
		orders += r.size()
	}
	for i, r := range regions {
		runs[i] = sweep
		runs[i].iterations = s.budget.grant(sweep.iterations*int64(r.size())/int64(orders) + 1)
		rngs[i] = s.rng.fork()
	}
	s.crew.each(len(regions), func(_, i int) { regions[i].anneal(s.budget, runs[i], rngs[i]) })
	for _, r := range regions {
		next.tours, next.cost = append(next.tours, r.tours...), next.cost+r.cost
		next.breached = next.breached || r.breached
	}
	return next
}

// region is the problem of delivering what some tours deliver, with their vehicles.
type region struct {
	problem
	whole    *problem
	original []int32 // by node, the node of the whole problem
	local    map[int32]int32
	// tours are in the whole problem's nodes.
	tours    []tour
	cost     float64
	breached bool
}

func (s *solver) regions(from *plan, groups [][]tour) []*region {
	missing, spareVisits := make([]int64, len(s.nodes)), make([]int, len(s.nodes))
	for i, n := range s.nodes {
		missing[i], spareVisits[i] = n.demand, n.maxVisits
	}
	spareVehicles := make([]int, len(s.kinds))
	for i, k := range s.kinds {
		spareVehicles[i] = k.count
	}
	for _, t := range from.tours {
		spareVehicles[t.kind] -= t.hires()
		for _, v := range t.stops {
			missing[v.node] -= v.quantity
			spareVisits[v.node]--
		}
	}
	// Whatever is spare goes to the first region that can use it.
	shuffle(&s.rng, groups)
	regions, home := make([]*region, len(groups)), make([]*region, len(s.nodes))
	claim := func(r *region, order int32) *node {
		n := r.include(order)
		n.demand, n.maxVisits = n.demand+missing[order], n.maxVisits+spareVisits[order]
		missing[order], spareVisits[order], home[order] = 0, 0, r
		return n
	}
	for i, group := range groups {
		r := s.newRegion(group)
		for k := range r.kinds {
			share := spareVehicles[k] / (len(groups) - i)
			r.kinds[k].count, spareVehicles[k] = share, spareVehicles[k]-share
		}
		for _, t := range group {
			r.kinds[t.kind].count += t.hires()
			for _, v := range t.stops {
				n := claim(r, v.node)
				n.demand, n.maxVisits = n.demand+v.quantity, n.maxVisits+1
			}
		}
		regions[i] = r
	}
	for order := s.first; int(order) < len(s.nodes); order++ {
		if home[order] == nil {
			r := regions[s.rng.below(len(regions))]
			if at := slices.IndexFunc(s.near[order], func(o int32) bool { return home[o] != nil }); at >= 0 {
				r = home[s.near[order][at]]
			}
			claim(r, order)
		}
	}
	return regions
}

func (p *problem) newRegion(tours []tour) *region {
	r := &region{problem: *p, whole: p, tours: tours, original: make([]int32, p.first), local: map[int32]int32{}}
	r.nodes, r.kinds = slices.Clone(p.nodes[:p.first]), slices.Clone(p.kinds)
	r.from, r.to, r.times = nil, nil, nil
	return r
}

// include returns the region's node for an order, which starts with no demand.
func (r *region) include(order int32) *node {
	local, known := r.local[order]
	if !known {
		local = int32(len(r.nodes))
		r.local[order], r.original, r.nodes = local, append(r.original, order), append(r.nodes, r.whole.nodes[order])
		r.nodes[local].demand, r.nodes[local].maxVisits = 0, 0
	}
	return &r.nodes[local]
}

// anneal replaces the region's tours with those at the end of a run.
func (r *region) anneal(b *budget, how run, rng random) {
	if !b.stopped() {
		r.tabulate()
	}
	r.near = make([][]int32, len(r.nodes))
	lists := make([]int32, 0, maxNeighbours*r.size())
	for order := r.first; int(order) < len(r.nodes); order++ {
		n := &r.nodes[order]
		n.maxVisits = int(min(int64(n.maxVisits), n.demand/n.least, math.MaxInt32))
		start := len(lists)
		for _, neighbour := range r.whole.near[r.original[order]] {
			if local, inside := r.local[neighbour]; inside {
				lists = append(lists, local)
			}
		}
		r.near[order] = lists[start:]
	}
	s, outcome := newState(&r.problem), plan{}
	s.rng = rng
	s.resume(&plan{tours: renumbered(r.tours, func(order int32) int32 { return r.local[order] })})
	s.snapshot(&outcome) // works out the region's cost
	s.anneal(b, how, nil)
	s.snapshot(&outcome)
	r.tours, r.cost = renumbered(outcome.tours, func(order int32) int32 { return r.original[order] }), outcome.cost
	r.breached = outcome.breached
	r.problem, r.local = problem{}, nil // the tables of all regions together would be large
}

// renumbered returns a copy of tours with other numbers for their orders.
func renumbered(tours []tour, number func(int32) int32) []tour {
	tours = (&plan{tours: tours}).clone().tours
	for _, t := range tours {
		for i, v := range t.stops {
			t.stops[i].node = number(v.node)
		}
	}
	return tours
}
