package search

import (
	"math/bits"

	"github.com/splitroute/splitroute/vrp"
)

// problem is an instance, or a region of one, in the form that the search
// reads. It does not change once built, so threads share it.
type problem struct {
	in *vrp.Instance
	// nodes holds the terminals, where routes start and end, and from index
	// first on the orders.
	nodes []node
	first int32
	kinds []kind
	// ranking lists the kinds that have vehicles, the most economical first.
	ranking []int
	// measures names the loads that some order has and some vehicle limits.
	measures []string
	// refused is mandatory demand that is in no order, because it cannot be delivered.
	refused []vrp.Shortfall
	// sunk is what every plan costs beside its tours and orders: locked and direct
	// trips, and optional demand that is in no order.
	sunk float64
	rules
	metric
	// near lists, for each order, the orders around it, nearest first.
	near [][]int32
	// scale is the usual cost of going between near orders, the unit of temperature.
	scale float64
	tariff
}

// rules says which constraints a problem has, so that the search pays only for those.
type rules struct {
	timed     bool // time can rule out a route, or costs money
	sparse    bool // some arcs cannot be driven
	skilled   bool // some vehicles may not serve some orders
	optional  bool // some demand may be left undelivered
	mandatory bool // some may not
	pieces    bool // orders are pieces, several of them at one place
	// daily says that a route cannot be judged by its order of stops and its load
	// alone. Each then belongs to a day, which answers for it.
	daily     bool
	reloading bool // some vehicle may make several trips
	handling  bool // amounts take time
	clustered bool // some orders share a site
	rationed  bool // some sites limit the stops for their orders together

	maxCapacity int64
	maxFixed    float64
	maxRate     float64
	// minTimeRate is the lowest cost of time on any vehicle.
	minTimeRate float64
	// capacityBits is the logarithm of maxCapacity, to shift by and not divide.
	capacityBits uint8
}

func newProblem(in *vrp.Instance, pieces [][]int64) *problem {
	p := &problem{in: in, measures: limitedMeasures(in), rules: rules{timed: in.Timed(), pieces: pieces != nil}}
	terms := p.readTerms()
	p.addFleet()
	p.first = int32(len(p.nodes))
	p.addOrders(terms, pieces)
	p.daily = p.needsDays()
	p.surveyArcs()
	p.addLockedVehicles(terms)
	p.surveyFleet()
	p.capacityBits = uint8(bits.Len64(uint64(p.maxCapacity) >> 1))
	return p
}

// size returns the number of orders.
func (p *problem) size() int { return len(p.nodes) - int(p.first) }

// customer returns the instance's index for an order.
func (p *problem) customer(order int32) int { return p.nodes[order].location - len(p.in.Depots) }

func (p *problem) mixedFleet() bool { return len(p.kinds) > 1 }

// windowed reports whether time decides which orders fit together, on routes that are judged alone.
func (p *problem) windowed() bool { return p.timed && !p.daily }
