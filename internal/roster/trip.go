package roster

import pb "github.com/splitroute/splitroute/gen/splitroute/v1"

// Trip is a route of the plan.
type Trip struct {
	*pb.Route
	By *Vehicle
	// InPlan is its number among all routes and InDay among its vehicle's, from 1.
	InPlan, InDay int
	// From is where it loads. To is nil if it ends at its last stop.
	From, To *pb.Depot
	Drops    []*Drop
	// Aboard has the amount, and then each of the roster's measures.
	Aboard []Load
}

// Drop is a visit: the delivery of an order, or of a part of it.
type Drop struct {
	*pb.Visit
	Trip  *Trip
	Order *pb.Customer
	// InTrip counts the trip's drops from 1, and Stop its stops: orders for one site
	// in a row share theirs.
	InTrip, Stop int
}

// Load is one measure of what a trip carries.
type Load struct {
	// Measure is "" for the amount, which the capacity limits.
	Measure string
	Amount  float64
	// Limit counts only if Limited is set.
	Limit   float64
	Limited bool
}

// Share is how much of its limit the load takes, and 0 without one.
func (l Load) Share() float64 {
	if !l.Limited || l.Limit == 0 {
		return 0
	}
	return l.Amount / l.Limit
}

// Stops counts the addresses at which the trip halts.
func (t *Trip) Stops() int {
	if len(t.Drops) == 0 {
		return 0
	}
	return t.Drops[len(t.Drops)-1].Stop
}

// IsPart reports whether the drop is less than its whole order.
func (d *Drop) IsPart() bool { return d.GetQuantity() != d.Order.GetDemand() }

// Carries returns the drop's share of one of its order's measures.
func (d *Drop) Carries(measure string) float64 {
	if d.Order.GetDemand() == 0 {
		return 0
	}
	return d.Order.GetLoads()[measure] * d.GetQuantity() / d.Order.GetDemand()
}

// join ties a trip to its depots and orders.
func (r *Roster) join(t *Trip) {
	kind := t.By.Type
	t.From, t.To = r.depots[t.GetDepotId()], r.depots[t.GetEndDepotId()]

	stop, site := 0, ""
	for i, visit := range t.GetVisits() {
		order := r.orders[visit.GetCustomerId()]
		if site == "" || order.GetSite() != site {
			stop++
		}
		site = order.GetSite()
		drop := &Drop{Visit: visit, Trip: t, Order: order, InTrip: i + 1, Stop: stop}
		t.Drops = append(t.Drops, drop)
		r.drops[visit.GetCustomerId()] = append(r.drops[visit.GetCustomerId()], drop)
	}

	t.Aboard = []Load{{Amount: t.GetLoad(), Limit: kind.GetCapacity(), Limited: true}}
	for _, measure := range r.Measures {
		limit, limited := kind.GetLoadLimits()[measure]
		t.Aboard = append(t.Aboard, Load{measure, t.GetLoads()[measure], limit, limited})
	}
}
