package search

import (
	"cmp"
	"slices"
)

// partition divides a plan's vehicles into groups of neighbours, differently each time.
func (s *solver) partition(p *plan) [][]tour {
	count, threads := s.size()/regionSize, s.crew.size()
	if s.reloading {
		count = 0 // a day goes all over the map, so a small region has few neighbours in it
	}
	// Regions could not tell how many stops the others make at a site.
	if count < 2 && threads == 1 || s.rationed {
		return nil
	}
	var placed []placedDay
	for tours := range p.days() {
		placed = append(placed, placedDay{tours: tours})
	}
	count = min((max(count, 1)+threads-1)/threads*threads, s.size()/minRegion, len(placed)/2)
	if count < 2 {
		return nil
	}
	return s.bisect(placed, count, nil)
}

// placedDay is the tours of one vehicle.
type placedDay struct {
	tours  []tour
	visits int
	side   float64
}

// bisect cuts days in two by which of two random orders they are nearer to,
// which needs no coordinates, and goes on until there are count groups.
func (s *solver) bisect(days []placedDay, count int, groups [][]tour) [][]tour {
	if count == 1 || len(days) < 2 {
		var group []tour
		for _, d := range days {
			group = append(group, d.tours...)
		}
		return append(groups, group)
	}
	pick := func(d *placedDay) int32 {
		stops := d.tours[s.rng.below(len(d.tours))].stops
		return stops[s.rng.below(len(stops))].node
	}
	a, b := pick(&days[s.rng.below(len(days))]), pick(&days[s.rng.below(len(days))])
	for range sideSamples {
		if c := pick(&days[s.rng.below(len(days))]); s.arc(a, c) > s.arc(a, b) {
			b = c
		}
	}
	visits := 0
	for i := range days {
		d := &days[i]
		d.side, d.visits = 0, 0
		for _, t := range d.tours {
			d.visits += len(t.stops)
		}
		for range sideSamples {
			order := pick(d)
			d.side += s.arc(a, order) - s.arc(b, order)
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
