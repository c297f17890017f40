package search

// Where orders weigh differently or amounts take time, a unit that leaves a trip
// does not simply make room for another unit. Load still flows along shared orders,
// but each step is sized by what it frees of every limit, and by what the
// receiving trip has the room and the time for.

// transfer moves part of a shared order from one trip to another.
type transfer struct {
	from, to *route
	order    int32
	quantity int64
}

// planTransfers lists in s.transfers what would make room on a trip for an order,
// and returns the room that it would then have, up to want.
func (s *state) planTransfers(r *route, order int32, want int64) int64 {
	s.transfers = s.transfers[:0]
	if room := s.holdsMore(r, order); room >= want || r.parts == 0 {
		return min(room, want)
	}
	s.seen++
	room := s.relieve(r, order, want, maxTransferChain)
	if len(s.transfers) == 0 && r.free == 0 {
		r.full = s.full // other orders would hardly fare better
	}
	return room
}

func (s *state) relieve(r *route, order int32, want int64, depth int) int64 {
	s.scheduleTrip(r)
	r.seen = s.seen
	s.leftAt[depth] = append(s.leftAt[depth][:0], r.left...)
	free, left, weights := r.free, s.leftAt[depth], s.nodes[order].weights
	for i := range r.stops() {
		v := &r.visits[i]
		if !v.part || v.node == order {
			continue
		}
		shared := s.nodes[v.node].weights
		movable := min(s.movable(v), excess(free, left, weights, want, shared))
		for _, other := range s.deliveries[v.node].routes {
			if other.seen == s.seen || movable <= 0 {
				continue
			}
			if moved := s.receive(other, v.node, movable, depth); moved > 0 {
				s.transfers = append(s.transfers, transfer{r, other, v.node, moved})
				carry(left, shared, -moved)
				free, movable = free+moved, movable-moved
			}
		}
	}
	return min(holds(free, left, weights), want)
}

// receive returns how much more of a shared order a trip could take, up to offered.
func (s *state) receive(r *route, order int32, offered int64, depth int) int64 {
	r.seen = s.seen
	room := s.holdsMore(r, order)
	if room >= offered || depth == 1 || r.parts < 2 {
		return s.timeFor(r, order, min(room, offered), roughly)
	}
	offered = s.timeFor(r, order, offered, roughly)
	if offered <= room {
		return offered
	}
	return s.relieve(r, order, offered, depth-1)
}

// makeTransfers carries out what planTransfers would plan, and returns the room
// that the trip then has, up to want.
func (s *state) makeTransfers(r *route, order int32, want int64) int64 {
	room := s.planTransfers(r, order, want)
	if len(s.transfers) == 0 {
		return room
	}
	for _, t := range s.transfers {
		// An earlier transfer may have used up time in the same day.
		if moved := s.timeFor(t.to, t.order, min(t.quantity, s.holdsMore(t.to, t.order)), exactly); moved > 0 {
			s.adjust(t.to, t.to.find(t.order), moved)
			s.adjust(t.from, t.from.find(t.order), -moved)
		}
	}
	return min(s.holdsMore(r, order), want)
}

// trade finds room for an order on two of its trips that share a second one. If
// one is full by weight and the other by units, it gives heavy for light.
func (s *state) trade(order int32) {
	d := &s.deliveries[order]
	if len(s.measures) == 0 || len(d.routes) > mostTraders {
		return
	}
	for _, giver := range d.routes {
		for _, v := range giver.stops() {
			if !v.part || v.node == order {
				continue
			}
			for _, taker := range d.routes {
				if taker != giver && taker.find(v.node) >= 0 && s.tradeBetween(giver, taker, v.node, order) {
					return
				}
			}
		}
	}
}

// tradeBetween moves the amount of a shared order that lets the giver add most of
// the wanted one, less what the taker must drop of that. It reports whether any does.
func (s *state) tradeBetween(giver, taker *route, shared, wanted int32) bool {
	s.scheduleTrip(giver)
	s.scheduleTrip(taker)
	given, returned := s.nodes[shared].weights, s.nodes[wanted].weights
	// Each visit keeps a smallest delivery, so that the routes stay as they are.
	movable := giver.visits[giver.find(shared)].quantity - s.nodes[shared].least
	droppable := taker.visits[taker.find(wanted)].quantity - s.nodes[wanted].least
	var move, drop, gain int64
	for step := int64(1); step <= min(movable, tradesTried); step++ {
		moved := max(step, int64(float64(movable)*float64(step)/tradesTried))
		dropped := max(excess(taker.free, taker.left, given, moved, returned), 0)
		s.scales = append(s.scales[:0], taker.left...)
		carry(s.scales, returned, -dropped)
		if dropped > droppable || holds(taker.free+dropped, s.scales, given) < moved {
			break
		}
		s.scales = append(s.scales[:0], giver.left...)
		carry(s.scales, given, -moved)
		if gained := min(holds(giver.free+moved, s.scales, returned)-dropped, s.deliveries[wanted].missing); gained > gain {
			move, drop, gain = moved, dropped, gained
		}
	}
	if gain > 0 {
		s.adjust(giver, giver.find(shared), -move)
		s.adjust(taker, taker.find(wanted), -drop)
		s.adjust(taker, taker.find(shared), move)
		s.adjust(giver, giver.find(wanted), drop+gain)
	}
	return gain > 0
}
