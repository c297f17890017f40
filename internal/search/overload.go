package search

// Orders that cannot be split pack badly: between two good plans there is often none
// that keeps the capacities. While the search is hot, a route may therefore carry too
// much for a fine. Such a plan is never reported.

// mayOverload reports whether overloading is of use. Split orders fill a vehicle
// exactly, and a day has too many limits to price.
func (p *problem) mayOverload() bool { return p.pieces && !p.daily }

// fineAt returns the fine for each unit too many, part of the way through a schedule.
// It rises until no route can afford it.
func (p *problem) fineAt(how schedule, progress float64) float64 {
	const prohibitive = 1e-4
	return how.fine * p.unitWorth / max(1-progress/overloadGoneAt, prohibitive)
}

// excess returns the load beyond the capacity.
func (r *contents) excess() int64 { return max(-r.free, 0) }

// fineFor returns what an amount more would add to a route's fine.
func (s *state) fineFor(r *route, amount int64) float64 {
	return s.fine * float64(max(amount-max(r.free, 0), 0))
}

// finesSaved returns how much the touched routes have taken off the fines.
func (s *state) finesSaved() float64 {
	if s.fine == 0 {
		return 0
	}
	saved := int64(0)
	for _, r := range s.touched {
		saved += r.saved.excess() - r.excess()
	}
	return s.fine * float64(saved)
}

// considerOverloading is consider for a route without room.
func (s *state) considerOverloading(r *route, need *demand) {
	fine := s.fineFor(r, need.want)
	if fine >= need.ceiling || !s.admits(r.kind, need.order) {
		return
	}
	if at, cost := s.cheapestGap(r, need.order, (need.ceiling-fine)*r.kind.perRate); at >= 0 {
		s.addOption(option{route: r, at: at, length: len(r.visits), room: need.want, cost: r.kind.rate*cost + fine}, need)
	}
}

// tooFull reports whether a route carries more than is worth a fine.
func (s *state) tooFull(r *route) bool {
	return r.free < 0 && (s.fine == 0 || s.fine*float64(r.excess()) > bearableFine*s.scale)
}

// excessOf returns the load beyond the capacities, in all of a plan's tours.
func (p *problem) excessOf(of *plan) (excess int64) {
	for _, t := range of.tours {
		free := p.kinds[t.kind].capacity
		for _, v := range t.stops {
			free -= v.quantity
		}
		excess += max(-free, 0)
	}
	return excess
}
