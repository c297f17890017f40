package search

import (
	"cmp"
	"slices"
)

// savings builds tours by joining trips end to start, the largest saving first
// (Clarke and Wright, 1964), for the most economical kinds of vehicle in turn. It
// splits no order, and leaves out those that it cannot send whole.
func (p *problem) savings() (tours []tour) {
	if p.reloading || p.daily && p.timed {
		return nil // what fits depends on the whole day
	}
	sent := make([]bool, len(p.nodes))
	for _, i := range p.ranking[:min(savingsKinds, len(p.ranking))] {
		k := &p.kinds[i]
		built := p.joinTrips(k, sent)
		for _, t := range built[:min(k.count, len(built))] {
			tours = append(tours, t)
			for _, v := range t.stops {
				sent[v.node] = true
			}
		}
	}
	return tours
}

// joinTrips returns tours over the orders not yet sent, the fullest first.
func (p *problem) joinTrips(k *kind, sent []bool) []tour {
	chains := p.singleChains(k, sent)
	for _, j := range p.junctions(k, chains) {
		chains.join(p, k, j.a, j.b)
	}
	var ends []int32
	for order := p.first; int(order) < len(p.nodes); order++ {
		if c := &chains[order]; c.head && c.load > 0 {
			ends = append(ends, order)
		}
	}
	slices.SortStableFunc(ends, func(a, b int32) int { return cmp.Compare(chains[b].load, chains[a].load) })
	tours := make([]tour, len(ends))
	for i, at := range ends {
		tours[i].kind = k.index
		for previous := int32(0); at != 0; previous, at = at, chains[at].beside[0]^chains[at].beside[1]^previous {
			tours[i].stops = append(tours[i].stops, visit{node: at, quantity: p.nodes[at].demand})
		}
	}
	return tours
}

// chain is an order's place in a tour under construction. All but beside is kept
// only at the two ends.
type chain struct {
	beside   [2]int32 // 0 for none
	otherEnd int32
	head     bool
	load     int64 // 0 for an order left out
	// weight is at least the share that the load takes of any load limit.
	weight float64
	span   span
}

type chains []chain

func (p *problem) singleChains(k *kind, sent []bool) chains {
	all := make(chains, len(p.nodes))
	for order := p.first; int(order) < len(p.nodes); order++ {
		if n := &p.nodes[order]; !sent[order] && n.demand <= k.capacity && p.weightShare(k, order) <= 1 && p.admits(k, order) && p.tripOnTime(k, order) {
			all[order] = chain{otherEnd: order, head: true, load: n.demand, weight: p.weightShare(k, order), span: n.hours}
		}
	}
	return all
}

type junction struct {
	a, b   int32
	saving float64
}

// reversible reports whether a tour is as good backwards.
func (p *problem) reversible(k *kind) bool { return p.symmetric && !p.timed && k.start == k.end }

func (p *problem) junctions(k *kind, all chains) []junction {
	junctions := make([]junction, 0, savingsPartners*p.size())
	for a := p.first; int(a) < len(p.nodes); a++ {
		home := p.arc(a, k.end)
		for _, b := range p.near[a][1:min(savingsPartners, len(p.near[a]))] {
			if all[a].load == 0 || all[b].load == 0 || b < a && p.reversible(k) && slices.Contains(p.near[b][:min(savingsPartners, len(p.near[b]))], a) {
				continue
			}
			if saving := k.fixed + k.rate*(home+p.arc(k.start, b)-p.arc(a, b)); saving >= 0 {
				junctions = append(junctions, junction{a, b, saving})
			}
		}
	}
	slices.SortFunc(junctions, func(x, y junction) int { return cmp.Compare(y.saving, x.saving) })
	return junctions
}

// join makes b follow a, if they end two tours that fit one vehicle.
func (all chains) join(p *problem, k *kind, a, b int32) {
	x, y := &all[a], &all[b]
	if x.beside[1] != 0 || y.beside[1] != 0 || x.otherEnd == b || x.load > k.capacity-y.load || x.weight+y.weight > 1 {
		return
	}
	first, last := x.otherEnd, y.otherEnd
	if !p.reversible(k) && (!all[first].head || !y.head) {
		return
	}
	var joined span
	if p.timed {
		joined = x.span.then(p.lag(a, b), y.span)
		if !k.allows(k.opening.then(p.lag(k.start, first), joined).then(p.lag(last, k.end), p.nodes[k.end].hours)) {
			return
		}
	}
	load, weight := x.load+y.load, x.weight+y.weight
	x.beside, y.beside = [2]int32{b, x.beside[0]}, [2]int32{a, y.beside[0]}
	x.head, y.head = false, false
	all[first] = chain{all[first].beside, last, true, load, weight, joined}
	all[last] = chain{all[last].beside, first, false, load, weight, joined}
}
