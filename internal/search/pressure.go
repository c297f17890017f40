package search

// A vehicle costs the same however little it carries, so nothing rewards the many
// small steps that empty one or grow a van's route into a truck's. While the search
// is hot, it therefore judges changes by a cost that also depends on the loads.

// pressure says how far the loads count.
type pressure struct {
	// byLoad, from 0 to 1, is how far a fixed cost is charged by the load.
	byLoad float64
	// gather, in units of the problem's scale, is a charge on half-full vehicles.
	// It moves spare room together.
	gather float64
}

func (p pressure) fadedAt(progress float64) pressure {
	left := max(0, 1-progress/pressureGoneAt)
	return pressure{p.byLoad * left, p.gather * left}
}

// discount returns how much of a route's true cost the search overlooks for now.
func (s *state) discount(k *kind, load int64) float64 {
	if load == 0 {
		return 0
	}
	return s.dayDiscount(k, min(float64(load)/float64(k.capacity), 1))
}

// dayDiscount is discount for a vehicle of which a day uses a share.
func (s *state) dayDiscount(k *kind, use float64) float64 {
	return (1 - use) * (s.pressure.byLoad*k.fixed*(1-bend*use) - s.pressure.gather*s.scale*use)
}

// discountGained returns how much the touched routes have added to the discount.
func (s *state) discountGained() (gain float64) {
	if s.pressure == (pressure{}) {
		return 0
	}
	for _, d := range s.touchedDays {
		if d.active > 0 {
			gain += s.dayDiscount(d.kind, d.use)
		}
		if d.saved.active > 0 {
			gain -= s.dayDiscount(d.kind, d.saved.use)
		}
	}
	if s.daily {
		return gain
	}
	for _, r := range s.touched {
		gain += s.discount(r.kind, r.load()) - s.discount(r.saved.kind, r.saved.load())
	}
	return gain
}

// leeway is about the most that finish can take off the cost of a repair.
func (s *state) leeway() float64 {
	leeway := gatherLeeway*s.pressure.gather*s.scale + s.finesSaved()
	if s.refitting || !s.daily && (s.mixedFleet() || s.pressure.byLoad > 0) {
		leeway += s.maxFixed
	}
	return leeway
}
