package search

import (
	"math"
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
	// refused is demand that is in no order, because it cannot be delivered.
	refused []vrp.Shortfall
	rules
	metric
	// near lists, for each order, the orders around it, nearest first.
	near [][]int32
	// scale is the usual distance between near orders, the unit of temperature.
	scale float64
}

// node is a terminal or an order: a customer's demand, or one piece of it.
type node struct {
	demand    int64
	least     int64 // the smallest delivery
	maxVisits int
	location  int
	service   float64
	hours     span
}

// nowhere is the location at which open routes end. Getting there is free.
const nowhere = -1

// kind is a vehicle type.
type kind struct {
	index       int // in the problem's kinds and the instance's vehicle types
	capacity    int64
	count       int
	fixed       float64
	maxDuration float64
	start, end  int32
}

// rules says which constraints a problem has, so that the search pays only for those.
type rules struct {
	timed    bool // time can rule out a route
	sparse   bool // some arcs cannot be driven
	optional bool // demand may be left undelivered
	pieces   bool // orders are pieces, several of them at one place
	// penalty is the cost of each unit left undelivered, +Inf unless optional.
	penalty     float64
	maxCapacity int64
	maxFixed    float64
	// capacityBits is the logarithm of maxCapacity, to shift by and not divide.
	capacityBits uint8
}

func newProblem(in *vrp.Instance, pieces [][]int64) *problem {
	p := &problem{in: in, rules: rules{timed: in.Timed(), pieces: pieces != nil, penalty: math.Inf(1), maxCapacity: in.MaxCapacity()}}
	if in.UnservedPenalty != nil {
		p.optional, p.penalty = true, *in.UnservedPenalty*in.Amount(1)
	}
	p.capacityBits = uint8(bits.Len64(uint64(p.maxCapacity) >> 1))
	p.addFleet()
	p.first = int32(len(p.nodes))
	for i := range in.Customers {
		switch c := &in.Customers[i]; {
		case pieces != nil:
			p.addPieces(i, pieces[i])
		case c.Demand > 0:
			p.addOrder(i, c.Demand, c.LeastDelivery())
		}
	}
	p.surveyArcs()
	return p
}

func (p *problem) addFleet() {
	p.nodes = append(p.nodes, node{location: nowhere, hours: span{latest: math.Inf(1)}})
	terminals := map[int]int32{}
	for i := range p.in.VehicleTypes {
		t := &p.in.VehicleTypes[i]
		if _, known := terminals[t.Depot]; !known {
			terminals[t.Depot] = int32(len(p.nodes))
			p.nodes = append(p.nodes, p.nodeAt(t.Depot))
		}
		k := kind{index: i, capacity: t.Capacity, count: t.Available(), fixed: t.FixedCost, maxDuration: math.Inf(1), start: terminals[t.Depot]}
		if t.MaxDuration != nil {
			k.maxDuration = *t.MaxDuration
		}
		if !t.OpenRoute {
			// Service is counted on the arc that leaves a place, and none leaves the end.
			k.end, k.maxDuration = k.start, k.maxDuration-p.nodes[k.start].service
		}
		p.kinds, p.maxFixed = append(p.kinds, k), max(p.maxFixed, k.fixed)
	}
}

// addPieces leaves out the pieces that could break the customer's own rules. A rule
// makes such pieces only of an order that no plan can deliver in full.
func (p *problem) addPieces(customer int, pieces []int64) {
	c, refused := &p.in.Customers[customer], int64(0)
	for i, quantity := range pieces {
		if quantity < c.LeastDelivery() || c.MaxVisits > 0 && i >= c.MaxVisits {
			refused += quantity
		} else {
			p.addOrder(customer, quantity, quantity)
		}
	}
	if refused > 0 {
		p.refused = append(p.refused, vrp.Shortfall{Customer: customer, Quantity: refused})
	}
}

func (p *problem) addOrder(customer int, demand, least int64) {
	n := p.nodeAt(p.in.Location(customer))
	n.demand, n.least, n.maxVisits = demand, least, int(min(demand/least, math.MaxInt32))
	if limit := p.in.Customers[customer].MaxVisits; limit > 0 {
		n.maxVisits = min(n.maxVisits, limit)
	}
	p.nodes = append(p.nodes, n)
}

func (p *problem) nodeAt(location int) node {
	site := p.in.Site(location)
	hours := site.Hours()
	return node{location: location, service: site.ServiceTime, hours: span{earliest: hours.Start, latest: hours.End}}
}

// size returns the number of orders.
func (p *problem) size() int { return len(p.nodes) - int(p.first) }

// customer returns the instance's index for an order.
func (p *problem) customer(order int32) int { return p.nodes[order].location - len(p.in.Depots) }

func (p *problem) mixedFleet() bool { return len(p.kinds) > 1 }
