package plan

import (
	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/segment"
)

// An order that two routes serve links them: load can move from one to the other
// without any driving. So a full route has room whenever a chain of links leads to a
// route that has. Each step is sized by what it frees of every limit, and by what the
// receiving route has the room and the time for.

type flow struct {
	// Advancing epoch forgets the room of every route, and chain which ones were passed.
	epoch, chain uint64
	transfers    []transfer
	// loads holds those of the routes on a chain, by the links still to go.
	loads [MaxChain + 1]segment.Load
}

// transfer moves part of a shared order from one route to another.
type transfer struct {
	from, to *Route
	order    int32
	quantity int64
}

// ForgetRoom must follow any change that may give a full route room, before the
// evaluator is asked again.
func (s *State) ForgetRoom() { s.epoch++ }

// mayHaveRoom is false if a route is sure to have no room for the least of a need.
func (s *State) mayHaveRoom(r *Route, need *Need) bool {
	switch {
	case r.Free() >= need.Floor && s.Holds(r, need.Order) >= need.Floor:
		return true
	case r.Parts == 0 || r.probed == s.epoch && r.mostRoom < need.Floor:
		return false
	}
	// Few routes have room for a whole amount, and many stand-ins ask about the same ones.
	return need.Floor < need.Want || s.Measures > 0 && s.Prices.Overload == 0 || s.Room(r, need.Order, need.Want) >= need.Floor
}

func (s *State) isFull(r *Route) bool { return r.probed == s.epoch && r.mostRoom == 0 }

// Room returns how much more of an order a route could take, up to want.
func (s *State) Room(r *Route, order int32, want int64) int64 {
	s.transfers = s.transfers[:0]
	if room := s.Holds(r, order); room >= want || r.Parts == 0 || s.isFull(r) {
		return min(room, want)
	}
	s.chain++
	links := MaxChain
	if s.Measures > 0 {
		links = maxWeighedChain
	}
	room := s.relieve(r, order, want, links)
	// A limit on a weight says little about the room for other orders.
	if room < want && (s.Measures == 0 || s.loads[links].Units+room >= r.Kind.Capacity.Units) {
		r.probed, r.mostRoom = s.epoch, room
	}
	return room
}

// relieve lists the transfers that make room on a route for an order, and returns that room.
func (s *State) relieve(r *Route, order int32, want int64, links int) int64 {
	r.onChain = s.chain
	// The whole load is followed only where units do not say all, as it is slow to copy.
	room, load, limit := r.Free(), &s.loads[links], &r.Kind.Capacity
	if s.Measures > 0 {
		*load, room = r.Load, s.Holds(r, order)
	}
	for i, parts := 0, r.Parts; parts > 0; i++ {
		v := &r.Visits[i]
		if !v.Part {
			continue
		}
		if parts--; v.Node == order {
			continue
		}
		left := v.Quantity
		for _, other := range s.Deliveries[v.Node].Routes {
			if other.onChain == s.chain || s.isFull(other) || other.Parts < 2 && other.Free() <= 0 {
				continue
			}
			moved := want - room
			if s.Measures > 0 {
				moved = load.InTheWay(limit, s.Weights(order), want, s.Weights(v.Node))
			}
			if moved = min(moved, s.Movable(v)-(v.Quantity-left)); moved <= 0 {
				break
			}
			if moved = s.receive(other, v.Node, moved, links); moved <= 0 {
				continue
			}
			s.transfers, left, room = append(s.transfers, transfer{r, other, v.Node, moved}), left-moved, room+moved
			if s.Measures > 0 {
				load.Add(s.Weights(v.Node), -moved)
				room = load.Room(limit, s.Weights(order))
			}
			if room >= want {
				return want
			}
		}
	}
	return max(room, 0)
}

// receive returns how much more of a shared order a route could take, up to offered.
func (s *State) receive(r *Route, order int32, offered int64, links int) int64 {
	r.onChain = s.chain
	room := s.Holds(r, order)
	if room < offered && links > 1 && r.Parts > 1 {
		room = s.relieve(r, order, offered, links-1)
	}
	if offered = min(offered, room); s.Handling {
		return s.timeFor(r, order, offered, false)
	}
	return offered
}

// Movable returns how much of a visit other routes may take over: all of it, unless that
// could leave a delivery too small.
func (s *State) Movable(v *model.Visit) int64 {
	if least := s.Nodes[v.Node].Least; least > 1 {
		return v.Quantity - least
	}
	return v.Quantity
}

// MakeRoom makes the room that [State.Room] finds, and returns what the route then has, up to want.
func (s *State) MakeRoom(r *Route, order int32, want int64) int64 {
	s.Room(r, order, want)
	for _, t := range s.transfers {
		moved := min(t.quantity, s.Holds(t.to, t.order))
		if s.Handling { // an earlier transfer may have used up time in the same day
			moved = s.timeFor(t.to, t.order, moved, true)
		}
		if moved > 0 {
			s.Adjust(t.to, t.to.Find(t.order), moved)
			s.Adjust(t.from, t.from.Find(t.order), -moved)
		}
	}
	return min(s.Holds(r, order), want)
}
