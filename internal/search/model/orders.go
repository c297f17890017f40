package model

import (
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/search/segment"
	"github.com/splitroute/splitroute/vrp"
)

// Node is a terminal or an order: a customer's demand, or one piece of it.
type Node struct {
	// Hours runs from the start of the first window to the end of the last.
	Hours vrp.Window
	// Service is spent at each stop, and Unloading for each unit.
	Service, Unloading float64
	Demand             int64
	Least              int64 // the smallest delivery
	MaxVisits          int
	// Site is an index into the problem's Sites, or -1 for a terminal.
	Site     int32
	location int32
	weights  segment.Weights
	// admitted says which vehicle types have the skills.
	admitted []bool
	*Terms
}

// nowhere is the node at which open routes end. Getting there is free.
const nowhere = 0

var always = vrp.Window{End: math.Inf(1)}

// Terms are what the pieces of one customer have in common.
type Terms struct {
	// Penalty is the cost of each unit left undelivered, +Inf if none may be.
	Penalty float64
	Release float64
	// windows is nil unless there are several.
	windows []vrp.Window
}

// MayBeLeft reports whether the order is optional.
func (t *Terms) MayBeLeft() bool { return t.Penalty <= math.MaxFloat64 }

// Weights returns what a unit of an order has of each measure.
func (p *Problem) Weights(order int32) segment.Weights {
	if p.Measures == 0 {
		return nil
	}
	return p.Nodes[order].weights
}

// Admits reports whether a kind of vehicle has the skills for an order.
func (p *Problem) Admits(k *Kind, order int32) bool {
	return !p.Skilled || p.Nodes[order].admitted[k.Type]
}

// LimitedMeasures returns the names that some order has and some vehicle limits.
func LimitedMeasures(in *vrp.Instance) []string {
	limited, found := map[string]bool{}, map[string]bool{}
	for i := range in.VehicleTypes {
		for name := range in.VehicleTypes[i].LoadLimits {
			limited[name] = true
		}
	}
	for i := range in.Customers {
		for name, load := range in.Customers[i].Loads {
			if limited[name] && load > 0 {
				found[name] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

// readCustomers returns a node without demand for each customer.
func (p *Problem) readCustomers(measures []string) []Node {
	in, unit := p.Instance, p.Instance.Amount(1)
	nodes, terms, bySkills := make([]Node, len(in.Customers)), make([]Terms, len(in.Customers)), map[string][]bool{}
	for i, site := range p.readSites() {
		c, t := &in.Customers[i], &terms[i]
		nodes[i] = Node{
			Hours: c.Hours(), Service: c.ServiceTime, Unloading: c.ServiceTimePerAmount * unit,
			Least: c.LeastDelivery(), Site: site, location: int32(in.Location(i)), Terms: t,
		}
		t.Penalty, t.Release = in.Penalty(i)*unit, c.ReleaseTime
		for _, name := range measures {
			nodes[i].weights = append(nodes[i].weights, c.Loads[name]/float64(max(c.Demand, 1)))
		}
		if len(c.Windows) > 1 {
			t.windows = c.Windows
		}
		skills := strings.Join(c.Skills, "\x00") + strings.Repeat("\x00", len(c.Skills))
		if bySkills[skills] == nil {
			bySkills[skills] = typesWith(in, c.Skills)
			p.Skilled = p.Skilled || slices.Contains(bySkills[skills], false)
		}
		nodes[i].admitted, p.lastRelease = bySkills[skills], max(p.lastRelease, t.Release)
	}
	return nodes
}

func typesWith(in *vrp.Instance, skills []string) []bool {
	able := make([]bool, len(in.VehicleTypes))
	for i := range able {
		has := in.VehicleTypes[i].Skills
		able[i] = !slices.ContainsFunc(skills, func(skill string) bool { return !slices.Contains(has, skill) })
	}
	return able
}

// addOrders adds what the locked trips leave to be delivered.
func (p *Problem) addOrders(customers []Node, pieces [][]int64) {
	demands := p.Instance.OpenDemands()
	for _, customer := range p.customersInTurn() {
		open := demands[customer]
		n, parts := customers[customer], []int64{open}
		if pieces != nil {
			parts = pieces[customer]
		}
		// A rule makes pieces that break the customer's own limits only of an order
		// that no plan can deliver in full.
		for i, quantity := range parts {
			if quantity >= n.Least && i < p.Sites[n.Site].MaxStops {
				p.addOrder(n, quantity)
				open -= quantity
			}
		}
		if open > 0 && n.MayBeLeft() {
			p.Sunk += n.Penalty * float64(open)
		} else if open > 0 {
			p.Refused = append(p.Refused, vrp.Shortfall{Customer: int(customer), Quantity: open})
		}
	}
}

// customersInTurn lists the customers. Where they are many, near ones follow each other,
// so that what a move reads lies close together in memory.
func (p *Problem) customersInTurn() []int32 {
	in := p.Instance
	points, customers := make([]point, len(in.Customers)), make([]int32, len(in.Customers))
	for i := range points {
		points[i] = point{int32(i), coordinates(in, in.Location(i))}
	}
	if len(points) > maxTabulated {
		newKDTree(context.Background(), points)
	}
	for i := range points {
		customers[i] = points[i].order
	}
	return customers
}

func (p *Problem) addOrder(n Node, demand int64) {
	site := &p.Sites[n.Site]
	n.Demand, n.weights = demand, slices.Clone(n.weights)
	if p.Pieces {
		n.Least = demand
	}
	n.MaxVisits = int(min(demand/n.Least, int64(site.MaxStops)))
	site.add(int32(len(p.Nodes)), n.MaxVisits)
	p.Nodes = append(p.Nodes, n)
	p.Clustered = p.Clustered || len(site.Orders) > 1
	p.Rationed = p.Rationed || site.Rationed
	p.Optional = p.Optional || n.MayBeLeft()
}
