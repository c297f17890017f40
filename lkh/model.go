package lkh

import (
	"cmp"
	"math"

	"github.com/splitroute/splitroute/internal/plain"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// depot stands for the depot wherever a customer's index could be.
const depot = -1

// model is an instance as LKH-3 sees it: one vehicle type, which leaves one depot
// at a set time and must finish by a deadline.
type model struct {
	// original judges every route and plan, and in is the instance of plain.
	original, in        *vrp.Instance
	plain               *plain.Problem
	kind                *vrp.VehicleType
	kindIndex           int
	timed               bool
	speed               float64
	departure, deadline float64
	// vast, if not zero, is a cost above which an arc stands for no road.
	vast float64
}

func newModel(original *vrp.Instance) *model {
	restated := plain.Restate(original)
	in := restated.Instance
	m := &model{original: original, in: in, plain: restated, kind: restated.Vehicle(), kindIndex: restated.Kind, speed: cmp.Or(in.Speed, 1)}
	home := &in.Depots[m.kind.Depot]
	m.departure, m.deadline = home.Hours().Start+home.ServiceTime, home.Hours().End
	unloading := home.ServiceTime
	if m.kind.OpenRoute {
		m.deadline, unloading = math.Inf(1), 0
	}
	if m.kind.MaxDuration != nil {
		m.deadline = min(m.deadline, home.Hours().Start+*m.kind.MaxDuration-unloading)
	}
	m.timed = !math.IsInf(m.deadline, 1)
	for i := range in.Customers {
		m.timed = m.timed || !math.IsInf(in.Customers[i].Hours().End, 1)
	}
	return m
}

// cost is that of the arc between two customers, either of which may be the depot.
func (m *model) cost(from, to int) float64 {
	if from == to || to == depot && m.kind.OpenRoute {
		return 0
	}
	return m.in.Cost(m.location(from), m.location(to))
}

func (m *model) location(customer int) int {
	if customer == depot {
		return m.kind.Depot
	}
	return m.in.Location(customer)
}

// apart is how far two customers are from each other, the shorter way round.
func (m *model) apart(a, b int) float64 {
	if m.in.Costs == nil {
		return m.cost(a, b)
	}
	return min(m.cost(a, b), m.cost(b, a))
}

// leg is the time from the start of service at one stop to the arrival at the
// next. Stops in a row at one customer share one service.
func (m *model) leg(from, to int) float64 {
	if from == to {
		return 0
	}
	return m.service(from) + m.cost(from, to)/m.speed
}

func (m *model) service(customer int) float64 {
	if customer == depot {
		return 0
	}
	return m.in.Customers[customer].ServiceTime
}

func (m *model) hours(customer int) vrp.Window {
	if customer == depot {
		return vrp.Window{Start: m.departure, End: m.deadline}
	}
	return m.in.Customers[customer].Hours()
}

// route is one vehicle's visits, priced. It is never changed once made.
type route struct {
	visits []vrp.Visit
	load   int64
	cost   float64
	// broken routes break a rule, and have no cost. A plan holds them only until
	// LKH-3 has found another way to their customers.
	broken bool
}

// newRoute merges and prices one or more stops.
func (m *model) newRoute(stops []vrp.Visit) *route {
	merged := split.Merge(m.original, []vrp.Route{{VehicleType: m.kindIndex, Visits: stops}})[0]
	r := &route{visits: merged.Visits, load: loadOf(stops)}
	if schedule, err := vrp.EvaluateRoute(m.original, merged); err != nil {
		r.broken = true
	} else {
		r.cost = schedule.Distance + m.kind.FixedCost
	}
	return r
}

func (m *model) newRoutes(trips [][]vrp.Visit) []*route {
	routes := make([]*route, len(trips))
	for i, stops := range trips {
		routes[i] = m.newRoute(stops)
	}
	return routes
}

// tally returns the number of broken routes, and the cost of the others.
func tally(routes []*route) (broken int, cost float64) {
	for _, r := range routes {
		if cost += r.cost; r.broken {
			broken++
		}
	}
	return broken, cost
}

func loadOf(stops []vrp.Visit) (load int64) {
	for _, stop := range stops {
		load += stop.Quantity
	}
	return load
}

// fewestLoads is the number of vehicles that a positive amount fills.
func (m *model) fewestLoads(amount int64) int64 { return (amount-1)/m.kind.Capacity + 1 }
