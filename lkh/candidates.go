package lkh

import (
	"cmp"
	"slices"
)

// writeCandidates lists the arcs that LKH-3 may add at each node. Left to itself
// it takes the shortest, which all lead to other pieces of the same order. Here
// the depot and each of the nearest places get one arc, to one of their nodes at
// random, and the node's own place gets two.
func (w *weights) writeCandidates(t text, count int) {
	nodesAt := make([][]int, len(w.places))
	for vehicle := range w.vehicles {
		nodesAt[0] = append(nodesAt[0], w.depotNode(vehicle))
	}
	for node := firstStop; node < len(w.place); node++ {
		nodesAt[w.place[node]] = append(nodesAt[w.place[node]], node)
	}
	if w.symmetric {
		t.line(int64(w.nodes()))
		w.writeArcs(t, nodesAt, count, w.between, 0, 0)
	} else {
		// LKH-3 doubles each node: arcs leave the first, and enter the second.
		t.line(int64(2 * w.nodes()))
		w.writeArcs(t, nodesAt, count, w.between, 0, w.nodes())
		w.writeArcs(t, nodesAt, count, func(to, from int) int32 { return w.between(from, to) }, w.nodes(), 0)
	}
	t.printf("-1\nEOF\n")
}

func (w *weights) writeArcs(t text, nodesAt [][]int, count int, weight func(from, to int) int32, fromShift, toShift int) {
	nearest := make([]int, len(nodesAt))
	for i := range nearest {
		nearest[i] = i
	}
	var ends []int
	for place, nodes := range nodesAt {
		slices.SortStableFunc(nearest, func(a, b int) int { return cmp.Compare(weight(place, a), weight(place, b)) })
		for _, node := range nodes {
			ends = ends[:0]
			add := func(other int) {
				end := nodesAt[other][w.random.IntN(len(nodesAt[other]))]
				if end != node && !slices.Contains(ends, end) {
					ends = append(ends, end)
				}
			}
			add(place)
			add(0)
			for _, other := range nearest[:min(count+1, len(nearest))] {
				add(other)
			}
			t.number(int64(node + fromShift))
			t.number(0) // no parent in a spanning tree
			t.number(int64(len(ends)))
			for _, end := range ends {
				t.number(int64(end + toShift))
				t.number(0) // equal rank, so that LKH-3 sorts them by weight
			}
			t.line()
		}
	}
}
