package roads

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/twpayne/go-polyline"
)

// valhalla speaks Valhalla's HTTP API.
type valhalla struct {
	*endpoint
	costing string
	// dimensions are the options of the costing.
	dimensions map[string]float64
}

type valhallaLocation struct {
	Latitude  float64 `json:"lat"`
	Longitude float64 `json:"lon"`
	Cutoff    int     `json:"search_cutoff,omitzero"` // in metres
}

func within(cutoff int, places []place) []valhallaLocation {
	locations := make([]valhallaLocation, len(places))
	for i, p := range places {
		locations[i] = valhallaLocation{p.Latitude, p.Longitude, cutoff}
	}
	return locations
}

// candidates returns, for each place, how far away the roads are that a route may
// use: the nearest and, if that leads nowhere, the nearest of the main network.
func (v valhalla) candidates(ctx context.Context, places []place) ([][]float64, error) {
	var answer []struct {
		Echo  *float64 `json:"input_lat"`
		Edges []struct {
			Latitude  float64 `json:"correlated_lat"`
			Longitude float64 `json:"correlated_lon"`
		}
	}
	const defaultCutoff = 0
	if err := v.post(ctx, "locate", map[string]any{"locations": within(defaultCutoff, places)}, tableBytes(1, len(places)), &answer); err != nil {
		return nil, err
	}
	if len(answer) != len(places) {
		return nil, rubbish("%d locations, where %d were asked for", len(answer), len(places))
	}
	found := make([][]float64, len(places))
	for i, location := range answer {
		if location.Echo == nil {
			return nil, rubbish("a location without its coordinates")
		}
		for _, edge := range location.Edges {
			found[i] = append(found[i], places[i].distanceTo(place{edge.Latitude, edge.Longitude}))
		}
		if found[i] == nil {
			found[i] = []float64{math.Inf(1)}
		}
	}
	return found, nil
}

func (v valhalla) locate(ctx context.Context, places []place) ([]float64, error) {
	found, err := v.candidates(ctx, places)
	furthest := make([]float64, len(found))
	for i, distances := range found {
		furthest[i] = slices.Max(distances)
	}
	return furthest, err
}

func (v valhalla) nearest(ctx context.Context, p place) (float64, error) {
	found, err := v.candidates(ctx, []place{p})
	if err != nil {
		return 0, err
	}
	return slices.Min(found[0]), nil
}

func (v valhalla) table(ctx context.Context, from, to []place, reach float64) (*table, error) {
	var answer struct {
		Table table `json:"sources_to_targets"`
	}
	answer.Table.perKilometre = 1
	cutoff := reachInMetres(reach)
	request := map[string]any{"sources": within(cutoff, from), "targets": within(cutoff, to), "verbose": false, "units": "kilometers"}
	return &answer.Table, v.post(ctx, "sources_to_targets", request, tableBytes(len(from), len(to)), &answer)
}

type valhallaLeg struct {
	Shape   string
	Summary struct{ Length, Time *cell }
}

func (v valhalla) legs(ctx context.Context, stops []place, reach float64) ([]valhallaLeg, error) {
	var answer struct{ Trip struct{ Legs []valhallaLeg } }
	request := map[string]any{"locations": within(reachInMetres(reach), stops), "directions_type": "none", "units": "kilometers"}
	err := v.post(ctx, "route", request, routeBytes, &answer)
	return answer.Trip.Legs, err
}

var sixDecimals = polyline.Codec{Dim: 2, Scale: 1e6}

func (v valhalla) route(ctx context.Context, stops []place, reach float64) ([]path, error) {
	legs, err := v.legs(ctx, stops, reach)
	if err != nil {
		return nil, err
	}
	paths := make([]path, len(legs))
	for i, leg := range legs {
		if paths[i], _, err = sixDecimals.DecodeCoords([]byte(leg.Shape)); err != nil {
			return nil, rubbish("a path that is no polyline")
		}
	}
	return paths, nil
}

func (v valhalla) drive(ctx context.Context, from, to place, reach float64) (distance, minutes float64, err error) {
	legs, err := v.legs(ctx, []place{from, to}, reach)
	if err != nil {
		return 0, 0, err
	}
	if len(legs) != 1 || legs[0].Summary.Length == nil || legs[0].Summary.Time == nil {
		return 0, 0, rubbish("a route without one length and time")
	}
	return float64(*legs[0].Summary.Length), float64(*legs[0].Summary.Time) / secondsPerMinute, nil
}

func (v valhalla) post(ctx context.Context, action string, request map[string]any, maxBytes int64, answer any) error {
	request["costing"], request["costing_options"] = v.costing, map[string]any{v.costing: v.dimensions}
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	return v.do(ctx, call{path: action, body: body, maxBytes: maxBytes, answer: answer, readRefusal: readValhallaRefusal})
}

var valhallaRefusals = map[int]error{
	150: errTooBig, // too many locations
	170: errNoWay,  // locations in unconnected regions
	442: errNoWay,  // no path
}

func readValhallaRefusal(body []byte) *refusal {
	var answer struct {
		Code    int    `json:"error_code"`
		Message string `json:"error"`
	}
	if json.Unmarshal(body, &answer) != nil || answer.Code == 0 {
		return nil
	}
	return &refusal{fmt.Sprintf("%s (error %d)", answer.Message, answer.Code), valhallaRefusals[answer.Code]}
}
