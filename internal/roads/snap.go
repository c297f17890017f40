package roads

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/splitroute/splitroute/internal/wire"
)

const (
	// A place is beside a cut-off road if that is nearer than the main network by
	// this many kilometres. Less is a yard or a car park.
	cutOffMargin = 0.1
	// maxExamined is how many faults get calls of their own to explain them.
	maxExamined = 25
)

// checkPlaces refuses the places that are too far from any road. Its note is on
// those that get moved past a road which leads nowhere.
func (s *survey) checkPlaces(ctx context.Context) (notes []string, err error) {
	moves, err := s.moves(ctx)
	if err == nil {
		err = s.refuseOffRoad(ctx, moves)
	}
	if err != nil {
		return nil, err
	}
	labels := make([]string, len(s.places))
	err = s.each(ctx, len(s.places), func(ctx context.Context, i int) error {
		if moves[i] <= cutOffMargin || moves[i] > s.reach {
			return nil
		}
		nearest, err := s.nearest(ctx, s.places[i])
		if moves[i]-nearest > cutOffMargin {
			labels[i] = fmt.Sprintf("%s (%s)", s.label(s.locations[s.places[i]][0]), inWords(moves[i]))
		}
		return err
	})
	if labels = slices.DeleteFunc(labels, func(label string) bool { return label == "" }); len(labels) > 0 {
		notes = append(notes, "Beside an island of roads, and so moved to the main network: "+list(labels)+".")
	}
	return notes, err
}

// refuseOffRoad lets a place pass that is far from the main network but has a road
// of its own within reach, as on an island.
func (s *survey) refuseOffRoad(ctx context.Context, moves []float64) (err error) {
	var faults []wire.FieldFault
	for i, at := range s.places {
		distance, examined := moves[i], len(faults) < maxExamined
		if distance > s.reach && examined {
			if distance, err = s.nearest(ctx, at); err != nil {
				return err
			}
		}
		if distance <= s.reach {
			continue
		}
		why := s.offRoad(distance)
		if examined && s.looksSwapped(ctx, at) {
			why += "; its latitude and longitude look swapped"
		}
		for _, location := range s.locations[at] {
			faults = append(faults, wire.FieldFault{Field: s.field(location), Description: s.label(location) + why})
		}
	}
	return wire.InvalidFields(faults)
}

// moves returns how far the service would move each place.
func (s *survey) moves(ctx context.Context) ([]float64, error) {
	const perCall = 100
	batches := slices.Collect(slices.Chunk(s.places, perCall))
	found := make([][]float64, len(batches))
	err := s.each(ctx, len(batches), func(ctx context.Context, i int) (err error) {
		found[i], err = s.locateAll(ctx, batches[i])
		return err
	})
	return slices.Concat(found...), err
}

func (s *survey) locateAll(ctx context.Context, places []place) ([]float64, error) {
	found, err := s.locate(ctx, places)
	if !errors.Is(err, errTooBig) || len(places) == 1 {
		return found, err
	}
	if found, err = s.locateAll(ctx, places[:len(places)/2]); err != nil {
		return nil, err
	}
	rest, err := s.locateAll(ctx, places[len(places)/2:])
	return append(found, rest...), err
}

func (s *survey) offRoad(distance float64) string {
	if math.IsInf(distance, 1) {
		return " is nowhere near a road on the map"
	}
	return fmt.Sprintf(" is %s from the nearest road on the map, and the max snap distance is %s", inWords(distance), inWords(s.reach))
}

func (s *survey) looksSwapped(ctx context.Context, at place) bool {
	const pole = 90
	if math.Abs(at.Longitude) > pole {
		return false
	}
	distance, err := s.nearest(ctx, place{Latitude: at.Longitude, Longitude: at.Latitude})
	return err == nil && distance <= s.reach
}

func inWords(kilometres float64) string {
	if kilometres < 1 {
		return fmt.Sprintf("%.0f m", kilometres*metresPerKilometre)
	}
	return fmt.Sprintf("%.1f km", kilometres)
}
