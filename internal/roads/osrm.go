package roads

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/twpayne/go-polyline"
)

// osrm speaks version 1 of OSRM's HTTP API.
type osrm struct {
	*endpoint
	// mode matters only to a gateway in front of several OSRM servers.
	mode string
}

type osrmWaypoint struct {
	Metres *cell `json:"distance"`
}

func (o osrm) locate(ctx context.Context, places []place) ([]float64, error) {
	// Of the calls that take many places, a table of one row is the cheapest.
	var answer struct{ Destinations []osrmWaypoint }
	asked := slices.Concat(places[:1], places)
	err := o.get(ctx, "table", asked, unlimited, "sources=0&destinations="+indices(1, len(asked)), tableBytes(1, len(places)), &answer)
	if err != nil {
		return nil, err
	}
	return offsets(answer.Destinations, len(places))
}

func (o osrm) nearest(ctx context.Context, p place) (float64, error) {
	var answer struct{ Waypoints []osrmWaypoint }
	if err := o.get(ctx, "nearest", []place{p}, unlimited, "number=1", smallAnswerBytes, &answer); err != nil {
		return 0, err
	}
	found, err := offsets(answer.Waypoints, 1)
	if err != nil {
		return 0, err
	}
	return found[0], nil
}

func offsets(waypoints []osrmWaypoint, asked int) ([]float64, error) {
	var found []float64
	for _, waypoint := range waypoints {
		if waypoint.Metres != nil {
			found = append(found, float64(*waypoint.Metres)/metresPerKilometre)
		}
	}
	if len(found) != asked {
		return nil, rubbish("%d waypoints with a distance, where %d were asked for", len(found), asked)
	}
	return found, nil
}

func (o osrm) table(ctx context.Context, from, to []place, reach float64) (*table, error) {
	asked, query := from, "annotations=duration,distance&skip_waypoints=true"
	if len(from) == 1 || !slices.Equal(from, to) { // OSRM wants two places at least
		asked = slices.Concat(from, to)
		query += "&sources=" + indices(0, len(from)) + "&destinations=" + indices(len(from), len(asked))
	}
	answer := &table{perKilometre: metresPerKilometre}
	return answer, o.get(ctx, "table", asked, radius(reach), query, tableBytes(len(from), len(to)), answer)
}

func (o osrm) route(ctx context.Context, stops []place, reach float64) ([]path, error) {
	var answer struct {
		Routes []struct {
			Legs []struct{ Steps []struct{ Geometry string } }
		}
	}
	// Only steps give a path leg by leg. A vehicle may turn at a stop, as in a table.
	const query = "steps=true&overview=false&geometries=polyline&continue_straight=false"
	if err := o.get(ctx, "route", stops, radius(reach), query, routeBytes, &answer); err != nil {
		return nil, err
	}
	if len(answer.Routes) == 0 {
		return nil, rubbish("no route")
	}
	paths := make([]path, len(answer.Routes[0].Legs))
	for i, leg := range answer.Routes[0].Legs {
		for _, step := range leg.Steps {
			part, _, err := polyline.DecodeCoords([]byte(step.Geometry))
			if err != nil {
				return nil, rubbish("a path that is no polyline")
			}
			paths[i] = append(paths[i], part...)
		}
	}
	return paths, nil
}

const unlimited = "unlimited"

func radius(reach float64) string { return strconv.Itoa(reachInMetres(reach)) }

func indices(from, to int) string {
	var list []string
	for i := from; i < to; i++ {
		list = append(list, strconv.Itoa(i))
	}
	return strings.Join(list, ";")
}

func (o osrm) get(ctx context.Context, action string, places []place, radius, query string, maxBytes int64, answer any) error {
	coordinates := make([]string, len(places))
	for i, p := range places {
		coordinates[i] = fmt.Sprintf("%.6f,%.6f", p.Longitude, p.Latitude)
	}
	radiuses := strings.Join(slices.Repeat([]string{radius}, len(places)), ";")
	return o.do(ctx, call{
		path:     action + "/v1/" + o.mode + "/" + strings.Join(coordinates, ";"),
		query:    query + "&generate_hints=false&radiuses=" + radiuses,
		maxBytes: maxBytes, answer: answer, readRefusal: readOSRMRefusal,
	})
}

var osrmRefusals = map[string]error{"TooBig": errTooBig, "NoTable": errNoWay, "NoRoute": errNoWay}

func readOSRMRefusal(body []byte) *refusal {
	var answer struct{ Code, Message string }
	if json.Unmarshal(body, &answer) != nil || answer.Code == "" {
		return nil
	}
	if answer.Code == "InvalidUrl" { // whose message quotes a scrap of the URL
		answer.Message = "the URL must end where OSRM's own paths begin"
	}
	return &refusal{answer.Message + " (" + answer.Code + ")", osrmRefusals[answer.Code]}
}
