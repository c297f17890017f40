package search

// visit is a stop on a route.
type visit struct {
	node int32
	// part says that the visit delivers less than the whole order.
	part     bool
	quantity int64
	// leg is the cost of the arc that leads here.
	leg float64
}

// route is one trip of a vehicle, as the search changes it.
type route struct {
	contents
	// saved is what undo restores. It is valid while the route is touched.
	saved   contents
	touched bool

	// slot is the trip's index in its day, while that is settled.
	slot int

	// Marks, each set while it equals the state's clock of the same name: the route
	// has been looked at for this order, is on this chain of flow, has no room.
	listed, seen, full uint64
	// mostRoom bounds the room that flow can make, while probed equals the clock full.
	probed   uint64
	mostRoom int64

	summary
}

type contents struct {
	// visits ends with the terminal, so that every arc leads to a visit.
	visits []visit
	kind   *kind
	free   int64 // capacity not in use
	parts  int   // visits that are parts
	day    *day  // nil unless the problem is daily
	// gaps holds the timing around each visit, while the route is scheduled.
	gaps      []gap
	scheduled bool
	// lateness is the time by which a scheduled route without a day misses its windows
	// and its longest duration.
	lateness float64
}

// stops returns the visits to orders.
func (r *contents) stops() []visit { return r.visits[:len(r.visits)-1] }

func (r *contents) empty() bool { return len(r.visits) == 1 }

func (r *contents) load() int64 { return r.kind.capacity - r.free }

// length returns the sum of the arcs' costs.
func (r *contents) length() (sum float64) {
	for i := range r.visits {
		sum += r.visits[i].leg
	}
	return sum
}

// previous returns the node before a position.
func (r *contents) previous(at int) int32 {
	if at == 0 {
		return r.kind.start
	}
	return r.visits[at-1].node
}

// find returns the position of an order, or -1.
func (r *contents) find(order int32) int {
	for i := range r.visits {
		if r.visits[i].node == order {
			return i
		}
	}
	return -1
}

// delivery is how far an order is served.
type delivery struct {
	routes  []*route
	missing int64
	// price is the cost of each missing unit, +Inf where none may be missing.
	price  float64
	queued bool
}

// state is one plan being changed in place, by one thread. Changes pile up
// until commit keeps them or undo takes them back.
type state struct {
	*problem
	rng random

	routes     []*route
	idle       []*route // the empty routes that are not touched
	deliveries []delivery
	spare      []int // vehicles not in use, by kind
	used       int   // routes that are not empty
	// cost leaves out the penalties of queued orders, so it only rises as they are served.
	cost float64

	// completing is set while mandatory orders may be short, at a price.
	completing bool
	// repaired holds the orders that the last rebuild had to serve.
	repaired []int32
	pressure pressure
	fines    fines
	// breaches counts the routes of the committed plan that are too full or late.
	breaches int

	journal
	repair
	garage
	workbench
	// Advancing one of these clocks clears the mark of that name on every route.
	listed, seen, full uint64
	// neighbourOf marks the neighbours of an order, where the problem has no tables.
	neighbourOf []int32
}

func newState(p *problem) *state {
	s := &state{problem: p, deliveries: make([]delivery, len(p.nodes)), spare: make([]int, len(p.kinds))}
	const usualRoutes = 4
	links := make([]*route, usualRoutes*len(p.nodes))
	for i := range s.deliveries {
		s.deliveries[i].routes = links[usualRoutes*i:][:0:usualRoutes]
	}
	if p.from == nil {
		s.neighbourOf = make([]int32, len(p.nodes))
	}
	if p.daily {
		s.unused, s.trials = make([]day, len(p.kinds)), make([]trial, len(p.in.VehicleTypes))
		for i := range s.unused {
			s.unused[i].kind = &p.kinds[i]
		}
	}
	return s
}

// owed returns the penalty for what an order is missing.
func (d *delivery) owed() float64 {
	if d.missing == 0 {
		return 0
	}
	return d.price * float64(d.missing)
}
