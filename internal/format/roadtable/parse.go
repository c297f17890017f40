// Package roadtable reads the matrices that OSRM, Valhalla and services like them
// answer with, saved as files.
package roadtable

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/foreign"
	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Opens reports whether a JSON object is a service's answer to a request for a matrix.
func Opens(content string) bool {
	var code, message, distances bool
	for key := range jsondoc.Keys(content) {
		switch key {
		case "durations", "sources_to_targets", "error_code":
			return true
		case "depots", "customers", "vehicles":
			return false
		}
		code, message, distances = code || key == "code" || key == "metadata", message || key == "message", distances || key == "distances"
	}
	return code && (message || distances) // distances alone could be in any unit
}

// table is a saved answer. Either grid may be missing.
type table struct {
	source.Origin
	distances, seconds jsondoc.Grid
	// length is the unit of the distances.
	length text.Unit
	// sources and targets are nil where the answer does not say where they are.
	sources, targets []waypoint
	estimated        int
}

// waypoint is a place that was asked for. OSRM gives the nearest point of a road
// and its distance in metres, and Valhalla gives degrees by name.
type waypoint struct {
	Location        []jsondoc.Number `json:"location"`
	Distance        *float64         `json:"distance"`
	SnappedDistance *float64         `json:"snapped_distance"`
	Lat             *float64         `json:"lat"`
	Lon             *float64         `json:"lon"`
}

// IsIn is [Opens] for a file that may hold anything.
func IsIn(file source.File) bool {
	if !jsondoc.IsObject(file) {
		return false
	}
	content, err := source.NewBuilder(source.Options{}).Decode(file)
	return err == nil && Opens(content)
}

func parse(b *source.Builder, saved source.File) (*table, error) {
	at, mostSide := source.Lines(saved.Name), int(b.Limits.GetMaxMatrixLocations())
	content, err := b.Decode(saved)
	if err != nil {
		return nil, err
	}
	if !Opens(content) {
		return nil, at.Errorf(source.Whole, "%s", cmp.Or(foreign.OfJSON(content), "it is JSON, but not a matrix as OSRM or Valhalla gives it, or it is cut off"))
	}
	members, err := jsondoc.ParseObject(at, content)
	if err != nil {
		return nil, err
	}
	if err := refusal(at, members); err != nil {
		return nil, err
	}
	t := &table{Origin: at}
	if t.length, err = unitOf(members); err != nil {
		return nil, err
	}
	var sourcesErr, targetsErr error
	t.sources, sourcesErr = waypoints(members["sources"], mostSide)
	t.targets, targetsErr = waypoints(cmp.Or(members["destinations"], members["targets"]), mostSide)
	estimated, estimatedErr := members["fallback_speed_cells"].Elements(math.MaxInt)
	t.estimated = len(estimated)
	return t, cmp.Or(sourcesErr, targetsErr, estimatedErr, t.parseGrids(members, mostSide))
}

// refusal returns an error if the answer is one.
func refusal(at source.Origin, members map[string]jsondoc.Value) error {
	code, words := "Ok", ""
	if err := cmp.Or(members["code"].Decode(&code), cmp.Or(members["message"], members["error"]).Decode(&words)); err != nil {
		return err
	}
	if !strings.EqualFold(code, "Ok") || !members["error_code"].Absent() {
		return at.Errorf(source.Whole, "it holds no matrix, but the road service's error %s", text.Quote(cmp.Or(words, code)))
	}
	return nil
}

// unitOf knows that OSRM has only metres, that Valhalla states its unit or means km,
// and that openrouteservice repeats the request.
func unitOf(members map[string]jsondoc.Value) (text.Unit, error) {
	var metadata struct{ Query struct{ Units string } }
	name := "m"
	if !members["sources_to_targets"].Absent() {
		name = "km"
	}
	if err := cmp.Or(members["units"].Decode(&name), members["metadata"].Decode(&metadata)); err != nil {
		return text.Unit{}, err
	}
	name = cmp.Or(metadata.Query.Units, name)
	unit, known := text.UnitNamed(strings.ToLower(name), text.Length)
	if !known {
		return unit, cmp.Or(members["units"], members["metadata"]).Faultf("the unit %s is not known", text.Quote(name))
	}
	return unit, nil
}

func waypoints(list jsondoc.Value, most int) (all []waypoint, _ error) {
	elements, err := list.Elements(most)
	if len(elements) == 1 && elements[0].IsList() { // as Valhalla once wrapped them
		elements, err = elements[0].Elements(most)
	}
	for _, element := range elements {
		var w waypoint
		if err := element.Decode(&w); err != nil {
			return nil, err
		}
		if len(w.Location) >= 2 {
			w.Lon, w.Lat = new(float64(w.Location[0])), new(float64(w.Location[1]))
		}
		all = append(all, w)
	}
	if slices.ContainsFunc(all, func(w waypoint) bool { return w.Lat == nil || w.Lon == nil }) {
		return nil, err
	}
	return all, err
}

func (t *table) parseGrids(members map[string]jsondoc.Value, mostSide int) (err error) {
	var distancesErr, secondsErr error
	if cells := members["sources_to_targets"]; cells.IsList() {
		t.distances, distancesErr = cells.Grid(mostSide, field("distance"))
		t.seconds, secondsErr = cells.Grid(mostSide, field("time"))
		return cmp.Or(distancesErr, secondsErr)
	} else if !cells.Absent() { // Valhalla's short form is like OSRM's
		if members, err = cells.Members(); err != nil {
			return err
		}
	}
	t.distances, distancesErr = members["distances"].Grid(mostSide, jsondoc.Value.AmountOrNever)
	t.seconds, secondsErr = members["durations"].Grid(mostSide, jsondoc.Value.AmountOrNever)
	return cmp.Or(distancesErr, secondsErr)
}

// field reads one number of each of Valhalla's cells.
func field(key string) func(jsondoc.Value) (float64, error) {
	return func(cell jsondoc.Value) (float64, error) {
		value, found := cell.Member(key)
		if !found {
			return 0, cell.Faultf("a cell of %s has no %s", cell.Name, key)
		}
		return value.AmountOrNever()
	}
}
