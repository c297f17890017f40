package plan

import (
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
)

// OpenDay returns a day without trips. It takes up a vehicle once it has a visit.
func (s *State) OpenDay(k *model.Kind) *Day {
	d := recycle(&s.Days, &s.idleDays)
	d.reset(k)
	s.touchDay(d, 0, 0)
	return d
}

// OpenTrip returns an empty route at a slot of a day.
func (s *State) OpenTrip(d *Day, slot int) *Route {
	d = s.real(d)
	r := recycle(&s.Routes, &s.idleRoutes)
	r.contents = contents{
		Visits: append(r.Visits[:0], model.Visit{Node: d.Kind.End}), Kind: d.Kind,
		before: r.before[:0], after: r.after[:0], rationed: r.rationed[:0],
	}
	r.probed = 0
	s.save(r)
	s.join(d, slot, r)
	return r
}

func (s *State) join(d *Day, slot int, r *Route) {
	s.touchDay(d, slot, slot)
	d.insert(slot, r)
	r.Day, s.moves = d, append(s.moves, tripMove{Slot{d, slot}, r, true})
}

// real returns the day itself or, for one that only tries out a vehicle, a new one.
func (s *State) real(d *Day) *Day {
	if d == &s.unused[d.Kind.Index] {
		return s.OpenDay(d.Kind)
	}
	return d
}

// Detach takes a trip that is not empty out of its day, and returns where it was. It
// must be attached again before any other change to it.
func (s *State) Detach(r *Route) Slot {
	s.touch(r, len(r.Visits), -1)
	s.occupy(r, -1)
	from := Slot{r.Day, r.slot}
	r.Day.delete(r.slot)
	r.Day, s.moves = nil, append(s.moves, tripMove{from, r, false})
	return from
}

// Attach puts a loose trip at a slot.
func (s *State) Attach(r *Route, to Slot) {
	d := s.real(to.Day)
	s.join(d, to.Index, r)
	if k := d.Kind; r.Kind != k {
		s.touch(r, 0, len(r.Visits))
		end := len(r.Stops())
		r.Kind, r.Visits[0].Leg = k, s.Arc(k.Start, r.Visits[0].Node)
		r.Visits[end] = model.Visit{Node: k.End, Leg: s.Arc(r.Previous(end), k.End)}
	}
	s.occupy(r, 1)
}

// occupy counts a route that comes into use (1) or goes out of it (-1), and hires
// or frees its vehicle unless that has other trips.
func (s *State) occupy(r *Route, change int) {
	d := r.Day
	s.Spare[d.Kind.Index] -= min(d.Active+change, 1) - min(d.Active, 1)
	s.Used, d.Active = s.Used+change, d.Active+change
}

// CanDrive reports whether a route has a vehicle, or would get one with its first visit.
func (s *State) CanDrive(r *Route) bool {
	if r.Empty() && r.Day.Active > 0 {
		return r.Day.Active < r.Kind.MaxTrips
	}
	return !r.Empty() || s.Spare[r.Kind.Index] > 0
}

// Insert adds a visit before a position, to an order that the route does not visit.
func (s *State) Insert(r *Route, at int, order int32, quantity int64) {
	s.touch(r, at, at)
	if r.Empty() {
		s.occupy(r, 1)
	}
	r.Visits[at].Leg = s.Arc(order, r.Visits[at].Node)
	r.Visits = append(r.Visits, model.Visit{})
	copy(r.Visits[at+1:], r.Visits[at:])
	r.Visits[at] = model.Visit{Node: order, Leg: s.ArcInto(r.Previous(at), order)}
	s.link(order, r)
	s.deliver(r, &r.Visits[at], quantity)
}

// Adjust changes what a visit delivers, and takes the visit out if that is nothing.
func (s *State) Adjust(r *Route, at int, change int64) {
	if r.Visits[at].Quantity+change == 0 {
		s.Lift(r, at, at+1)
		return
	}
	if s.Handling {
		s.touch(r, at, at+1)
	} else {
		s.touch(r, len(r.Visits), -1) // no time changes
	}
	s.deliver(r, &r.Visits[at], change)
}

func (s *State) deliver(r *Route, v *model.Visit, change int64) {
	r.Load.Add(s.Weights(v.Node), change)
	s.Deliveries[v.Node].Missing -= change
	v.Quantity += change
	if part := v.Quantity != 0 && v.Quantity != s.Nodes[v.Node].Demand; part != v.Part {
		if v.Part = part; part {
			r.Parts++
		} else {
			r.Parts--
		}
	}
}

// Remove takes out the visits from low up to high, and queues their orders.
func (s *State) Remove(r *Route, low, high int) {
	for _, v := range r.Visits[low:high] {
		s.Enqueue(v.Node)
	}
	s.Lift(r, low, high)
}

// Withdraw removes every visit to an order.
func (s *State) Withdraw(order int32) {
	for d := &s.Deliveries[order]; len(d.Routes) > 0; {
		r := d.Routes[len(d.Routes)-1]
		at := r.Find(order)
		s.Remove(r, at, at+1)
	}
}

// Lift takes visits out without queueing their orders, so that [State.Put] can bring them back.
func (s *State) Lift(r *Route, low, high int) {
	if low == high {
		return
	}
	s.touch(r, low, high)
	for i := low; i < high; i++ {
		v := &r.Visits[i]
		s.unlink(v.Node, r)
		s.deliver(r, v, -v.Quantity)
	}
	r.Visits = r.Visits[:low+copy(r.Visits[low:], r.Visits[high:])]
	if r.Empty() {
		r.Visits[0].Leg = 0
		s.occupy(r, -1)
	} else {
		r.Visits[low].Leg = s.Arc(r.Previous(low), r.Visits[low].Node)
	}
}

// Put inserts visits to different orders before a position. One to an order that is on
// the route already is added to that visit.
func (s *State) Put(r *Route, at int, visits []model.Visit) {
	fresh := s.edited[:0]
	for _, v := range visits {
		if v.Part && !r.Empty() && slices.Contains(s.Deliveries[v.Node].Routes, r) {
			s.Adjust(r, r.Find(v.Node), v.Quantity)
		} else {
			fresh = append(fresh, v)
		}
	}
	if s.edited = fresh; len(fresh) == 0 {
		return
	}
	s.touch(r, at, at)
	if r.Empty() {
		s.occupy(r, 1)
	}
	r.Visits = slices.Insert(r.Visits, at, fresh...)
	for i, put := range fresh {
		v := &r.Visits[at+i]
		*v = model.Visit{Node: put.Node, Leg: s.Arc(r.Previous(at+i), put.Node)}
		s.link(v.Node, r)
		s.deliver(r, v, put.Quantity)
	}
	next := at + len(fresh)
	r.Visits[next].Leg = s.Arc(r.Previous(next), r.Visits[next].Node)
}
