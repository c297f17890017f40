package roads

import (
	"context"
	"errors"
)

// secondOpinion is a service whose tables miss ways that its routes find. Valhalla's
// do so around private drives and dead ends, for about one stop in 200 in a town.
type secondOpinion interface {
	// drive returns kilometres and minutes, or errNoWay.
	drive(ctx context.Context, from, to place, reach float64) (distance, minutes float64, err error)
}

// arc joins two locations.
type arc struct{ from, to int }

// fetchMissed asks for a route wherever the table has no way to or from a depot,
// and then wherever it has none though there is one by way of a depot. So an island
// costs two calls for each depot, and not for each place.
func (m *matrices) fetchMissed(ctx context.Context, router secondOpinion) error {
	depots := len(m.in.GetDepots())
	ofDepot := func(a arc) bool { return a.from < depots || a.to < depots }
	if err := m.driveEach(ctx, router, m.missing(ofDepot)); err != nil {
		return err
	}
	hasDetour := func(a arc) bool {
		for depot := range depots {
			if m.hasWay(a.from, depot) && m.hasWay(depot, a.to) {
				return true
			}
		}
		return false
	}
	return m.driveEach(ctx, router, m.missing(hasDetour))
}

// missing returns the wanted arcs that have no way, between the first locations at
// their places.
func (m *matrices) missing(wanted func(arc) bool) (arcs []arc) {
	var firsts []int
	for _, at := range m.places {
		firsts = append(firsts, m.locations[at][0])
	}
	for _, from := range firsts {
		for _, to := range firsts {
			if a := (arc{from, to}); !m.hasWay(from, to) && wanted(a) {
				arcs = append(arcs, a)
			}
		}
	}
	return arcs
}

func (m *matrices) driveEach(ctx context.Context, router secondOpinion, arcs []arc) error {
	m.progress.expect(len(arcs))
	return m.each(ctx, len(arcs), func(ctx context.Context, i int) error {
		defer m.progress.add(1)
		from, to := m.placeOf(arcs[i].from), m.placeOf(arcs[i].to)
		distance, minutes, err := router.drive(ctx, from, to, m.reach)
		if errors.Is(err, errNoWay) {
			return nil
		} else if err != nil {
			return err
		}
		m.set(m.locations[from], m.locations[to], distance, minutes)
		return nil
	})
}
