package search

import "math"

// Between two good plans there is often none that keeps every limit. While the search is
// hot, a route may therefore be too full or late, for a fine. Such a plan is never reported.

// fines are the prices of a unit of load too many and a unit of time too late. Zero forbids it.
type fines struct{ load, time float64 }

// tariff holds a problem's units for fines.
type tariff struct {
	usual fines
	// leastLateness is added to that of any late route. Else the last moments would be too
	// cheap to put right while the search is warm.
	leastLateness float64
}

// tariffFor sets the fines by a first plan. A day has too many limits to price, and split
// orders fill a vehicle exactly without being overloaded.
func (p *problem) tariffFor(first *plan) (t tariff) {
	if p.pieces && !p.daily {
		t.usual.load = first.cost / float64(p.in.TotalDemand())
	}
	if !p.windowed() || p.speed() == 0 {
		return t
	}
	// To miss a window by its width costs about as much as a usual arc.
	usualDrive := p.scale / (p.speed() * p.arcWorth())
	for _, n := range p.nodes[p.first:] {
		width := min(max(n.hours.latest-n.hours.earliest, narrowestWindow*usualDrive), widestWindow*usualDrive)
		t.usual.time += lateFine * p.scale / width / float64(p.size())
	}
	t.leastLateness = leastLateness * usualDrive
	return t
}

// finesAt returns the fines part of the way through a schedule. They rise until no
// route can afford them.
func (t *tariff) finesAt(how schedule, progress float64) fines {
	const prohibitive = 1e5
	load, time := prohibitive, prohibitive
	if share := progress / breachesGoneAt; share < 1 {
		load, time = min(1/(1-share), prohibitive), math.Pow(lateFineGrowth, share)
	}
	return fines{load: how.fine * load * t.usual.load, time: how.fine * time * t.usual.time}
}

// excess returns the load beyond the capacity.
func (r *contents) excess() int64 { return max(-r.free, 0) }

// breaches returns 1 for a scheduled route that is too full or late, and else 0.
func (r *contents) breaches() int {
	if r.free < 0 || r.lateness > 0 {
		return 1
	}
	return 0
}

// finesSaved returns how much the touched routes have taken off the fines.
func (s *state) finesSaved() (saved float64) {
	if s.fines == (fines{}) {
		return 0
	}
	for _, r := range s.touched {
		saved += s.fines.load * float64(r.saved.excess()-r.excess())
		if s.fines.time > 0 {
			s.schedule(r)
			saved += s.fines.time * (r.saved.lateness - r.lateness)
		}
	}
	return saved
}

// loadFine returns what a change in load would add to a route's fine.
func (s *state) loadFine(r *route, change int64) float64 {
	return s.fines.load * float64(max(change-r.free, 0)-r.excess())
}

// considerOverloading is consider for a route without room.
func (s *state) considerOverloading(r *route, need *demand) {
	fine := s.loadFine(r, need.want)
	if fine >= need.ceiling || !s.admits(r.kind, need.order) {
		return
	}
	if at, cost := s.cheapestGap(r, need.order, (need.ceiling-fine)*r.kind.perRate); at >= 0 {
		s.addOption(option{route: r, at: at, length: len(r.visits), room: need.want, cost: r.kind.rate*cost + fine}, need)
	}
}

// tooFull reports whether a route carries more than is worth a fine.
func (s *state) tooFull(r *route) bool {
	return r.free < 0 && (s.fines.load == 0 || s.fines.load*float64(r.excess()) > bearableOverload*s.scale)
}

// tooLate reports whether a lateness is more than is worth a fine.
func (s *state) tooLate(lateness float64) bool {
	return lateness > 0 && (s.fines.time == 0 || s.fines.time*lateness > bearableLateness*s.scale)
}
