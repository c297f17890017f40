package move

import "github.com/splitroute/splitroute/internal/search/plan"

// trade finds room for a short order on two of its routes that share a second one. If
// one is full by weight and the other by units, it gives heavy for light.
func (m *Mover) trade(order int32) {
	const mostTraders = 8
	d := &m.Deliveries[order]
	if m.Measures == 0 || d.Missing == 0 || len(d.Routes) > mostTraders {
		return
	}
	for _, giver := range d.Routes {
		for _, v := range giver.Stops() {
			if !v.Part || v.Node == order {
				continue
			}
			for _, taker := range d.Routes {
				if taker != giver && taker.Find(v.Node) >= 0 && m.tradeBetween(giver, taker, v.Node, order) {
					return
				}
			}
		}
	}
}

// tradeBetween moves the amount of a shared order that lets the giver add most of
// the wanted one, less what the taker must drop of that. It reports whether any does.
func (m *Mover) tradeBetween(giver, taker *plan.Route, shared, wanted int32) bool {
	const amountsTried = 32
	given, returned := m.Weights(shared), m.Weights(wanted)
	// Each visit keeps a smallest delivery, so that the routes stay as they are.
	movable := giver.Visits[giver.Find(shared)].Quantity - m.Nodes[shared].Least
	droppable := taker.Visits[taker.Find(wanted)].Quantity - m.Nodes[wanted].Least
	var move, drop, gain int64
	for step := int64(1); step <= min(movable, amountsTried); step++ {
		moved := max(step, int64(float64(movable)*float64(step)/amountsTried))
		dropped := max(taker.Load.InTheWay(&taker.Kind.Capacity, given, moved, returned), 0)
		load := taker.Load
		if load.Add(returned, -dropped); dropped > droppable || load.Room(&taker.Kind.Capacity, given) < moved {
			break
		}
		load = giver.Load
		load.Add(given, -moved)
		if gained := min(load.Room(&giver.Kind.Capacity, returned)-dropped, m.Deliveries[wanted].Missing); gained > gain {
			move, drop, gain = moved, dropped, gained
		}
	}
	if gain > 0 {
		m.Adjust(giver, giver.Find(shared), -move)
		m.Adjust(taker, taker.Find(wanted), -drop)
		m.Adjust(taker, taker.Find(shared), move)
		m.Adjust(giver, giver.Find(wanted), drop+gain)
	}
	return gain > 0
}
