// Package foreign names the formats of other programs that are not read, so that
// their users are not told of a missing column or an unknown field.
package foreign

import (
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/jsondoc"
)

const asSheet = "save its stops as a spreadsheet with the columns name, lat, lon and demand"

// format is a kind of file, with what its user can do.
type format struct{ name, advice string }

func (f format) String() string { return "it is " + f.name + "; " + f.advice }

func unread(name string) format {
	return format{name + ", which is not read", "those that are include VROOM's JSON, VRPLIB and spreadsheets"}
}

// byKeys tells JSON objects by keys that they all have. The first match counts.
var byKeys = []struct {
	keys string
	format
}{
	{"summary routes", format{"a solution of VROOM's", "give the problem"}},
	{"type features", format{"GeoJSON, which has no orders", asSheet}},
	{"model", unread("a request to Google's Route Optimization API")},
	{"fleet_data task_data", unread("a problem for NVIDIA cuOpt")},
	{"plan fleet", unread("a problem for HERE Tour Planning or in the pragmatic format of vrp-cli")},
	{"visits fleet", unread("a problem for Routific")},
	{"vehicles services", unread("a problem for GraphHopper or Mapbox Optimization")},
	{"vehicles vehicle_types shipments", unread("a problem for GraphHopper")},
	{"vehicles stops", unread("a problem for Nextmv's nextroute")},
	{"vehicles visits", unread("a problem for Timefold or OptaPlanner")},
	{"distance_matrix num_vehicles", unread("the data of an OR-Tools example")},
	{"time_matrix num_vehicles", unread("the data of an OR-Tools example")},
	{"origin_addresses rows", format{"a Google distance matrix, which is not read", "saved tables of OSRM and Valhalla are"}},
}

// byOpening tells other text by how it starts.
var byOpening = []struct {
	pattern *regexp.Regexp
	format
}{
	{xml("kml"), format{"KML, which has no orders", asSheet}},
	{xml("gpx"), format{"GPX, which has no orders", asSheet}},
	{xml("instance"), unread("in VRP-REP's XML")},
	{xml("problem"), unread("in jsprit's XML")},
	{
		regexp.MustCompile(`^\d+[ \t]+\d+[ \t]+\d+[ \t]*\n\s*0([ \t]+-?[\d.]+){6}[ \t]+0[ \t]+0[ \t]*\n\s*1([ \t]+-?[\d.]+){8}[ \t]*\n`),
		format{"in Li and Lim's format, for pickups and deliveries", "only deliveries from a depot are planned"},
	},
	{regexp.MustCompile(`^n[\s;]+\d+\s+m[\s;]+\d+\s+tmax[\s;]`), unread("a team orienteering problem in Chao's format")},
	{regexp.MustCompile(`^NOMBRE\s*:`), format{"an arc routing problem", "only visits to places are planned"}},
}

// xml matches a document by its root element.
func xml(root string) *regexp.Regexp {
	return regexp.MustCompile(`^(?:<[?!][^>]*>\s*)*<` + root + `[\s>]`)
}

// OfJSON says what a JSON object is that is not the API's, or returns "".
func OfJSON(content string) string {
	var keys []string
	for key := range jsondoc.Keys(content) {
		const mostKeys = 100
		if key == "customers" || len(keys) == mostKeys {
			return ""
		}
		keys = append(keys, key)
	}
	for _, known := range byKeys {
		if !slices.ContainsFunc(strings.Fields(known.keys), func(key string) bool { return !slices.Contains(keys, key) }) {
			return known.String()
		}
	}
	return ""
}

// OfText says what a text is from its start, or returns "".
func OfText(head string) string {
	for _, known := range byOpening {
		if known.pattern.MatchString(head) {
			return known.String()
		}
	}
	return ""
}
