package vrp

// probe asks what one vehicle of a type could bring to one order if it had nothing
// else to do. Each rule narrows the answer in turn.
type probe struct {
	*prover
	kindIndex, customer int
	kind                *VehicleType
	order               *Customer
	// goesOn asks about the trips that return to load again, and not about the last.
	goesOn bool
	// detours takes the best paths to and from the order in place of the direct arcs.
	detours bool

	// perTrip and trips are the most that are not ruled out so far.
	perTrip, trips int64
	// why is set when the vehicle can bring nothing. It is good until the next probe.
	why    func() string
	reason Reason
}

func (p *probe) bar(reason Reason, why func() string) { p.reason, p.why = reason, why }

// run returns how many rules the probe got past.
func (p *probe) run() (passed int) {
	p.day.reset(nil, nil)
	for i, r := range probeRules {
		if r.narrows(p); p.why != nil {
			return i
		}
	}
	return len(probeRules)
}

// fitTrips narrows the trips to those that fit a budget of time or distance.
func (p *probe) fitTrips(budget, each float64) {
	if p.trips == 1 || each == 0 {
		return
	}
	slack := TimeTolerance + 2*roundoff*p.lone().opens()
	if fit := (budget + slack) / each * (1 + sumNoise); fit < float64(p.trips) {
		p.trips = int64(max(1, fit))
	}
}

// lone returns a day of one trip with the order's smallest delivery. If that is
// not on time, no day with the order is.
func (p *probe) lone() *day {
	if least := p.order.LeastDelivery(); p.day.trips == nil || p.visit[0].Quantity != least {
		return p.loneWith(least)
	}
	return &p.day
}

func (p *probe) loneWith(quantity int64) *day {
	d := &p.day
	p.visit[0] = Visit{p.customer, quantity}
	p.trip[0] = Route{VehicleType: p.kindIndex, Visits: p.visit[:]}
	d.reset(p.trip[:], nil)
	d.goesOn, d.held = p.goesOn, p.spares[p.kindIndex].back
	d.listTasks()
	visit := &d.tasks[1]
	if p.detours {
		p.reach.shorten(visit, p.kind, p.kind.Depot, visit.location)
		if back := &d.tasks[len(d.tasks)-1]; back != visit {
			p.reach.shorten(back, p.kind, back.location, visit.location)
		}
	}
	if p.sharesStops(p.customer) {
		visit.lasts = max(0, visit.lasts-p.order.ServiceTime) // an earlier visit may have paid it
	}
	return d
}
