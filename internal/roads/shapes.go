package roads

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/twpayne/go-polyline"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// leg is a drive between two places, and the field that gets its path.
type leg struct {
	from, to place
	polyline *string
}

// trace writes the paths into a plan.
func (s *survey) trace(ctx context.Context, plan *pb.Solution, report func(*pb.Fetch)) error {
	var stretches [][]leg
	var total int
	for _, legs := range s.legs(plan) {
		stretches = slices.AppendSeq(stretches, slices.Chunk(legs, s.maxStops-1))
		total += len(legs)
	}
	progress := newTally(pb.FetchKind_FETCH_KIND_SHAPES, total, report)
	return s.each(ctx, len(stretches), func(ctx context.Context, i int) error {
		err := s.traceStretch(ctx, stretches[i])
		if err == nil {
			progress.add(len(stretches[i]))
		}
		return err
	})
}

// legs returns those of each route on which the vehicle moves.
func (s *survey) legs(plan *pb.Solution) [][]leg {
	depots, customers := placesByID(s.in.GetDepots()), placesByID(s.in.GetCustomers())
	all := make([][]leg, len(plan.GetRoutes()))
	for i, route := range plan.GetRoutes() {
		at := depots[route.GetDepotId()]
		drive := func(to place, polyline *string) {
			if to != at {
				all[i], at = append(all[i], leg{at, to, polyline}), to
			}
		}
		for _, visit := range route.GetVisits() {
			drive(customers[visit.GetCustomerId()], &visit.Polyline)
		}
		if end := route.GetEndDepotId(); end != "" {
			drive(depots[end], &route.ReturnPolyline)
		}
	}
	return all
}

func placesByID[S site](sites []S) map[string]place {
	places := make(map[string]place, len(sites))
	for _, site := range sites {
		places[site.GetId()] = placeAt(site.GetLatLng())
	}
	return places
}

// traceStretch halves a run of legs for as long as the service finds it too long.
func (s *survey) traceStretch(ctx context.Context, legs []leg) error {
	stops := []place{legs[0].from}
	for _, leg := range legs {
		stops = append(stops, leg.to)
	}
	paths, err := s.route(ctx, stops, s.reach)
	if errors.Is(err, errTooBig) && len(legs) > 1 {
		if err := s.traceStretch(ctx, legs[:len(legs)/2]); err != nil {
			return err
		}
		return s.traceStretch(ctx, legs[len(legs)/2:])
	}
	if err != nil {
		return err
	}
	if len(paths) != len(legs) {
		return rubbish("%d legs, where %d were asked for", len(paths), len(legs))
	}
	for i, line := range paths {
		if len(line) == 0 || slices.ContainsFunc(line, isOffTheEarth) {
			return rubbish("a path that is empty or not on Earth")
		}
		if line = slices.CompactFunc(line, slices.Equal); len(line) == 1 {
			line = append(line, line[0]) // two places moved to one point still make a line
		}
		*legs[i].polyline = string(polyline.EncodeCoords(line))
	}
	return nil
}

func isOffTheEarth(point []float64) bool {
	const maxLatitude, maxLongitude = 90, 180
	return math.Abs(point[0]) > maxLatitude || math.Abs(point[1]) > maxLongitude
}
