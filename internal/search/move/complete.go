package move

import (
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
	"github.com/splitroute/splitroute/internal/search/random"
)

// Load replaces the plan with tours, less whatever they deliver twice, have no vehicle for
// or cannot drive. Earlier tours have the first claim on the orders. [Mover.Repair] must follow.
func (m *Mover) Load(tours []plan.Tour) {
	m.begin()
	var d *plan.Day
	for _, t := range tours {
		if t.Vehicle != plan.SameVehicle {
			d = m.OpenDay(&m.Kinds[t.Kind])
		}
		r := m.OpenTrip(d, len(d.Trips))
		switch m.fill(r, t.Stops); {
		case r.Empty():
		case t.Vehicle == plan.AnyVehicle || m.Spare[t.Kind] < 0:
			m.Detach(r)
			m.loose = append(m.loose, r)
		}
	}
	m.placeLoose()
	m.mend()
	m.conclude(!m.stop.Load())
}

// begin empties the plan. Until it is complete, mandatory orders may be short.
func (m *Mover) begin() {
	m.Clear()
	m.Thorough = true
	m.priceMandatory(func(int32) float64 { return 0 })
}

// fill gives an empty route the visits that are still wanted and that it holds.
func (m *Mover) fill(r *plan.Route, stops []model.Visit) {
	for _, v := range stops {
		n, d := &m.Nodes[v.Node], &m.Deliveries[v.Node]
		switch quantity := min(v.Quantity, d.Missing, m.Holds(r, v.Node)); {
		case quantity > 0 && len(d.Routes) > 0 && d.Routes[len(d.Routes)-1] == r:
			m.Enqueue(v.Node)
			m.Adjust(r, r.Find(v.Node), quantity)
		case quantity >= n.Least && len(d.Routes) < n.MaxVisits:
			m.Enqueue(v.Node)
			m.Insert(r, len(r.Stops()), v.Node, quantity)
		}
	}
}

// Repair serves what a loaded plan leaves short, as far as one greedy pass can, and returns
// those orders. It never makes the plan worse for an optional order, unless the plan is
// empty. [Mover.Complete] must follow.
func (m *Mover) Repair() (served []int32) {
	for order := range m.Orders {
		if m.Deliveries[order].Missing > 0 {
			m.Enqueue(order)
			served = append(served, order)
		}
	}
	m.preference = m.Ranking
	m.prepare(math.MaxFloat32)
	m.eager, m.farSighted = m.eager && m.Used == 0, false
	for i := 0; i < len(served) && !m.stop.Load(); i++ {
		m.serve(m.Queue[i].Order)
	}
	m.refit()
	m.mend()
	m.conclude(!m.stop.Load())
	return served
}

func (m *Mover) priceMandatory(price func(order int32) float64) {
	for order := range m.Orders {
		if !m.Nodes[order].MayBeLeft() {
			m.Deliveries[order].Price = price(order)
		}
	}
}

// Complete works towards a plan that leaves no mandatory order short, for as long as again
// allows another try. An order's price rises while it is short, until it pushes out orders that
// are easier to place. It returns what the closest attempt missed of each order, or nil if it succeeded.
func (m *Mover) Complete(again func() bool) (closest map[int32]int64) {
	var short []int32
	dearest := 0.0
	for order := range m.Orders {
		if n := &m.Nodes[order]; n.MayBeLeft() {
			dearest = max(dearest, n.Penalty)
		} else if m.Deliveries[order].Missing > 0 {
			short = append(short, order)
		}
	}
	// An order starts at the price of a trip of its own and a share by its size, and outbids every optional one.
	mean := float64(m.Instance.TotalDemand()) / float64(m.Size())
	base := func(order int32) float64 {
		return dearest + (m.RoundTrip(&m.Kinds[0], order)+m.MaxFixed+m.Scale)*(1/float64(m.Nodes[order].Demand)+1/mean)
	}
	if len(short) > 0 {
		m.priceMandatory(base)
	}
	for fewest := int64(math.MaxInt64); len(short) > 0; {
		if missing := m.missing(short); missing < fewest {
			fewest, closest = missing, make(map[int32]int64, len(short))
			for _, order := range short {
				closest[order] = m.Deliveries[order].Missing
			}
		}
		if m.stop.Load() || !again() {
			return closest
		}
		centre := random.Pick(&m.Rand, short)
		if m.Deliveries[centre].Price += priceRise * base(centre); m.Rand.Coin() {
			centre = m.RandomOrder()
		}
		short = m.stepShort(centre, short)
	}
	m.Thorough = false
	m.priceMandatory(func(int32) float64 { return math.Inf(1) })
	m.Recount()
	return nil
}

func (m *Mover) missing(orders []int32) (missing int64) {
	for _, order := range orders {
		missing += m.Deliveries[order].Missing
	}
	return missing
}

// stepShort is [Mover.Step] for an incomplete plan. It returns the orders short afterwards.
func (m *Mover) stepShort(centre int32, short []int32) []int32 {
	m.Enqueue(random.Pick(&m.Rand, short)) // room may open up far from the order that needs it
	keep := m.change(centre, m.Scale*m.Rand.Exponential())
	for _, q := range m.Queue {
		if keep && q.Missing == 0 && !m.Nodes[q.Order].MayBeLeft() {
			short = append(short, q.Order)
		}
	}
	if !m.conclude(keep) {
		return short
	}
	return slices.DeleteFunc(short, func(order int32) bool { return m.Deliveries[order].Missing == 0 })
}
