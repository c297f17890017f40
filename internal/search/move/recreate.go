package move

import (
	"cmp"
	"slices"

	"github.com/splitroute/splitroute/internal/search/model"
	"github.com/splitroute/splitroute/internal/search/plan"
)

// repair holds the choices of one pass of recreate.
type repair struct {
	// limit is what the changes may add before the pass is of no use.
	limit float64
	// byRate picks the lowest cost per unit and not the cheapest way to cover an order.
	byRate bool
	// farSighted also tries distant routes with room, whose long arcs may pass close by.
	farSighted bool
	// eager serves optional orders even at a loss, which later ones may make up.
	eager bool
	// noHiring takes no further vehicle.
	noHiring bool
	// reach is how many neighbours lend their routes to an order.
	reach int
	// handing lets other orders stand in for a short one, and replacing lets it take their place.
	handing, replacing bool
	// preference lists the kinds to try in turn for a new trip. If none will do, the
	// cheapest is taken.
	preference []*model.Kind
	// barred is an order and the route that it may not go straight back to.
	barred share

	options []plan.Option
	found   plan.Option
}

// recreate serves the queued orders, each in the cheapest way at the time. It
// gives up, and returns false, as soon as the cost is all but sure to pass the limit.
func (m *Mover) recreate(limit float64) bool {
	m.prepare(limit)
	for i := range m.Queue {
		q := &m.Queue[i]
		q.Rank = m.reserve(q.Order)
		m.limit -= q.Rank
	}
	for i := range m.Queue {
		q := m.Queue[i]
		m.limit += q.Rank
		m.serve(q.Order)
		m.limit -= m.Deliveries[q.Order].Owed()
		if !(m.Added() <= m.limit) || m.stop.Load() {
			return false
		}
	}
	return m.finish(limit)
}

// reserve returns how much of the limit is kept back for an order that is still to be served.
func (m *Mover) reserve(order int32) float64 {
	if !m.Timed || m.noHiring || m.Thorough {
		return 0
	}
	d := &m.Deliveries[order]
	reserve := m.HandlingCost(order, d.Missing)
	if len(d.Routes) == 0 && !m.Clustered {
		if reserve += m.stopCost(order); m.Windowed {
			reserve += leastInsertion * m.Scale
		}
	}
	return min(reserve, d.Owed())
}

// stopCost returns what the service of a new visit to an order costs, unless the vehicle
// would wait anyway.
func (m *Mover) stopCost(order int32) float64 {
	if m.MinPerTime == 0 || m.Clustered && len(m.SiteOf(order).Orders) > 1 {
		return 0
	}
	return m.MinPerTime * m.Nodes[order].Service
}

func (m *Mover) prepare(limit float64) {
	m.ForgetRoom()
	if m.reach = reach; m.Pieces || m.Windowed {
		m.reach = min(max(reach, int(reachPerStop*m.meanLength())), crowdedReach)
	}
	m.limit = limit + m.leeway()
	m.handing = !m.Thorough && !m.noHiring
	m.replacing = m.handing && m.Rand.Chance(replaceChance)
	m.byRate = m.Rand.Chance(byRateChance)
	m.farSighted = m.Tabulated() && m.Rand.Chance(farSightedChance)
	m.eager = m.Optional && m.Rand.Chance(eagerChance)
	m.rankQueue()
}

// leeway is about the most that finish can take off the cost of a repair.
func (m *Mover) leeway() float64 {
	leeway := gatherLeeway * m.Prices.Gather
	if !m.Reloading && (m.MixedFleet() || m.Prices.ByUse > 0) {
		leeway += m.MaxFixed
	}
	if m.Sparse {
		leeway += 2 * m.Blocked * m.MaxPerDistance // a later visit may replace a blocked arc
	}
	return leeway
}

// finish makes the touched days fit to keep, and reports whether the plan is then
// within the limit.
func (m *Mover) finish(limit float64) bool {
	m.refit()
	within := func() bool { return m.Added()+m.Owed() <= limit+m.DiscountGained() }
	if !m.Sparse && !within() {
		return false
	}
	m.mend()
	return within() && !m.stop.Load()
}

// rankQueue orders the queue: at random, or the largest, farthest or nearest first.
func (m *Mover) rankQueue() {
	const largest, farthest, nearest, all = 2, 4, 5, 9 // cumulative weights
	depot, pick := m.Kinds[0].Start, m.Rand.Below(all)
	for i := range m.Queue {
		switch q := &m.Queue[i]; {
		case pick < largest:
			q.Rank = -float64(m.Deliveries[q.Order].Missing)
		case pick < farthest:
			q.Rank = -m.Arc(depot, q.Order)
		case pick < nearest:
			q.Rank = m.Arc(depot, q.Order)
		default:
			q.Rank = m.Rand.Float()
		}
	}
	const shortQueue = 64
	if len(m.Queue) > shortQueue {
		slices.SortFunc(m.Queue, func(a, b plan.Queued) int { return cmp.Compare(a.Rank, b.Rank) })
		return
	}
	// Without a call for each comparison, this is several times faster on a short queue.
	queue := m.Queue
	for i, q := range queue {
		for ; i > 0 && queue[i-1].Rank > q.Rank; i-- {
			queue[i] = queue[i-1]
		}
		queue[i] = q
	}
}
