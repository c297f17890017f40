package plan

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
)

// journal records the changes since the last commit, so that taking them back
// costs no more than making them did.
type journal struct {
	Touched     []*Route
	TouchedDays []*Day
	// Queue holds the orders to be served.
	Queue     []Queued
	unsettled []*Day
	links     []link
	moves     []tripMove
	// added is what the settled changes add to the cost and the penalties. The queued
	// orders count as served for nothing, so it only rises as they are.
	added   float64
	wasUsed int
}

// link is a route's starting or ceasing to serve an order.
type link struct {
	route *Route
	order int32
	made  bool
}

// tripMove is a route's joining a day or leaving it.
type tripMove struct {
	Slot
	route  *Route
	joined bool
}

// Queued is an order to be served.
type Queued struct {
	Order int32
	// Missing is what it missed when it was queued.
	Missing int64
	// Rank is for sorting the queue.
	Rank float64
}

// Added returns what the changes since the last commit add to the cost and the
// penalties, if the queued orders were served for nothing.
func (s *State) Added() float64 {
	s.settleAll()
	return s.added
}

// Owed returns the penalties for what the queued orders are missing.
func (s *State) Owed() (owed float64) {
	for _, q := range s.Queue {
		owed += s.Deliveries[q.Order].Owed()
	}
	return owed
}

// Growth returns how many vehicles and visits the changes since the last commit add.
func (s *State) Growth() (vehicles, visits int) {
	for _, d := range s.TouchedDays {
		if !d.Kind.Locked() {
			vehicles += d.hired()
		}
	}
	count := func(stops []model.Visit) (visits int) {
		for i, v := range stops {
			if i == 0 || !s.OneVisit(stops[i-1].Node, v.Node) {
				visits++
			}
		}
		return visits
	}
	for _, r := range s.Touched {
		visits += count(r.Stops()) - count(r.saved.Stops())
	}
	return vehicles, visits
}

// hired returns 1 for a touched day that has come into use, and -1 for one that has gone out of it.
func (d *Day) hired() int { return min(d.Active, 1) - min(d.saved.Active, 1) }

// touch is called before each change to a route's visits from low up to high.
func (s *State) touch(r *Route, low, high int) {
	if !r.touched {
		s.save(r)
	}
	// The visit after those may begin or end a stop.
	r.before, r.after = r.before[:min(len(r.before), low+1)], r.after[:min(len(r.after), max(len(r.Visits)-high-1, 0))]
	if r.summed = false; r.Day != nil {
		s.touchDay(r.Day, r.slot, r.slot+1)
	}
}

func (s *State) save(r *Route) {
	to := &r.saved
	visits, before, after, rationed := append(to.Visits[:0], r.Visits...), to.before[:0], to.after[:0], to.rationed[:0] //nolint:gocritic // The copy reuses the last one's memory.
	if s.Timed || s.Rationed {
		before, after, rationed = append(before, r.before...), append(after, r.after...), append(rationed, r.rationed...)
	}
	*to = r.contents
	to.Visits, to.before, to.after, to.rationed = visits, before, after, rationed
	r.touched, s.Touched = true, append(s.Touched, r)
}

// touchDay is called before each change to a day's trips from low up to high.
func (s *State) touchDay(d *Day, low, high int) {
	if !d.touched {
		d.touched, d.saved, d.keptBefore, d.keptAfter = true, d.roster, len(d.before), len(d.after)
		s.TouchedDays = append(s.TouchedDays, d)
	}
	if d.settled {
		d.settled, s.unsettled = false, append(s.unsettled, d)
	}
	d.before, d.after = d.before[:min(len(d.before), low+1)], d.after[:min(len(d.after), len(d.Trips)-high+1)]
	d.keptBefore, d.keptAfter = min(d.keptBefore, len(d.before)), min(d.keptAfter, len(d.after))
}

// Enqueue has an order served. No order may get more or less without it.
func (s *State) Enqueue(order int32) {
	if d := &s.Deliveries[order]; !d.queued {
		d.queued = true
		s.added -= d.Owed()
		s.Queue = append(s.Queue, Queued{Order: order, Missing: d.Missing})
	}
}

func (s *State) link(order int32, r *Route) {
	d := &s.Deliveries[order]
	d.Routes = append(d.Routes, r)
	s.links = append(s.links, link{r, order, true})
}

func (s *State) unlink(order int32, r *Route) {
	s.Deliveries[order].forget(r)
	s.links = append(s.links, link{r, order, false})
}

func (d *Delivery) forget(r *Route) {
	last := len(d.Routes) - 1
	for i := last - 1; i >= 0 && d.Routes[last] != r; i-- {
		if d.Routes[i] == r {
			d.Routes[i] = d.Routes[last]
			break
		}
	}
	d.Routes = d.Routes[:last]
}

// Commit keeps the changes.
func (s *State) Commit() {
	s.settleAll()
	for _, q := range s.Queue {
		if d := &s.Deliveries[q.Order]; d.Missing != q.Missing {
			s.Cost += d.Owed() - d.owedFor(q.Missing)
		}
	}
	for _, d := range s.TouchedDays {
		s.Cost += d.cost - d.saved.cost
		s.Breaches += d.breaches() - d.saved.breaches()
		if d.Active < len(d.Trips) {
			first := d.keptBefore - 1 + slices.IndexFunc(d.Trips[d.keptBefore-1:], (*Route).Empty)
			rest := slices.DeleteFunc(d.Trips[first:], (*Route).Empty)
			d.Trips, d.before, d.after = d.Trips[:first+len(rest)], d.before[:min(len(d.before), first+1)], d.after[:1]
			d.renumber(first)
		}
	}
	s.forget()
}

// Undo takes the changes back.
func (s *State) Undo() {
	for _, l := range slices.Backward(s.links) {
		if d := &s.Deliveries[l.order]; l.made {
			d.forget(l.route)
		} else {
			d.Routes = append(d.Routes, l.route)
		}
	}
	for _, q := range s.Queue {
		s.Deliveries[q.Order].Missing = q.Missing
	}
	for _, r := range s.Touched {
		s.claimStops(r.rationed, -1)
		r.contents, r.saved = r.saved, r.contents
		s.claimStops(r.rationed, 1)
	}
	for _, d := range s.TouchedDays {
		s.Spare[d.Kind.Index] += d.hired()
		d.roster, d.settled = d.saved, true
		d.before, d.after = d.before[:d.keptBefore], d.after[:d.keptAfter]
	}
	for _, m := range slices.Backward(s.moves) {
		if m.joined {
			m.Day.delete(m.Index)
		} else {
			m.Day.insert(m.Index, m.route)
		}
	}
	s.Used = s.wasUsed
	s.forget()
}

// forget empties the journal.
func (s *State) forget() {
	for _, r := range s.Touched {
		if r.touched = false; r.Empty() {
			s.idleRoutes = append(s.idleRoutes, r)
		}
	}
	for _, d := range s.TouchedDays {
		if d.touched = false; d.Active == 0 {
			s.idleDays = append(s.idleDays, d)
		}
	}
	for _, q := range s.Queue {
		s.Deliveries[q.Order].queued = false
	}
	s.Touched, s.TouchedDays, s.Queue, s.unsettled = s.Touched[:0], s.TouchedDays[:0], s.Queue[:0], s.unsettled[:0]
	s.links, s.moves, s.added, s.wasUsed = s.links[:0], s.moves[:0], 0, s.Used
}
