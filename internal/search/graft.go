package search

import (
	"cmp"
	"slices"
)

// graft returns the father's tours around a random order, then the mother's elsewhere.
func (s *state) graft(mother, father *plan) []tour {
	centre := s.randomOrder()
	take := min(1+s.rng.below(max(1, min(len(mother.tours), len(father.tours))/2)), len(mother.tours), len(father.tours))
	return append(s.outwards(father, centre)[:take], s.outwards(mother, centre)[take:]...)
}

// outwards returns a plan's tours by their mean distance from an order.
func (s *state) outwards(p *plan, centre int32) []tour {
	placed := make([]placedTour, len(p.tours))
	for i, t := range p.tours {
		placed[i].tour = t
		for _, v := range t.stops {
			placed[i].side += s.arc(centre, v.node) / float64(len(t.stops))
		}
	}
	slices.SortFunc(placed, func(a, b placedTour) int { return cmp.Compare(a.side, b.side) })
	tours := make([]tour, len(placed))
	for i := range placed {
		tours[i] = placed[i].tour
	}
	return tours
}
