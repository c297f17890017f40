package model

import (
	"context"
	"slices"
)

// Region is the problem of delivering parts of some orders with some of the vehicles.
// It is filled in with its orders, their sites' stops and its kinds' counts, and then prepared.
type Region struct {
	Problem
	// Original holds, by node, the node of the whole problem.
	Original []int32

	whole        *Problem
	nodes, sites map[int32]int32 // by those of the whole problem
}

// NewRegion returns a region without orders.
func (p *Problem) NewRegion() *Region {
	r := &Region{Problem: *p, whole: p, Original: make([]int32, p.First), nodes: map[int32]int32{}, sites: map[int32]int32{}}
	r.Nodes, r.Kinds, r.Sites, r.Ranking = slices.Clone(p.Nodes[:p.First]), slices.Clone(p.Kinds), nil, nil
	if r.from, r.to, r.times = nil, nil, nil; p.places != nil {
		r.places = slices.Clone(p.places[:p.First])
	}
	for _, k := range p.Ranking {
		r.Ranking = append(r.Ranking, &r.Kinds[k.Index])
	}
	return r
}

// Order returns the region's number for an order, which starts with no demand and no visits.
func (r *Region) Order(original int32) int32 {
	order, known := r.nodes[original]
	if !known {
		n := r.whole.Nodes[original]
		order, n.Demand, n.MaxVisits, n.Site = int32(len(r.Nodes)), 0, 0, r.site(n.Site)
		r.nodes[original], r.Original, r.Nodes = order, append(r.Original, original), append(r.Nodes, n)
		if r.places != nil {
			r.places = append(r.places, r.whole.places[original])
		}
		r.Sites[n.Site].Orders = append(r.Sites[n.Site].Orders, order)
	}
	return order
}

// site returns the region's number for a site, which starts with no stops.
func (r *Region) site(original int32) int32 {
	site, known := r.sites[original]
	if !known {
		site = int32(len(r.Sites))
		r.sites[original], r.Sites = site, append(r.Sites, Site{Rationed: r.whole.Sites[original].Rationed})
	}
	return site
}

// Prepare makes the region ready to be searched.
func (r *Region) Prepare() {
	for order := range r.Orders {
		n := &r.Nodes[order]
		n.MaxVisits = int(min(int64(n.MaxVisits), n.Demand/n.Least, NoLimit))
	}
	r.tabulate()
	if r.Windowed && r.Tabulated() && !r.whole.Tabulated() {
		r.findNeighbours(context.Background()) // those in time may be further off than the whole problem looked
		return
	}
	r.Near = make([][]int32, len(r.Nodes))
	lists := make([]int32, 0, maxNeighbours*r.Size())
	for order := range r.Orders {
		start := len(lists)
		for _, neighbour := range r.whole.Near[r.Original[order]] {
			if local, inside := r.nodes[neighbour]; inside {
				lists = append(lists, local)
			}
		}
		r.Near[order] = lists[start:]
	}
}
