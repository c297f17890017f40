package search

import (
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/vrp"
)

// node is a terminal or an order: a customer's demand, or one piece of it.
type node struct {
	demand    int64
	least     int64 // the smallest delivery
	maxVisits int
	location  int
	service   float64
	// hours runs from the start of the first window to the end of the last.
	hours span
	*terms
}

// nowhere is the location at which open routes end. Getting there is free.
const nowhere = -1

// terms are what the pieces of one customer have in common. Amounts are by the unit.
type terms struct {
	// penalty is the cost of what is left undelivered, +Inf if none may be.
	penalty   float64
	unloading float64
	release   float64
	weights   []float64 // by measure
	// site is nil for a terminal.
	site *site
	// windows is nil unless there are several.
	windows []vrp.Window
	// admitted says which vehicle types have the skills.
	admitted []bool
}

var terminalTerms terms

func (t *terms) mayBeLeft() bool { return t.penalty <= math.MaxFloat64 }

// readTerms returns the terms of each customer.
func (p *problem) readTerms() []terms {
	in, unit := p.in, p.in.Amount(1)
	all, sites, bySkills := make([]terms, len(in.Customers)), readSites(in), map[string][]bool{}
	for i := range in.Customers {
		c, t := &in.Customers[i], &all[i]
		*t = terms{penalty: in.Penalty(i) * unit, unloading: c.ServiceTimePerAmount * unit, release: c.ReleaseTime, site: sites[i]}
		for _, name := range p.measures {
			t.weights = append(t.weights, c.Loads[name]/float64(max(c.Demand, 1)))
		}
		if len(c.Windows) > 1 {
			t.windows = c.Windows
		}
		skills := strings.Join(c.Skills, "\x00") + strings.Repeat("\x00", len(c.Skills))
		if bySkills[skills] == nil {
			bySkills[skills] = typesWith(in, c.Skills)
			p.skilled = p.skilled || slices.Contains(bySkills[skills], false)
		}
		t.admitted = bySkills[skills]
		p.handling = p.handling || t.unloading > 0
	}
	return all
}

func typesWith(in *vrp.Instance, skills []string) []bool {
	able := make([]bool, len(in.VehicleTypes))
	for i := range able {
		has := in.VehicleTypes[i].Skills
		able[i] = !slices.ContainsFunc(skills, func(skill string) bool { return !slices.Contains(has, skill) })
	}
	return able
}

// admits reports whether a kind of vehicle has the skills for an order.
func (p *problem) admits(k *kind, order int32) bool {
	return !p.skilled || p.nodes[order].admitted[k.vehicleType]
}

// addOrders adds what the locked trips leave to be delivered.
func (p *problem) addOrders(all []terms, pieces [][]int64) {
	for customer, open := range p.in.OpenDemands() {
		n := p.customerNode(customer, &all[customer])
		n.least = p.in.Customers[customer].LeastDelivery()
		parts := []int64{open}
		if pieces != nil {
			parts = pieces[customer]
		}
		// A rule makes pieces that break the customer's own limits only of an order
		// that no plan can deliver in full.
		for i, quantity := range parts {
			if quantity >= n.least && i < n.site.maxStops {
				p.addOrder(n, quantity)
				open -= quantity
			}
		}
		if open > 0 && n.mayBeLeft() {
			p.sunk += n.penalty * float64(open)
		} else if open > 0 {
			p.refused = append(p.refused, vrp.Shortfall{Customer: customer, Quantity: open})
		}
	}
}

func (p *problem) addOrder(n node, demand int64) {
	n.demand = demand
	if p.pieces {
		n.least = demand
	}
	n.maxVisits = int(min(demand/n.least, int64(n.site.maxStops)))
	n.site.add(int32(len(p.nodes)), n.maxVisits)
	p.nodes = append(p.nodes, n)
	p.clustered = p.clustered || len(n.site.orders) > 1
	p.rationed = p.rationed || n.site.rationed()
	p.optional, p.mandatory = p.optional || n.mayBeLeft(), p.mandatory || !n.mayBeLeft()
}

func (p *problem) customerNode(customer int, t *terms) node {
	c := &p.in.Customers[customer]
	return node{location: p.in.Location(customer), service: c.ServiceTime, hours: spanOf(c.Hours()), terms: t}
}
