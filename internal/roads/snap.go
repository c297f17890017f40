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
	// maxExamined is how many faults or notes get calls of their own to explain them.
	maxExamined = 25
	maxNamed    = 10
)

// checkPlaces refuses the places that are too far from any road. Its notes are on
// those that get moved past a road which leads nowhere.
func (s *survey) checkPlaces(ctx context.Context) (notes []string, err error) {
	moves, err := s.moves(ctx)
	if err != nil {
		return nil, err
	}
	var faults []wire.FieldFault
	var passedOver []string
	for i, at := range s.places {
		moved, nearest := moves[i], moves[i]
		examined := moved > s.reach && len(faults) < maxExamined || moved > cutOffMargin && len(faults) == 0
		if examined && !math.IsInf(moved, 1) {
			if nearest, err = s.nearest(ctx, at); err != nil {
				return nil, err
			}
		}
		switch {
		case nearest > s.reach:
			why := s.offRoad(nearest)
			if examined && s.looksSwapped(ctx, at) {
				why += "; its latitude and longitude look swapped"
			}
			for _, location := range s.locations[at] {
				faults = append(faults, wire.FieldFault{Field: s.field(location), Description: s.label(location) + why})
			}
		case moved <= s.reach && moved-nearest > cutOffMargin:
			passedOver = append(passedOver, fmt.Sprintf("%s (%s)", s.label(s.locations[at][0]), inWords(moved)))
		}
	}
	if len(passedOver) > 0 {
		notes = append(notes, "Beside an island of roads, and so moved to the main network: "+list(passedOver)+".")
	}
	return notes, wire.InvalidFields(faults)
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
