package move

import "github.com/splitroute/splitroute/internal/search/plan"

// ruin removes strings of visits from two or more routes around one order
// (Christiaens and Vanden Berghe, 2020).
func (m *Mover) ruin(centre int32) {
	length := m.meanLength()
	// On long routes, half of all repairs would just put everything back. Swapping
	// tails prevents that, and so does barring the centre from its route.
	bold := min(maxBold, boldPerStop*(length+1))
	if m.Rand.Chance(min(bold, swappedStops/length)) {
		m.swapTails(centre)
	}
	if routes := m.Deliveries[centre].Routes; len(routes) > 0 && m.Rand.Chance(bold) {
		m.barred = share{routes[0], centre}
	}
	longest, strings := m.ruinSize(length)
	m.listed++
	for _, order := range m.Near[centre] {
		d := &m.Deliveries[order]
		if d.Missing > 0 && len(m.Queue) < maxRequeued {
			m.Enqueue(order)
		}
		for i := 0; i < len(d.Routes) && strings > 0; i++ {
			if r := d.Routes[i]; r.Listed != m.listed {
				r.Listed, strings, i = m.listed, strings-1, -1
				m.cutString(r, r.Find(order), 1+int(m.Rand.Float()*min(longest, float64(len(r.Stops())))))
			}
		}
		if strings == 0 {
			break
		}
	}
	if m.Rand.Chance(withdrawChance) {
		for _, q := range m.Queue {
			m.withdraw(q.Order)
		}
	}
	if m.Rationed && m.Rand.Coin() {
		m.withdrawSites()
	}
}

// meanLength returns the orders for each route in use.
func (m *Mover) meanLength() float64 { return float64(m.Size()) / float64(max(m.Used, 1)) }

// ruinSize draws the length of the longest string and the number of strings, for
// routes of a mean length.
func (m *Mover) ruinSize(length float64) (longest float64, strings int) {
	longest, removed := maxString, meanRemoved
	if m.Windowed {
		longest, removed = maxWindowedString, min(meanWindowedRemoved, removedPerStop*max(length, 2))
	}
	if length > stretchFrom && m.Rand.Chance(stretchChance) {
		longest, removed = stretch*longest, stretch*removed
	}
	longest = min(longest, length+1)
	const fewest = 2
	mean := removed / ((1 + longest) / 2)
	choices := 2*(mean-fewest) + 1
	return longest, fewest + int(m.Rand.Float()*max(choices, 1))
}

// cutString removes count visits around a position, at times sparing a run
// in their middle.
func (m *Mover) cutString(r *plan.Route, around, count int) {
	length, spared := len(r.Stops()), 0
	if count > 1 && count < length && m.Rand.Chance(spareChance) {
		for spared = 1; count+spared < length && m.Rand.Chance(spareOnChance); {
			spared++
		}
	}
	width := count + spared
	low, high := max(0, around-width+1), min(around, length-width)
	first := low + m.Rand.Below(high-low+1)
	if spared > 0 {
		head := 1 + m.Rand.Below(count-1)
		m.Remove(r, first+head+spared, first+width)
		count = head
	}
	m.Remove(r, first, first+count)
}

// withdraw removes every visit to an order, unless it has very many.
func (m *Mover) withdraw(order int32) {
	if len(m.Deliveries[order].Routes) <= mostAtOnce {
		m.Withdraw(order)
	}
}

// withdrawSites takes out all that goes to the rationed sites of the queued
// orders. Otherwise what stays would tie each stop to its route.
func (m *Mover) withdrawSites() {
	for _, q := range m.Queue {
		if site := m.SiteOf(q.Order); site.Rationed && len(site.Orders) <= mostAtOnce {
			for _, mate := range site.Orders {
				m.withdraw(mate)
			}
		}
	}
}
