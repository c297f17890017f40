package vrp

import "container/heap"

// bidder tries to add deliveries to a valid plan, to see what keeps them out. It
// asks the check, and so knows no rule but those that make a try pointless.
type bidder struct {
	in    *Instance
	tally *tally
	days  []pricedDay
	day   day
	queue bidQueue
	// steps is what is left of the budget for one shortfall, in arcs and tasks.
	steps int
	// spent counts the steps for the shortfalls before.
	spent int
}

// pricedDay is a vehicle's day. Each type with a vehicle to spare has an empty one.
type pricedDay struct {
	vehicle
	trips []Route
	locks []LockedRoute
	// cost is worked out when the first bid for the day passes.
	cost   float64
	priced bool
}

func newBidder(in *Instance, routes []Route) *bidder {
	b, locks := &bidder{in: in, tally: newTally(in), day: day{in: in}}, locksByVehicle(in)
	b.day.clerk.hurried = func() bool { return b.day.effort()*stepsPerTask > mostStepsPerPlan }
	var used []pricedDay
	for indices := range Days(routes) {
		v := vehicleOf(routes[indices[0]])
		d := pricedDay{vehicle: v, trips: pick(nil, routes, indices), locks: locks[v]}
		b.day.reset(d.trips, d.locks)
		_ = b.tally.add(&b.day, 0) // the plan is valid
		used = append(used, d)
	}
	for kind, vehicles := range b.tally.vehicles {
		if vehicles < int64(in.VehicleTypes[kind].Available()) {
			b.days = append(b.days, pricedDay{vehicle: vehicle{kind: kind}, priced: true})
		}
	}
	b.days = append(b.days, used...)
	return b
}

func (b *bidder) price(trips []Route, locks []LockedRoute) (cost float64, broken *breach) {
	b.day.reset(trips, locks)
	before := b.day.effort()
	broken = b.day.check()
	b.steps -= max(b.day.effort()-before, visitsOf(trips)) * stepsPerTask
	if broken != nil {
		return 0, broken
	}
	var costs Evaluation
	b.day.price(&costs)
	return costs.Cost(), nil
}

func (b *bidder) costOf(d *pricedDay) float64 {
	if !d.priced {
		d.cost, _ = b.price(d.trips, d.locks)
		d.priced = true
	}
	return d.cost
}

// stepsPerTask is about how many arcs can be looked up while a task is checked.
const stepsPerTask = 2

func (b *bidder) explain(short Shortfall, steps int) Explanation {
	in, c := b.in, &b.in.Customers[short.Customer]
	best, found := b.cheapest(short, steps)
	penalty := in.Penalty(short.Customer) * in.Amount(best.quantity)
	missing := in.amount(short.Quantity)
	switch {
	case found && !surelyAbove(penalty, best.cost):
		cheaper := "cheaper"
		if !surelyAbove(best.cost, penalty) {
			cheaper = "as cheap"
		}
		return in.because(short.Customer, ReasonCheaperToLeave, "is %s to leave: the best way found to deliver %s adds %s to the cost, and saves %s in penalty",
			cheaper, in.amount(best.quantity), rough(best.cost), rough(penalty))
	case found:
		return in.because(short.Customer, ReasonNotPlanned, "is %s short, though the plan has room: delivering %s adds %s to the cost, and saves %s in penalty",
			missing, in.amount(best.quantity), rough(max(best.cost, 0)), rough(penalty))
	case short.Quantity < c.LeastDelivery():
		return in.because(short.Customer, ReasonVisitLimits, "is %s short, which is less than its smallest delivery of %s", missing, in.amount(c.LeastDelivery()))
	case !b.acceptsStop(short.Customer):
		return in.because(short.Customer, ReasonVisitLimits, "is %s short, and has had the %s that it accepts", missing, plural(c.MaxVisits, "visit"))
	}
	return in.because(short.Customer, ReasonFleetFull, "is %s short: no vehicle that may serve it was found to have room and time left", missing)
}

func (b *bidder) acceptsStop(customer int) bool {
	return b.in.Customers[customer].MaxVisits == 0 || b.tally.stopsLeft(customer) > 0
}

// cheapest tries the likeliest bids first, until none of the rest promises better.
func (b *bidder) cheapest(short Shortfall, steps int) (best bid, found bool) {
	if b.spent > mostStepsPerPlan {
		return best, false
	}
	b.steps = steps
	b.queue = b.appendBids(b.queue[:0], short)
	heap.Init(&b.queue)
	for tries := 0; len(b.queue) > 0 && (tries == 0 || b.steps > 0); tries++ {
		next := heap.Pop(&b.queue).(bid)
		if found && !next.spare && next.rate() >= best.rate() {
			break
		}
		if tried, ok := b.try(next, short.Customer); ok && (!found || tried.rate() < best.rate()) {
			best, found = tried, true
		}
	}
	b.spent += steps - b.steps
	return best, found
}

// try prices a bid with the most of its quantity that the check lets pass.
func (b *bidder) try(next bid, customer int) (_ bid, ok bool) {
	passes := func(quantity int64) bool {
		tried := next
		tried.quantity = quantity
		cost, broken := b.price(tried.apply(customer), next.day.locks)
		if broken == nil {
			next.quantity, next.cost = quantity, cost-b.costOf(next.day)
		}
		return broken == nil
	}
	low, high := b.in.Customers[customer].LeastDelivery(), next.quantity
	if next.how == topUp {
		low = 1
	}
	if passes(high) {
		return next, true
	}
	if low == high || !passes(low) {
		return next, false
	}
	for low+1 < high && b.steps > 0 {
		if middle := low + (high-low)/2; passes(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return next, true
}
