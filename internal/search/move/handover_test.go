package move

import (
	"testing"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/vrp"
)

func customerAt(x, y float64, demand int64) vrp.Customer {
	return vrp.Customer{Site: vrp.Site{X: x, Y: y}, Demand: demand}
}

// onRoutesAndDays runs a test for plain vehicles that hold 10, and for such with a shift and a load limit.
func onRoutesAndDays(t *testing.T, customers []vrp.Customer, test func(t *testing.T, m *Mover)) {
	in := &vrp.Instance{Depots: []vrp.Site{{}}, VehicleTypes: []vrp.VehicleType{{Capacity: 10}}, Customers: customers}
	t.Run("routes", func(t *testing.T) { test(t, started(in)) })
	in.VehicleTypes[0].Shift, in.VehicleTypes[0].LoadLimits = &vrp.Window{End: 1000}, map[string]float64{"kg": 1000}
	for i := range customers {
		customers[i].Loads = map[string]float64{"kg": 100 * float64(customers[i].Demand)}
	}
	t.Run("days", func(t *testing.T) { test(t, started(in)) })
}

// resume loads trips, each of orders counted from 0 and their quantities in turn.
func resume(m *Mover, trips ...[]int64) {
	tours := make([]plan.Tour, len(trips))
	for i, trip := range trips {
		for ; len(trip) > 0; trip = trip[2:] {
			tours[i].Stops = append(tours[i].Stops, model.Visit{Node: m.First + int32(trip[0]), Quantity: trip[1]})
		}
	}
	m.Resume(tours)
	m.ForgetRoom()
}

// serveFirst serves the first order, with every handover allowed.
func serveFirst(t *testing.T, m *Mover) {
	t.Helper()
	m.Deliveries[m.First].Price = 0
	m.Enqueue(m.First)
	m.Thorough, m.limit, m.handing, m.replacing = true, anything, true, true
	m.serve(m.First)
	m.Commit()
	audit(t, m)
}

func TestFlowMakesRoomAlongAChain(t *testing.T) {
	customers := []vrp.Customer{customerAt(1, 0, 7), customerAt(2, 0, 8), customerAt(3, 0, 9), customerAt(4, 0, 2)}
	onRoutesAndDays(t, customers, func(t *testing.T, m *Mover) {
		resume(m, []int64{0, 7, 1, 3}, []int64{1, 5, 2, 5}, []int64{2, 4, 3, 2})
		first, last := m.Routes[0], m.Routes[2]
		if room := m.Room(first, m.First, 10); room != 3 {
			t.Errorf("the room is %d, want all 3 that the route brings to the shared order", room)
		}
		if room := m.MakeRoom(first, m.First, 10); room != 3 || len(first.Stops()) != 1 || last.Free() != 1 {
			t.Errorf("made room for %d, leaving %v and %v", room, first.Stops(), last.Stops())
		}
	})
}

func TestAnOrderTwoLinksAwayStandsIn(t *testing.T) {
	// Only the last route has room, and it passes the third order but is far from the first.
	customers := []vrp.Customer{customerAt(100, 0, 8), customerAt(100, 50, 8), customerAt(50, 100, 6), customerAt(51, 102, 8)}
	onRoutesAndDays(t, customers, func(t *testing.T, m *Mover) {
		resume(m, []int64{0, 6, 1, 4}, []int64{1, 4, 2, 6}, []int64{3, 8})
		serveFirst(t, m)
		if visits := [...]int{len(m.Deliveries[m.First].Routes), len(m.Deliveries[m.First+2].Routes), m.Used}; visits != [...]int{1, 2, 3} {
			t.Errorf("the first and third orders have %v visits on %d routes, want 1 and 2 on 3", visits[:2], visits[2])
		}
	})
}

func TestAnOrderTakesTheTimeOfANeighbour(t *testing.T) {
	// The windows let no vehicle serve both a and b, and only b can be reached after c.
	customers := []vrp.Customer{customerAt(100, 0, 1), customerAt(100, 20, 1), customerAt(90, 20, 1)}
	for i, w := range []vrp.Window{{Start: 100, End: 101}, {Start: 102, End: 105}, {Start: 92, End: 94}} {
		customers[i].Windows = []vrp.Window{w}
	}
	onRoutesAndDays(t, customers, func(t *testing.T, m *Mover) {
		resume(m, []int64{1, 1}, []int64{2, 1})
		serveFirst(t, m)
		a, b, c := m.Deliveries[m.First].Routes[0], m.Deliveries[m.First+1].Routes[0], m.Deliveries[m.First+2].Routes[0]
		if m.Used != 2 || b != c || len(a.Stops()) != 1 {
			t.Errorf("%d routes, and b is on %v; want a alone and b after c", m.Used, b.Stops())
		}
	})
}
