package vrptest

import (
	"cmp"
	"math"
	"slices"

	"github.com/splitroute/splitroute/vrp"
)

// counts holds all that trips use up between them. Slot i counts the stops at the
// site of customer i, where they are limited. Each later slot counts the pieces of
// one order and size. Its length bounds the instance.
type counts [32]int8

// minus returns what is left of c, and whether there was enough.
func (c counts) minus(used *counts) (counts, bool) {
	for slot := range c {
		if c[slot] -= used[slot]; c[slot] < 0 {
			return c, false
		}
	}
	return c, true
}

// lot is the pieces of one size of one order.
type lot struct {
	slot int
	size int64
}

// stock is what some trips have left for the others.
type stock struct {
	left counts
	// penalty is the cost of delivering nothing more.
	penalty float64
	// ways are by vehicle type, and filled when first needed.
	ways []*ways
}

// ways are the trips of one vehicle type that a stock allows.
type ways struct {
	moves []move // lowest floor first
	// floor is no more than the cost of finishing with this type and those after it.
	floor float64
}

type move struct {
	trip  *trip
	next  *stock
	floor float64 // of the trip and all that follows
}

// stocks is the graph of all stocks, joined by trips.
type stocks struct {
	in    *vrp.Instance
	full  counts
	lots  [][]lot   // by customer
	trips [][]*trip // by vehicle type
	known map[counts]*stock
}

func newStocks(in *vrp.Instance, pieces [][]int64) *stocks {
	s := &stocks{in: in, lots: make([][]lot, len(pieces)), known: map[counts]*stock{}}
	slot, taken := len(in.Customers), lockedStops(in)
	for i, c := range in.Customers {
		if c.MaxVisits > 0 {
			s.full[i] = int8(min(c.MaxVisits-taken[i], math.MaxInt8))
		}
		sizes := slices.Sorted(slices.Values(pieces[i]))
		for n, size := range sizes {
			if n == 0 || size != sizes[n-1] {
				s.lots[i] = append(s.lots[i], lot{slot, size})
				slot++
			}
			s.full[slot-1]++
		}
	}
	for i := range in.VehicleTypes {
		s.trips = append(s.trips, s.everyTrip(i))
	}
	return s
}

func (s *stocks) at(left counts) *stock {
	if known := s.known[left]; known != nil {
		return known
	}
	at := &stock{left: left, ways: make([]*ways, len(s.trips))}
	for customer, lots := range s.lots {
		var quantity int64
		for _, lot := range lots {
			quantity += lot.size * int64(left[lot.slot])
		}
		if quantity > 0 {
			at.penalty += s.in.Penalty(customer) * s.in.Amount(quantity)
		}
	}
	s.known[left] = at
	return at
}

// ways takes every trip for the whole day of a vehicle that costs nothing to hire.
// That can only make a plan cheaper.
func (s *stocks) ways(at *stock, vehicleType int) *ways {
	if vehicleType == len(s.trips) {
		return &ways{floor: at.penalty}
	}
	if known := at.ways[vehicleType]; known != nil {
		return known
	}
	w := &ways{floor: s.ways(at, vehicleType+1).floor}
	for _, trip := range s.trips[vehicleType] {
		left, enough := at.left.minus(&trip.uses)
		if !enough {
			continue
		}
		next := s.at(left)
		if floor := trip.floor + s.ways(next, vehicleType).floor; !math.IsInf(floor, 1) {
			w.moves, w.floor = append(w.moves, move{trip, next, floor}), min(w.floor, floor)
		}
	}
	slices.SortStableFunc(w.moves, func(a, b move) int { return cmp.Compare(a.floor, b.floor) })
	at.ways[vehicleType] = w
	return w
}

// trip is one that breaks no rule when it is driven alone.
type trip struct {
	visits []vrp.Visit
	uses   counts
	// floor is the least that it adds to the cost of a day.
	floor float64
}

// everyTrip tries each sequence of orders with each choice of their pieces.
func (s *stocks) everyTrip(vehicleType int) (trips []*trip) {
	kind := &s.in.VehicleTypes[vehicleType]
	if kind.Available() == 0 {
		return nil
	}
	free := *s.in
	free.LockedRoutes = nil
	judge := newJudge(&free)
	var extend func(visits []vrp.Visit, uses counts, room int64)
	extend = func(visits []vrp.Visit, uses counts, room int64) {
		for customer, lots := range s.lots {
			if slices.ContainsFunc(visits, func(v vrp.Visit) bool { return v.Customer == customer }) {
				continue
			}
			s.eachChoice(lots, uses, 0, func(uses counts, quantity int64) {
				if quantity < s.in.Customers[customer].LeastDelivery() || quantity > room {
					return
				}
				longer := append(slices.Clip(visits), vrp.Visit{Customer: customer, Quantity: quantity})
				cost := judge.cost([]vrp.Route{{VehicleType: vehicleType, Visits: longer}})
				if !math.IsInf(cost.least(), 1) {
					trips = append(trips, &trip{longer, s.withStops(uses, longer), cost.least() - kind.FixedCost})
				}
				// A further stop may mend a trip that has no way home.
				extend(longer, uses, room-quantity)
			})
		}
	}
	extend(nil, counts{}, kind.Capacity)
	return trips
}

// eachChoice adds each selection from the lots to uses and to quantity.
func (s *stocks) eachChoice(lots []lot, uses counts, quantity int64, visit func(counts, int64)) {
	if len(lots) == 0 {
		visit(uses, quantity)
		return
	}
	for taken := range s.full[lots[0].slot] + 1 {
		uses[lots[0].slot] = taken
		s.eachChoice(lots[1:], uses, quantity+int64(taken)*lots[0].size, visit)
	}
}

func (s *stocks) withStops(uses counts, visits []vrp.Visit) counts {
	for _, site := range stopsOf(s.in, visits) {
		if s.in.Customers[site].MaxVisits > 0 {
			uses[site]++
		}
	}
	return uses
}
