package search

// An order served by two routes links them: load can move from one to the other
// at no cost. So a full route has room whenever a chain of links leads to a route
// that has.

// room returns how much more of an order the route could take, up to want.
func (s *state) room(r *route, order int32, want int64) int64 {
	if s.daily {
		return s.planTransfers(r, order, want)
	}
	if r.free >= want || r.parts == 0 {
		return min(r.free, want)
	}
	s.seen++
	room := s.probe(r, order, want, maxChain)
	if room < want {
		r.probed, r.mostRoom = s.full, room
	}
	if room == 0 {
		r.full = s.full
	}
	return room
}

// lacksRoom reports whether a route is sure to have no room for the least of a need.
func (s *state) lacksRoom(r *route, need *demand) bool {
	switch {
	case r.free >= need.floor:
		return false
	case r.parts == 0 || r.full == s.full:
		return true
	case s.daily:
		return false
	case r.probed == s.full && r.mostRoom < need.floor:
		return true
	}
	// Few routes have room for a whole amount, and many stand-ins ask about the same ones.
	return need.floor == need.want && s.room(r, need.order, need.want) < need.floor
}

func (s *state) probe(r *route, order int32, want int64, depth int) int64 {
	r.seen = s.seen
	room := r.free
	for i, parts := 0, r.parts; parts > 0; i++ {
		v := &r.visits[i]
		if !v.part {
			continue
		}
		parts--
		if v.node == order {
			continue
		}
		movable := s.movable(v)
		for _, other := range s.deliveries[v.node].routes {
			if other.seen == s.seen || other.full == s.full || movable == 0 {
				continue
			}
			other.seen = s.seen
			moved := min(movable, want-room)
			if other.free < moved && depth > 1 && other.parts > 1 {
				moved = s.probe(other, order, moved, depth-1)
			} else {
				moved = min(moved, other.free)
			}
			movable, room = movable-moved, room+moved
			if room == want {
				return want
			}
		}
	}
	return room
}

// movable returns how much of a visit other routes may take over: all of it,
// unless that could leave a delivery too small.
func (s *state) movable(v *visit) int64 {
	if least := s.nodes[v.node].least; least > 1 {
		return v.quantity - least
	}
	return v.quantity
}

// makeRoom moves load off the route along the chains that room follows, and
// returns the room that it then has, up to want.
func (s *state) makeRoom(r *route, order int32, want int64) int64 {
	if s.daily {
		return s.makeTransfers(r, order, want)
	}
	if r.free < want && r.parts > 0 && r.full != s.full {
		s.seen++
		s.shed(r, order, want, maxChain)
	}
	return min(r.free, want)
}

func (s *state) shed(r *route, order int32, want int64, depth int) {
	r.seen = s.seen
	for at := 0; at < len(r.visits) && r.free < want; at++ {
		if v := &r.visits[at]; !v.part || v.node == order {
			continue
		}
		shared := r.visits[at].node
		d := &s.deliveries[shared]
		for i := 0; i < len(d.routes) && r.free < want; i++ {
			other, v := d.routes[i], &r.visits[at]
			if other.seen == s.seen || other.full == s.full {
				continue
			}
			moved := min(s.movable(v), want-r.free)
			other.seen = s.seen
			if other.free < moved && depth > 1 && other.parts > 1 {
				s.shed(other, order, moved, depth-1)
			}
			there := other.find(shared)
			moved = min(moved, other.free)
			if moved == 0 || there < 0 {
				continue
			}
			emptied := moved == v.quantity
			s.adjust(other, there, moved)
			s.adjust(r, at, -moved)
			if emptied {
				at--
				break
			}
		}
	}
}
