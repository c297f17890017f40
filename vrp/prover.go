package vrp

import (
	"context"
	"fmt"
	"iter"
	"math"
)

// prover finds out what holds for every plan of an instance.
type prover struct {
	in    *Instance
	reach *reach
	// locked, open and spares are the state of things after the locked routes.
	locked *tally
	open   []int64
	spares []spare
	// ordersAt counts the orders at each site.
	ordersAt map[string]int
	// places is nil until [prover.neverPays] needs it.
	places []int
	// skills is nil until [prover.holdsBySkill] is called.
	skills map[string]int64
	// probing is the effort of the probes so far, beside that of their days.
	probing int
	// sufficed is the type that settled the latest order. It is the first to be asked
	// about the next, since there may be a thousand.
	sufficed int

	// These are the probes' to use, one probe at a time.
	probe probe
	day   day
	trip  [1]Route
	visit [1]Visit
}

func newProver(ctx context.Context, in *Instance, arcs int) *prover {
	p := &prover{in: in, reach: newReach(ctx, in, arcs), open: in.OpenDemands(), spares: sparesOf(in), ordersAt: map[string]int{}, day: day{in: in}}
	p.locked, _ = bookLocked(in)
	for i := range in.Customers {
		if address := in.Customers[i].Address; address != "" {
			p.ordersAt[address]++
		}
	}
	return p
}

func (p *prover) effort() int { return p.probing + p.day.effort() }

// ceiling is the proof that an order gets at most so much of its open demand.
type ceiling struct {
	most   int64
	reason Reason
	// why continues the sentence `customer "P" ...`.
	why func() string
}

var unlimited = ceiling{most: math.MaxInt64}

// ceilingOf returns the lowest ceiling known for an order, if one is below its
// open demand.
func (p *prover) ceilingOf(customer int) (_ ceiling, found bool) {
	// A detour can be quicker than the direct arc, so that only the second try is a
	// proof. But the first is cheap, and settles most orders.
	if c := p.ceilingBy(customer, false); c.most >= p.open[customer] {
		return c, false
	}
	c := p.ceilingBy(customer, true)
	return c, c.most < p.open[customer]
}

func (p *prover) ceilingBy(customer int, detours bool) ceiling {
	open, barred, furthest := p.open[customer], ceiling{}, none
	var supply, perTrip int64
	for kind := range p.in.VehicleTypes {
		if !detours { // which words no proof
			kind = (kind + p.sufficed) % len(p.in.VehicleTypes)
		}
		var brought, mostPerTrip int64
		for goesOn, trips := range p.in.VehicleTypes[kind].endings() {
			probe := p.newProbe(kind, customer, goesOn, trips, detours)
			if passed := probe.run(); probe.why == nil {
				brought = plus(brought, times(times(probe.trips, int64(probe.kind.Available())), probe.perTrip))
				mostPerTrip = max(mostPerTrip, probe.perTrip)
			} else if passed > furthest {
				// The probe is run again if anyone asks, since most of the time nobody does.
				furthest, barred = passed, ceiling{0, probe.reason, func() string { return p.whyBarred(kind, customer, goesOn) }}
			}
		}
		supply, perTrip = plus(supply, min(brought, times(p.tripsLeft(kind), mostPerTrip))), max(perTrip, mostPerTrip)
		if supply >= open && p.capOf(customer, perTrip).most >= open {
			p.sufficed = kind
			return unlimited
		}
	}
	if perTrip == 0 && furthest != none {
		return barred
	}
	if c := p.capOf(customer, max(perTrip, 1)); perTrip > 0 && c.most <= supply {
		return c
	}
	return ceiling{supply, ReasonFleetFull, func() string {
		return fmt.Sprintf("has a demand of %s%s, but the vehicles can bring it at most %s", p.in.amount(open), p.afterLocks(), p.in.amount(supply))
	}}
}

// endings yields the ways in which a type's trips end, with the most trips in a
// day that end so: true for those after which the day goes on.
func (t *VehicleType) endings() iter.Seq2[bool, int64] {
	return func(yield func(bool, int64) bool) {
		switch trips := int64(t.Trips()); {
		case t.Available() == 0:
		case trips == 1 || !t.OpenRoute && !endsElsewhere(t):
			yield(false, trips)
		case yield(false, 1):
			yield(true, trips-1)
		}
	}
}

func (p *prover) newProbe(kind, customer int, goesOn bool, trips int64, detours bool) *probe {
	const perProbe, skillsPerEffort = 4, 16
	p.probing += perProbe + len(p.in.VehicleTypes[kind].Skills)/skillsPerEffort
	p.probe = probe{
		prover: p, kindIndex: kind, customer: customer, kind: &p.in.VehicleTypes[kind], order: &p.in.Customers[customer],
		goesOn: goesOn, detours: detours, perTrip: max(p.open[customer], p.in.Customers[customer].LeastDelivery()), trips: trips,
	}
	return &p.probe
}

func (p *prover) whyBarred(kind, customer int, goesOn bool) string {
	probe := p.newProbe(kind, customer, goesOn, 1, true)
	if probe.run(); probe.why == nil {
		return "cannot be served" // the context has ended, and with it the search for detours
	}
	if len(p.in.VehicleTypes) == 1 || probe.reason == ReasonNoSkill {
		return probe.why()
	}
	return fmt.Sprintf("%s (for vehicle type %q, and no other type can serve it)", probe.why(), probe.kind.ID)
}

func (p *prover) capOf(customer int, perTrip int64) ceiling {
	lowest := unlimited
	for _, r := range capRules {
		if c := r.caps(p, customer, perTrip); c.most < lowest.most {
			lowest = c
		}
	}
	return lowest
}

// mandatory yields the customers whose open demand must be delivered.
func (p *prover) mandatory() iter.Seq[int] {
	return func(yield func(int) bool) {
		for customer, open := range p.open {
			if open > 0 && p.in.mustDeliver(customer) && !yield(customer) {
				return
			}
		}
	}
}

func (p *prover) tripsLeft(kind int) int64 { return p.spares[kind].trips }

// sharesStops reports whether a visit to the customer may be the second of a stop,
// after one to another order.
func (p *prover) sharesStops(customer int) bool {
	return p.ordersAt[p.in.Customers[customer].Address] > 1
}

// total words a sum over the orders that [prover.mandatory] yields.
func (p *prover) total(noun string) string {
	if p.in.Uses(FieldOrderPenalty) {
		return noun + " that must be delivered" + p.afterLocks()
	}
	return "total " + noun + p.afterLocks()
}

func (p *prover) afterLocks() string {
	if len(p.in.LockedRoutes) > 0 {
		return " after the locked trips"
	}
	return ""
}

func (p *prover) onItsTrips() string {
	switch {
	case p.in.Uses(FieldLockedRoutes):
		return " on the trips that are left"
	case p.in.Uses(FieldMaxTrips):
		return " on all trips together"
	}
	return ""
}
