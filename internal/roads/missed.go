package roads

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
)

// secondOpinion is a service whose tables miss ways that its routes find. Valhalla's
// do so around private drives and dead ends, for about one stop in 200 in a town.
type secondOpinion interface {
	// drive returns kilometres and minutes, or errNoWay.
	drive(ctx context.Context, from, to place, reach float64) (distance, minutes float64, err error)
}

type arc struct{ from, to place }

// fetchMissed asks for a route wherever the table has no way between a place and
// its nearest depot. If there is one, the place is no island, and its other arcs
// in that direction are asked for too.
func (m *matrices) fetchMissed(ctx context.Context, router secondOpinion) error {
	var leaving, arriving []arc
	for _, at := range m.places {
		depot := m.nearestDepot(at)
		leaving, arriving = append(leaving, arc{at, depot}), append(arriving, arc{depot, at})
	}
	left, err := m.driveEach(ctx, router, leaving)
	if err != nil {
		return err
	}
	reached, err := m.driveEach(ctx, router, arriving)
	if err != nil {
		return err
	}
	var others []arc
	for _, other := range m.places {
		for _, found := range left {
			others = append(others, arc{found.from, other})
		}
		for _, found := range reached {
			others = append(others, arc{other, found.to})
		}
	}
	_, err = m.driveEach(ctx, router, others)
	return err
}

func (m *matrices) nearestDepot(at place) place {
	nearest := m.places[0]
	for _, depot := range m.in.GetDepots()[1:] {
		if other := placeAt(depot.GetLatLng()); at.distanceTo(other) < at.distanceTo(nearest) {
			nearest = other
		}
	}
	return nearest
}

// driveEach asks once for each of the arcs that has no way yet, and returns those
// that have one now.
func (m *matrices) driveEach(ctx context.Context, router secondOpinion, arcs []arc) (found []arc, err error) {
	asked := map[arc]bool{}
	arcs = slices.DeleteFunc(arcs, func(a arc) bool {
		if asked[a] || !math.IsInf(m.distances[m.locations[a.from][0]*m.size()+m.locations[a.to][0]], 1) {
			return true
		}
		asked[a] = true
		return false
	})
	m.progress.expect(len(arcs))
	var finding sync.Mutex
	err = m.each(ctx, len(arcs), func(ctx context.Context, i int) error {
		defer m.progress.add(1)
		distance, minutes, err := router.drive(ctx, arcs[i].from, arcs[i].to, m.reach)
		if errors.Is(err, errNoWay) {
			return nil
		} else if err != nil {
			return err
		}
		m.set(m.locations[arcs[i].from], m.locations[arcs[i].to], distance, minutes)
		finding.Lock()
		defer finding.Unlock()
		found = append(found, arcs[i])
		return nil
	})
	return found, err
}
