package search

import (
	"math"
	"testing"

	"github.com/splitroute/splitroute/vrp"
)

func customerAt(x, y float64, demand int64) vrp.Customer {
	return vrp.Customer{Site: vrp.Site{X: x, Y: y}, Demand: demand}
}

// servedFrom serves what some tours leave short, with every handover allowed.
func servedFrom(t *testing.T, s *state, tours ...[]visit) {
	t.Helper()
	var p plan
	for _, stops := range tours {
		p.tours = append(p.tours, tour{stops: stops})
	}
	s.load(p.tours, true)
	for _, r := range s.routes {
		if !r.empty() {
			s.cost += r.length()
		}
	}
	s.full++
	s.limit, s.handing, s.replacing = math.MaxFloat32, true, true
	for _, q := range s.queue {
		s.serve(q.order)
	}
	s.commit()
	audit(t, s)
}

func TestAnOrderTwoLinksAwayStandsIn(t *testing.T) {
	// Only the last route has room, and it passes c but is far from a.
	in := &vrp.Instance{
		Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: 10}},
		Customers: []vrp.Customer{customerAt(100, 0, 8), customerAt(100, 50, 8), customerAt(50, 100, 6), customerAt(51, 102, 8)},
	}
	s := started(in, true)
	a, b, c, d := s.first, s.first+1, s.first+2, s.first+3
	servedFrom(t, s,
		[]visit{{node: a, quantity: 6}, {node: b, quantity: 4}},
		[]visit{{node: b, quantity: 4}, {node: c, quantity: 6}},
		[]visit{{node: d, quantity: 8}},
	)
	if visits := [...]int{len(s.deliveries[a].routes), len(s.deliveries[c].routes), s.used}; visits != [...]int{1, 2, 3} {
		t.Errorf("a and c have %v visits on %d routes, want 1 and 2 on 3", visits[:2], visits[2])
	}
}

func TestAnOrderTakesTheTimeOfANeighbour(t *testing.T) {
	// The windows let no vehicle serve both a and b, and only b can be reached after c.
	in := &vrp.Instance{
		Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: 10}},
		Customers: []vrp.Customer{customerAt(100, 0, 1), customerAt(100, 20, 1), customerAt(90, 20, 1)},
	}
	in.Customers[0].Windows = []vrp.Window{{Start: 100, End: 101}}
	in.Customers[1].Windows = []vrp.Window{{Start: 102, End: 105}}
	in.Customers[2].Windows = []vrp.Window{{Start: 92, End: 94}}
	s := started(in, true)
	a, b, c := s.first, s.first+1, s.first+2
	servedFrom(t, s, []visit{{node: b, quantity: 1}}, []visit{{node: c, quantity: 1}})
	if s.used != 2 || s.deliveries[b].routes[0] != s.deliveries[c].routes[0] || len(s.deliveries[a].routes[0].stops()) != 1 {
		t.Errorf("%d routes, and b is with %v; want a alone and b after c", s.used, s.deliveries[b].routes[0].stops())
	}
}
