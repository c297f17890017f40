package search

import (
	"cmp"
	"slices"
)

// A region has about regionSize orders, or as few as minRegion to keep a thread busy.
const regionSize, minRegion = 300, 100

// partition divides a plan's tours into groups of neighbours, differently each time.
func (s *solver) partition(p *plan) [][]tour {
	count, threads := s.size()/regionSize, s.crew.size()
	if count < 2 && threads == 1 {
		return nil
	}
	count = min((max(count, 1)+threads-1)/threads*threads, s.size()/minRegion, len(p.tours)/2)
	if count < 2 {
		return nil
	}
	placed := make([]placedTour, len(p.tours))
	for i, t := range p.tours {
		placed[i] = placedTour{tour: t}
	}
	return s.bisect(placed, count, nil)
}

type placedTour struct {
	tour
	side float64
}

// bisect cuts tours in two by which of two random orders they are nearer to,
// which needs no coordinates, and goes on until there are count groups.
func (s *solver) bisect(tours []placedTour, count int, groups [][]tour) [][]tour {
	if count == 1 || len(tours) < 2 {
		group := make([]tour, len(tours))
		for i := range tours {
			group[i] = tours[i].tour
		}
		return append(groups, group)
	}
	pick := func() int32 {
		stops := tours[s.rng.below(len(tours))].stops
		return stops[s.rng.below(len(stops))].node
	}
	a, b := pick(), pick()
	for range 3 {
		if c := pick(); s.arc(a, c) > s.arc(a, b) {
			b = c
		}
	}
	visits := 0
	for i := range tours {
		t := &tours[i]
		t.side, visits = 0, visits+len(t.stops)
		const samples = 3
		for range samples {
			order := t.stops[s.rng.below(len(t.stops))].node
			t.side += s.arc(a, order) - s.arc(b, order)
		}
	}
	slices.SortFunc(tours, func(x, y placedTour) int { return cmp.Compare(x.side, y.side) })
	cut := 1
	for share := visits*(count/2)/count - len(tours[0].stops); share > 0 && cut < len(tours)-1; cut++ {
		share -= len(tours[cut].stops)
	}
	return s.bisect(tours[cut:], count-count/2, s.bisect(tours[:cut], count/2, groups))
}
