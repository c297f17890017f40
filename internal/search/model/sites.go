package model

import "math"

// Site is an address. Visits to its orders in a row are one stop.
type Site struct {
	Orders []int32
	// MaxStops is what the locked trips leave of its limit, or NoLimit.
	MaxStops int
	// Rationed says that the orders' own limits would allow more stops than that.
	Rationed      bool
	possibleStops int64
}

// NoLimit is a count that nothing reaches, and to which counts can still be added.
const NoLimit = math.MaxInt32

// limitOf reads a limit for which zero means none.
func limitOf(count int) int {
	if count == 0 {
		return NoLimit
	}
	return min(count, NoLimit)
}

// readSites adds the sites, and returns that of each customer.
func (p *Problem) readSites() []int32 {
	in := p.Instance
	of, byAddress := make([]int32, len(in.Customers)), map[string]int32{}
	for i := range in.Customers {
		c := &in.Customers[i]
		site, known := byAddress[c.Address]
		if !known {
			site, p.Sites = int32(len(p.Sites)), append(p.Sites, Site{MaxStops: limitOf(c.MaxVisits)})
		}
		if of[i] = site; c.Address != "" {
			byAddress[c.Address] = site
		}
	}
	for _, locked := range in.LockedRoutes {
		address := ""
		for _, v := range locked.Visits {
			next := in.Customers[v.Customer].Address
			if site := &p.Sites[of[v.Customer]]; site.MaxStops != NoLimit && (next == "" || next != address) {
				site.MaxStops--
			}
			address = next
		}
	}
	return of
}

func (s *Site) add(order int32, maxVisits int) {
	s.Orders, s.possibleStops = append(s.Orders, order), s.possibleStops+int64(maxVisits)
	s.Rationed = s.MaxStops != NoLimit && s.possibleStops > int64(s.MaxStops)
}

// SiteOf returns the site of an order.
func (p *Problem) SiteOf(order int32) *Site { return &p.Sites[p.Nodes[order].Site] }

// OneStop reports whether a visit to b straight after a is part of the same stop.
func (p *Problem) OneStop(a, b int32) bool {
	return p.Clustered && a >= p.First && p.Nodes[a].Site == p.Nodes[b].Site
}

// OneVisit reports whether b straight after a is the next piece of the same visit.
func (p *Problem) OneVisit(a, b int32) bool {
	return p.Pieces && p.Nodes[a].location == p.Nodes[b].location
}

// StopsAdded returns how many more stops a route has with an order between two nodes.
func (p *Problem) StopsAdded(previous, order, next int32) int {
	switch {
	case p.OneStop(previous, order) || p.OneStop(order, next):
		return 0
	case p.OneStop(previous, next):
		return 2
	}
	return 1
}
