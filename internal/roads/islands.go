package roads

import (
	"fmt"
	"strings"
)

// islands returns a note on the depots from which no road leads to any customer,
// and one on the customers that no other depot can serve.
func (m *matrices) islands() (notes []string) {
	depots, size := len(m.in.GetDepots()), m.size()
	connected := make([]bool, size)
	for depot := range depots {
		for customer := depots; customer < size; customer++ {
			if m.hasWay(depot, customer) && m.hasWay(customer, depot) {
				connected[depot], connected[customer] = true, true
			}
		}
	}
	cutOff := func(from, to int) (labels []string) {
		for location := from; location < to; location++ {
			if !connected[location] {
				labels = append(labels, m.label(location))
			}
		}
		return labels
	}
	if labels := cutOff(0, depots); len(labels) > 0 && size > depots {
		notes = append(notes, "On an island, with no road to any customer and back: "+list(labels)+".")
	}
	if labels := cutOff(depots, size); len(labels) > 0 {
		notes = append(notes, "On an island, with no road from a depot and back: "+list(labels)+".")
	}
	return notes
}

func list(items []string) string {
	const maxNamed = 10
	if more := len(items) - maxNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:maxNamed], ", "), more)
	}
	return strings.Join(items, ", ")
}
