package plan

import (
	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// Route is one trip of a vehicle. Only the edits of a [State] change it.
type Route struct {
	// Listed and Seen are marks for the moves, which nothing here reads.
	Listed, Seen uint64
	// mostRoom bounds the room that flow can make, while probed equals the flow's epoch.
	probed, onChain uint64
	mostRoom        int64
	touched         bool
	// slot is the index in its day's trips.
	slot int

	contents
	// saved is what undo restores. It is valid while the route is touched.
	saved contents
}

type contents struct {
	// Visits ends with the terminal, so that every arc leads to a visit.
	Visits []model.Visit
	Kind   *model.Kind
	// Parts counts the visits that deliver less than their whole order.
	Parts int
	// Day is nil while the route is loose.
	Day  *Day
	Load segment.Load

	// summed says that the rest is up to date.
	summed bool
	trip   model.Trip
	// release is when its goods are ready, and work what it spends on arcs and visits.
	// Only a problem that is not sequenced needs that.
	release, work float64
	// before[i] is the time from the end of loading to the end of the visits before the
	// ith, and after[i] that from the start of the ith visit from the end. Each holds only
	// as many as are up to date.
	before, after []segment.Time
	// rationed holds the site of each stop that counts against a limit.
	rationed []int32
}

// Stops returns the visits to orders.
func (r *contents) Stops() []model.Visit { return r.Visits[:len(r.Visits)-1] }

// Empty reports whether the route visits no order.
func (r *contents) Empty() bool { return len(r.Visits) == 1 }

// Free returns the units of capacity not in use, which may be negative.
func (r *contents) Free() int64 { return r.Kind.Capacity.Units - r.Load.Units }

// Previous returns the node before a position.
func (r *contents) Previous(at int) int32 {
	if at == 0 {
		return r.Kind.Start
	}
	return r.Visits[at-1].Node
}

// Find returns the position of an order, or -1.
func (r *contents) Find(order int32) int {
	for i := range r.Visits {
		if r.Visits[i].Node == order {
			return i
		}
	}
	return -1
}

// Length returns the sum of the arcs' costs.
func (r *contents) Length() (sum float64) {
	for i := range r.Visits {
		sum += r.Visits[i].Leg
	}
	return sum
}

// Holds returns how much more of an order a route takes as it is.
func (s *State) Holds(r *Route, order int32) int64 {
	return r.Load.Room(&r.Kind.Capacity, s.Weights(order))
}

// Excess returns the units by which a route is too full.
func (s *State) Excess(r *Route) float64 { return r.Load.Excess(&r.Kind.Capacity, s.Measures) }

// sum brings a route's summary up to date. It adds everything up afresh, which clears
// the rounding errors of the edits.
func (s *State) sum(r *Route) {
	r.summed, r.trip.Distance, r.trip.Stops = true, r.Length(), len(r.Stops())
	if s.Measures > 0 {
		r.Load = segment.Load{}
		for _, v := range r.Stops() {
			r.Load.Add(s.Weights(v.Node), v.Quantity)
		}
	}
	if s.Clustered || s.Rationed {
		s.countStops(r)
	}
	if s.Timed {
		s.time(r)
	}
}

func (s *State) countStops(r *Route) {
	s.claimStops(r.rationed, -1)
	r.rationed, r.trip.Stops = r.rationed[:0], 0
	for at, v := range r.Stops() {
		if s.OneStop(r.Previous(at), v.Node) {
			continue
		}
		if r.trip.Stops++; s.Rationed && s.SiteOf(v.Node).Rationed {
			r.rationed = append(r.rationed, s.Nodes[v.Node].Site)
		}
	}
	s.claimStops(r.rationed, 1)
}

func (s *State) claimStops(sites []int32, change int) {
	for _, site := range sites {
		s.stopsAt[site] += change
	}
}

// SpareStops returns how many more stops an order's site accepts.
func (s *State) SpareStops(order int32) int {
	if !s.Rationed || !s.SiteOf(order).Rationed {
		return model.NoLimit
	}
	s.settleAll()
	return s.SiteOf(order).MaxStops - s.stopsAt[s.Nodes[order].Site]
}
