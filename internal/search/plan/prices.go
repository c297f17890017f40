package plan

import (
	"math"

	"github.com/splitroute/splitroute/internal/search/model"
)

// Prices are what the search judges a plan by, beside its true cost.
type Prices struct {
	// Between two good plans there is often none that keeps every limit. Overload and
	// Lateness are the penalties for a unit of load too many and a unit of time too late.
	// Zero forbids it.
	Overload, Lateness float64
	// LeastLateness is added to that of any late day. Else the last moments would be too
	// cheap to put right.
	LeastLateness float64

	// A vehicle costs the same however little it does, so nothing rewards the many small
	// steps that empty one, or grow a van's route into a truck's. ByUse, from 0 to 1, is
	// how far a fixed cost is charged by the vehicle's use. Gather is a charge on half-used
	// vehicles, which moves spare room together.
	ByUse, Gather float64
}

func (p *Prices) penalty(t *totals) float64 { return p.Overload*t.excess + p.forLateness(t.Lateness) }

func (p *Prices) forLateness(lateness float64) float64 {
	if lateness <= 0 {
		return 0
	}
	return p.Lateness * (lateness + p.LeastLateness)
}

// discount returns how much of the true cost of a vehicle in use the search overlooks for now.
func (p *Prices) discount(k *model.Kind, use float64) float64 {
	if !k.WorthFreeing() {
		return 0
	}
	return (1 - use) * (p.ByUse*k.Fixed*(1-bend*use) - p.Gather*use)
}

func (p *Prices) discountOn(k *model.Kind, r *roster) float64 {
	if r.Active == 0 {
		return 0
	}
	return p.discount(k, r.use(k))
}

// DiscountGained returns how much the changes since the last commit add to the discounts.
func (s *State) DiscountGained() (gain float64) {
	if s.Prices.ByUse == 0 && s.Prices.Gather == 0 {
		return 0
	}
	s.settleAll()
	for _, d := range s.TouchedDays {
		gain += s.Prices.discountOn(d.Kind, &d.roster) - s.Prices.discountOn(d.Kind, &d.saved)
	}
	return gain
}

// timeCost returns what another timing adds to a settled day, or +Inf if that is forbidden.
func (s *State) timeCost(d *Day, t model.Timing) float64 {
	cost := d.Kind.PerTime * (t.Duration - d.Duration)
	switch {
	case t.Lateness == d.Lateness:
		return cost
	case s.Prices.Lateness == 0 && t.Lateness > d.Lateness+model.Grace:
		return math.Inf(1)
	}
	return cost + s.Prices.forLateness(t.Lateness) - s.Prices.forLateness(d.Lateness)
}

// affordable returns the most lateness that a settled day can have for a further cost.
func (s *State) affordable(d *Day, cost float64) float64 {
	if s.Prices.Lateness == 0 || cost <= 0 {
		return d.Lateness + model.Grace
	}
	return d.Lateness + model.Grace + cost/s.Prices.Lateness
}

// overloadCost returns what it adds to a route's penalty to bring some of an order and
// leave out a visit, which may be of nothing. It is +Inf if that is forbidden.
func (s *State) overloadCost(r *Route, order int32, quantity int64, out *model.Visit) float64 {
	excess, had := float64(max(quantity-out.Quantity-r.Free(), 0)), float64(max(-r.Free(), 0))
	if s.Measures > 0 {
		load := r.Load
		load.Add(s.Weights(order), quantity)
		load.Add(s.Weights(out.Node), -out.Quantity)
		excess, had = load.Excess(&r.Kind.Capacity, s.Measures), s.Excess(r)
	}
	if excess > 0 && s.Prices.Overload == 0 {
		return math.Inf(1)
	}
	return s.Prices.Overload * (excess - had)
}

// HandlingCost returns what unloading an amount costs on any vehicle that is not
// waiting anyway. Options leave it out, so that those of different sizes can be compared.
func (s *State) HandlingCost(order int32, quantity int64) float64 {
	if !s.Handling {
		return 0
	}
	return s.MinPerTime * s.Nodes[order].Unloading * float64(quantity)
}
