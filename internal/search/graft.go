package search

import (
	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// noMismatch is what rounding leaves of a mismatch of nothing.
const noMismatch = 1e-9

// graft mixes two plans. It takes some of the father's tours, and drops as many of
// the mother's. Each tour is chosen to undo most of what the last ones left served
// twice or not at all, so that little needs repair.
type graft struct {
	*model.Problem
	// excess is, by order, what the child gets beyond what the mother gave.
	excess []int64
	// father and mother hold the parents' tours, those chosen first.
	father, mother []heir
}

// heir is a tour and its index in its plan.
type heir struct {
	plan.Tour
	index int
}

func heirsOf(p *plan.Plan) []heir {
	heirs := make([]heir, len(p.Tours))
	for i, t := range p.Tours {
		heirs[i] = heir{t, i}
	}
	return heirs
}

// cross returns a child's tours, and the orders on the tours that changed.
// Both are nil if the parents hardly differ.
func cross(p *model.Problem, rng *random.Source, mother, father *plan.Plan) (child []plan.Tour, changed []int32) {
	most := min(len(mother.Tours), len(father.Tours))
	if most == 0 {
		return nil, nil
	}
	g := graft{p, make([]int64, len(p.Nodes)), heirsOf(father), heirsOf(mother)}
	for range graftTries {
		goal := 1 + rng.Below(max(1, min(most/2, maxGrafted)))
		size, mismatch := g.grow(rng.Below(len(g.father)), goal)
		if mismatch < noMismatch && !plan.Better(g.price(g.father[:size]), g.price(g.mother[:size])) {
			continue
		}
		for _, t := range g.father[:size] {
			child = append(child, plan.Tour{Kind: t.Kind, Stops: t.Stops, Vehicle: plan.AnyVehicle})
			for _, v := range t.Stops {
				changed = append(changed, v.Node)
			}
		}
		// The mother's tours keep their places, and so their vehicles.
		child = append(child, mother.Tours...)
		for _, t := range g.mother[:size] {
			child[size+t.index].Stops = nil
		}
		return child, changed
	}
	return nil, nil
}

// grow chooses tours from a first one on. It returns the number, near the goal,
// that leaves the least mismatch.
func (g *graft) grow(first, goal int) (size int, least float64) {
	clear(g.excess)
	mismatch := 0.0
	for n := range goal {
		if n > 0 {
			first = n + g.bestMatch(g.father[n:], 1)
		}
		mismatch += g.choose(g.father, n, first, 1)
		mismatch += g.choose(g.mother, n, n+g.bestMatch(g.mother[n:], -1), -1)
		if mismatch < noMismatch {
			return n + 1, 0
		}
		if float64(n+1) >= leastOfGoal*float64(goal) && (size == 0 || mismatch <= least) {
			size, least = n+1, mismatch
		}
	}
	return size, least
}

// choose moves a tour to position n, adds it to the child (sign 1) or drops it
// (sign -1), and returns the change in mismatch.
func (g *graft) choose(tours []heir, n, chosen int, sign int64) float64 {
	tours[n], tours[chosen] = tours[chosen], tours[n]
	change, _ := g.effect(tours[n], sign)
	for _, v := range tours[n].Stops {
		g.excess[v.Node] += sign * v.Quantity
	}
	return change
}

func (g *graft) bestMatch(tours []heir, sign int64) (best int) {
	lowest, found := 0.0, false
	for i, t := range tours {
		if change, overlaps := g.effect(t, sign); overlaps && (!found || change < lowest) {
			best, lowest, found = i, change, true
		}
	}
	return best
}

// effect returns how adding or dropping a tour would change the mismatch, which
// counts whole orders, and whether it would undo any.
func (g *graft) effect(t heir, sign int64) (change float64, overlaps bool) {
	for _, v := range t.Stops {
		undone := min(max(-sign*g.excess[v.Node], 0), v.Quantity)
		change += float64(v.Quantity-2*undone) / float64(g.Nodes[v.Node].Demand)
		overlaps = overlaps || undone > 0
	}
	return change, overlaps
}

// price returns what tours would cost on a vehicle each, time aside.
func (g *graft) price(tours []heir) (cost float64) {
	for _, t := range tours {
		k := &g.Kinds[t.Kind]
		cost += k.Cost(g.Outline(k, t.Stops, k.End).Distance, k.Paid)
	}
	return cost
}
