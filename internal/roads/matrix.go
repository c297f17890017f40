package roads

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"sync/atomic"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// matrices are those of an instance, filled in block by block.
type matrices struct {
	*survey
	distances, minutes []float64
	progress           *tally
	// tooBig is a number of pairs that the service has refused, or else too large
	// to matter.
	tooBig atomic.Int64
}

func newMatrices(s *survey, report func(*pb.Fetch)) *matrices {
	m := &matrices{survey: s, progress: newTally(pb.FetchKind_FETCH_KIND_MATRIX, len(s.places)*len(s.places), report)}
	m.tooBig.Store(math.MaxInt64)
	return m
}

func (m *matrices) fetch(ctx context.Context) error {
	m.distances, m.minutes = make([]float64, m.size()*m.size()), make([]float64, m.size()*m.size())
	groups := neighbourhoods(slices.Clone(m.places), m.block)
	err := m.each(ctx, len(groups)*len(groups), func(ctx context.Context, i int) error {
		return m.fetchBlock(ctx, groups[i/len(groups)], groups[i%len(groups)])
	})
	if router, ok := m.service.(secondOpinion); ok && err == nil {
		return m.fetchMissed(ctx, router)
	}
	return err
}

// neighbourhoods cuts places into the fewest groups of at most size, each as close
// together as is easily had. Valhalla searches from every place of a block until
// all are connected, which then takes it much less time.
func neighbourhoods(places []place, size int) [][]place {
	count := (len(places)-1)/size + 1
	if count == 1 {
		return [][]place{places}
	}
	northward := func(a, b place) int { return cmp.Compare(a.Latitude, b.Latitude) }
	eastward := func(a, b place) int { return cmp.Compare(a.Longitude, b.Longitude) }
	extent := func(order func(a, b place) int) float64 {
		return slices.MinFunc(places, order).distanceTo(slices.MaxFunc(places, order))
	}
	if extent(northward) > extent(eastward) {
		slices.SortStableFunc(places, northward)
	} else {
		slices.SortStableFunc(places, eastward)
	}
	half := len(places) * (count / 2) / count
	return append(neighbourhoods(places[:half], size), neighbourhoods(places[half:], size)...)
}

// fetchBlock halves a block for as long as the service refuses it as a whole.
func (m *matrices) fetchBlock(ctx context.Context, from, to []place) error {
	if pairs := int64(len(from) * len(to)); pairs < m.tooBig.Load() {
		answer, err := m.table(ctx, from, to, m.reach)
		if errors.Is(err, errNoWay) && pairs == 1 {
			none := []row{{cell(math.Inf(1))}}
			answer, err = &table{Distances: none, Seconds: none, perKilometre: 1}, nil
		}
		switch {
		case err == nil:
			return m.fill(from, to, answer)
		case errors.Is(err, errTooBig) && pairs > 1:
			m.tooBig.Store(min(pairs, m.tooBig.Load())) // a lost race costs one more refusal
		case !errors.Is(err, errNoWay):
			return err
		}
	}
	firstFrom, firstTo, restFrom, restTo := from[:len(from)/2], to, from[len(from)/2:], to
	if len(to) > len(from) {
		firstFrom, firstTo, restFrom, restTo = from, to[:len(to)/2], from, to[len(to)/2:]
	}
	if err := m.fetchBlock(ctx, firstFrom, firstTo); err != nil {
		return err
	}
	return m.fetchBlock(ctx, restFrom, restTo)
}

func (m *matrices) fill(from, to []place, answer *table) error {
	if err := answer.check(len(from), len(to)); err != nil {
		return err
	}
	ends := make([][]int, len(to))
	for j, destination := range to {
		ends[j] = m.locations[destination]
	}
	for i, origin := range from {
		starts := m.locations[origin]
		for j, destination := range to {
			if origin != destination {
				distance, minutes := answer.leg(i, j)
				m.set(starts, ends[j], distance, minutes)
			}
		}
	}
	m.progress.add(len(from) * len(to))
	return nil
}

func (m *matrices) hasWay(from, to int) bool { return !math.IsInf(m.distances[from*m.size()+to], 1) }

// set writes one way for all the locations at two places.
func (m *matrices) set(starts, ends []int, distance, minutes float64) {
	size := m.size()
	for _, start := range starts {
		for _, end := range ends {
			m.distances[start*size+end], m.minutes[start*size+end] = distance, minutes
		}
	}
}
