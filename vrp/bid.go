package vrp

import "slices"

// bid is a way to deliver more of an order.
type bid struct {
	day *pricedDay
	// The quantity goes before this visit of the trip, or is added to it.
	trip, visit int
	how         addition
	quantity    int64
	// cost is a guess until the bid has been tried.
	cost float64
	// spare bids take a vehicle that the plan does not use.
	spare bool
}

type addition int

const (
	topUp addition = iota
	newVisit
	newTrip
)

func (b bid) rate() float64 { return b.cost / float64(b.quantity) }

// bidQueue is a heap with the lowest rate on top. Spare vehicles come before all
// else, since they settle whether the fleet is full.
type bidQueue []bid

func (q bidQueue) Len() int      { return len(q) }
func (q bidQueue) Swap(i, j int) { q[i], q[j] = q[j], q[i] }

func (q bidQueue) Less(i, j int) bool {
	if q[i].spare != q[j].spare {
		return q[i].spare
	}
	a, b := q[i].rate(), q[j].rate()
	return a < b || a == b && q[i].quantity > q[j].quantity
}

func (q *bidQueue) Push(b any) { *q = append(*q, b.(bid)) }

func (q *bidQueue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// apply returns the trips of the bid's day with the bid in them.
func (b bid) apply(customer int) []Route {
	trips, added := slices.Clone(b.day.trips), Visit{customer, b.quantity}
	if b.how == newTrip {
		return slices.Insert(trips, b.trip, Route{VehicleType: b.day.kind, Vehicle: b.day.number, Visits: []Visit{added}})
	}
	visits := slices.Clone(trips[b.trip].Visits)
	if b.how == topUp {
		visits[b.visit].Quantity += b.quantity
	} else {
		visits = slices.Insert(visits, b.visit, added)
	}
	trips[b.trip].Visits = visits
	return trips
}

// appendBids lists ways to deliver more of an order, on up to half the budget.
func (b *bidder) appendBids(bids []bid, short Shortfall) []bid {
	c, enough := &b.in.Customers[short.Customer], b.steps/2
	for i := range b.days {
		if b.steps--; b.steps < enough && i > 0 {
			break
		}
		d := &b.days[i]
		if _, lacking := b.in.VehicleTypes[d.kind].Lacks(c); lacking {
			continue
		}
		bids = b.appendTrips(bids, d, short)
		for trip := len(d.locks); trip < len(d.trips); trip++ {
			bids = b.appendVisits(bids, d, trip, short)
		}
	}
	return bids
}

func (b *bidder) appendTrips(bids []bid, d *pricedDay, short Shortfall) []bid {
	in, kind, at := b.in, &b.in.VehicleTypes[d.kind], b.in.Location(short.Customer)
	quantity := min(short.Quantity, kind.Capacity)
	if len(d.trips) >= kind.Trips() || quantity < in.Customers[short.Customer].LeastDelivery() || !b.acceptsStop(short.Customer) {
		return bids
	}
	distance := in.Cost(kind.Depot, at)
	if !kind.OpenRoute && !endsElsewhere(kind) {
		distance += in.Cost(at, kind.Depot)
	}
	for trip := len(d.trips); trip >= len(d.locks); trip-- {
		bids = append(bids, bid{day: d, trip: trip, how: newTrip, quantity: quantity, cost: kind.DistanceRate() * distance, spare: len(d.trips) == 0})
		b.steps--
	}
	return bids
}

func (b *bidder) appendVisits(bids []bid, d *pricedDay, trip int, short Shortfall) []bid {
	in, kind, route := b.in, &b.in.VehicleTypes[d.kind], d.trips[trip]
	c, at := &in.Customers[short.Customer], in.Location(short.Customer)
	quantity := min(short.Quantity, kind.Capacity-route.load())
	if b.steps -= len(route.Visits); quantity == 0 {
		return bids
	}
	atSite := func(location int) bool {
		return c.Address != "" && location >= len(in.Depots) && in.Customers[location-len(in.Depots)].Address == c.Address
	}
	from, newStop := kind.Depot, b.acceptsStop(short.Customer)
	for visit := range len(route.Visits) + 1 {
		to := kind.Depot
		if visit < len(route.Visits) {
			to = in.Location(route.Visits[visit].Customer)
		}
		if to == at {
			bids = append(bids, bid{day: d, trip: trip, visit: visit, how: topUp, quantity: quantity})
		} else if quantity >= c.LeastDelivery() && (newStop || atSite(from) || atSite(to)) {
			detour := in.Cost(from, at) + in.Cost(at, to) - in.Cost(from, to)
			if to == kind.Depot && (kind.OpenRoute || endsElsewhere(kind)) {
				detour = 0 // the trip may end elsewhere
			}
			bids = append(bids, bid{day: d, trip: trip, visit: visit, how: newVisit, quantity: quantity, cost: kind.DistanceRate() * detour})
			b.steps -= stepsPerTask
		}
		from = to
	}
	return bids
}
