package search

import (
	"math"

	"github.com/splitroute/splitroute/vrp"
)

// site is an address. Visits to its orders in a row are one stop.
type site struct {
	orders []int32
	// maxStops is what the locked trips leave of its limit, or noLimit.
	maxStops int
	// possibleStops is how many its orders' own limits would allow.
	possibleStops int64
}

// noLimit is a count that nothing reaches, and to which counts can still be added.
const noLimit = math.MaxInt32

// readSites returns the site of each customer.
func readSites(in *vrp.Instance) []*site {
	own, of, byAddress := make([]site, len(in.Customers)), make([]*site, len(in.Customers)), map[string]*site{}
	for i := range in.Customers {
		c := &in.Customers[i]
		of[i] = byAddress[c.Address]
		if of[i] != nil {
			continue
		}
		of[i], own[i].maxStops = &own[i], limitOf(c.MaxVisits)
		if c.Address != "" {
			byAddress[c.Address] = of[i]
		}
	}
	for _, locked := range in.LockedRoutes {
		address := ""
		for _, v := range locked.Visits {
			next := in.Customers[v.Customer].Address
			if at := of[v.Customer]; at.maxStops != noLimit && (next == "" || next != address) {
				at.maxStops--
			}
			address = next
		}
	}
	return of
}

// limitOf reads a limit for which zero means none.
func limitOf(count int) int {
	if count == 0 {
		return noLimit
	}
	return min(count, noLimit)
}

func (t *site) add(order int32, maxVisits int) {
	t.orders, t.possibleStops = append(t.orders, order), t.possibleStops+int64(maxVisits)
}

// rationed reports whether the orders have to share the site's stops.
func (t *site) rationed() bool { return t.maxStops != noLimit && t.possibleStops > int64(t.maxStops) }

// oneStop reports whether a visit to b straight after a is part of the same stop.
func (p *problem) oneStop(a, b int32) bool {
	return p.clustered && a >= p.first && p.nodes[a].site == p.nodes[b].site
}

// stopsAdded returns how many more stops a route has with an order between two nodes.
func (p *problem) stopsAdded(previous, order, next int32) int {
	switch {
	case p.oneStop(previous, order) || p.oneStop(order, next):
		return 0
	case p.oneStop(previous, next):
		return 2
	}
	return 1
}

// spareStops returns how many more stops an order's site accepts.
func (s *state) spareStops(order int32) int {
	at := s.nodes[order].site
	if !s.rationed || !at.rationed() {
		return noLimit
	}
	spare := at.maxStops
	for _, mate := range at.orders {
		for _, r := range s.deliveries[mate].routes {
			if !s.oneStop(r.previous(r.find(mate)), mate) {
				spare--
			}
		}
	}
	return spare
}

// withdrawSites takes out all that goes to the rationed sites of the queued
// orders. Otherwise what stays would tie each stop to its route.
func (s *state) withdrawSites() {
	for _, q := range s.queue {
		if at := s.nodes[q.order].site; at.rationed() {
			for _, mate := range at.orders {
				s.withdraw(mate)
			}
		}
	}
}
