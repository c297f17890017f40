package search

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// partition divides a plan's vehicles into groups of neighbours, differently each time. It
// returns nil for a plan that is best left whole.
func (s *solver) partition(p *plan.Plan) [][]plan.Tour {
	count, threads := s.Size()/regionSize, s.crew.size()
	if s.Reloading {
		count = 0 // a day goes all over the map, so a small region has few neighbours in it
	}
	if count < 2 && threads == 1 {
		return nil
	}
	var placed []placedDay
	for tours := range plan.Days(p.Tours) {
		placed = append(placed, placedDay{tours: tours})
	}
	count = min((max(count, 1)+threads-1)/threads*threads, s.Size()/minRegion, len(placed)/2)
	if count < 2 {
		return nil
	}
	return s.bisect(placed, count, nil)
}

// placedDay is the tours of one vehicle.
type placedDay struct {
	tours  []plan.Tour
	visits int
	side   float64
}

// bisect cuts days in two by which of two random orders they are nearer to,
// which needs no coordinates, and goes on until there are count groups.
func (s *solver) bisect(days []placedDay, count int, groups [][]plan.Tour) [][]plan.Tour {
	if count == 1 || len(days) < 2 {
		var group []plan.Tour
		for _, d := range days {
			group = append(group, d.tours...)
		}
		return append(groups, group)
	}
	const samples = 3 // so few make ragged borders
	pick := func(d placedDay) int32 { return random.Pick(&s.rng, random.Pick(&s.rng, d.tours).Stops).Node }
	a, b := pick(random.Pick(&s.rng, days)), pick(random.Pick(&s.rng, days))
	for range samples {
		if c := pick(random.Pick(&s.rng, days)); s.Arc(a, c) > s.Arc(a, b) {
			b = c
		}
	}
	visits := 0
	for i := range days {
		d := &days[i]
		d.side, d.visits = 0, 0
		for _, t := range d.tours {
			d.visits += len(t.Stops)
		}
		for range samples {
			order := pick(*d)
			d.side += s.Arc(a, order) - s.Arc(b, order)
		}
		visits += d.visits
	}
	slices.SortFunc(days, func(x, y placedDay) int { return cmp.Compare(x.side, y.side) })
	cut := 1
	for share := visits*(count/2)/count - days[0].visits; share > 0 && cut < len(days)-1; cut++ {
		share -= days[cut].visits
	}
	return s.bisect(days[cut:], count-count/2, s.bisect(days[:cut], count/2, groups))
}
