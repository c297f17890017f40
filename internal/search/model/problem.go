// Package model is an instance in the form that the search reads: its orders,
// vehicles and arcs, and the timing of given trips.
package model

import (
	"context"

	"github.com/splitroute/splitroute/vrp"
)

// Problem is an instance, or a region of one. The search does not change it, so
// threads share it.
type Problem struct {
	Instance *vrp.Instance
	// Nodes holds the terminals, where routes start and end, and from index First on
	// the orders.
	Nodes []Node
	First int32
	Sites []Site
	Kinds []Kind
	// Ranking lists the kinds that have vehicles, the most economical first.
	Ranking []*Kind
	// Measures is the number of further loads that some order has and some vehicle limits.
	Measures int
	Traits
	metric
	// Near lists, for each order, itself and the orders around it, nearest first.
	Near [][]int32
	// Scale is the usual cost of going between near orders, the unit of temperature.
	Scale float64

	// Refused is mandatory demand that is in no order, because it cannot be delivered.
	Refused []vrp.Shortfall
	// Direct holds full loads that are in no order either, as they need no search.
	Direct []vrp.Route
	// Sunk is what every plan costs beside its own trips and orders: locked and direct
	// trips, and optional demand that is in no order.
	Sunk float64
}

// Traits says what can bind in a problem, so that the search pays only for that.
type Traits struct {
	Timed    bool // time can rule out a day, or costs money
	Windowed bool // the hours of some order are narrower than the fleet's
	// Sequenced says that the cheapest place for a visit on a route, by its arcs, need
	// not be the best for time and stops.
	Sequenced bool
	Handling  bool // amounts take time
	Reloading bool // some vehicle may make several trips
	Sparse    bool // some arcs cannot be driven
	Skilled   bool // some vehicles may not serve some orders
	Optional  bool // some demand may be left undelivered
	Pieces    bool // orders are pieces, which are not divided
	Clustered bool // some orders share a site
	Rationed  bool // some sites limit the stops for their orders together

	MaxCapacity int64
	// These are over the kinds that have vehicles.
	MaxFixed, MaxPerDistance, MinPerTime float64
	// lastRelease is the latest time at which any order becomes ready to load.
	lastRelease float64
}

// New restates an instance, whose open demands may be cut into pieces. It fails only if ctx ends.
func New(ctx context.Context, in *vrp.Instance, pieces [][]int64) (*Problem, error) {
	p := &Problem{Instance: in, Traits: Traits{Timed: in.Timed(), Pieces: pieces != nil}}
	measures := LimitedMeasures(in)
	p.Measures = len(measures)
	p.addFleet(measures)
	p.First = int32(len(p.Nodes))
	customers := p.readCustomers(measures)
	p.addOrders(customers, pieces)
	p.surveyArcs()
	if err := p.addLockedVehicles(ctx, customers); err != nil {
		return nil, err
	}
	p.surveyFleet()
	p.Sequenced = p.limitsStops()
	p.surveyTime()
	if p.Size() == 0 || p.MaxCapacity == 0 {
		return p, nil
	}
	p.sendFullLoads()
	p.tabulate()
	p.rankKinds()
	p.findNeighbours(ctx)
	p.Scale = p.typicalArc() * p.ArcWorth()
	return p, ctx.Err()
}

// Size returns the number of orders.
func (p *Problem) Size() int { return len(p.Nodes) - int(p.First) }

// Orders yields every order.
func (p *Problem) Orders(yield func(int32) bool) {
	for order := p.First; int(order) < len(p.Nodes); order++ {
		if !yield(order) {
			return
		}
	}
}

// Customer returns the instance's index for an order.
func (p *Problem) Customer(order int32) int {
	return int(p.Nodes[order].location) - len(p.Instance.Depots)
}

// MixedFleet reports whether vehicles differ.
func (p *Problem) MixedFleet() bool { return len(p.Kinds) > 1 }
