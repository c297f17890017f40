package foreign_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

var samples = map[string]string{
	"solution of VROOM":     `{"code": 0, "summary": {"cost": 3}, "unassigned": [], "routes": []}`,
	"GeoJSON":               `{"type": "FeatureCollection", "features": [{"properties": {"customers": 1}}]}`,
	"Route Optimization":    `{"timeout": "9s", "model": {"shipments": [], "vehicles": []}}`,
	"cuOpt":                 `{"cost_matrix_data": {}, "fleet_data": {}, "task_data": {}}`,
	"vrp-cli":               `{"plan": {"jobs": []}, "fleet": {"vehicles": []}}`,
	"Routific":              `{"options": {}, "visits": {}, "fleet": {}}`,
	"GraphHopper":           `{"vehicles": [], "vehicle_types": [], "shipments": []}`,
	"Mapbox":                `{"version": 1, "vehicles": [], "services": [], "shipments": []}`,
	"nextroute":             `{"defaults": {}, "stops": [], "vehicles": [`,
	"OR-Tools":              `{"distance_matrix": [[0]], "num_vehicles": 1, "depot": 0}`,
	"give it as --costs":    `{"code": "Ok", "durations": [[0]]}`,
	"KML":                   "<?xml version=\"1.0\"?>\n<!-- stops -->\n<kml xmlns=\"x\"></kml>",
	"VRP-REP":               "<instance>\n<info/></instance>",
	"jsprit":                "<?xml version=\"1.0\"?><problem xmlns=\"x\"/>",
	"Li and Lim":            "5\t90\t1\n0\t4\t5\t0\t0\t900\t0\t0\t0\n1\t7\t8\t10\t20\t80\t9\t0\t2\n2\t1\t1\t-10\t50\t300\t9\t1\t0\n",
	"team orienteering":     "n 3\nm 2\ntmax 25.0\n0 0 0\n1 1 5\n2 2 0\n",
	"arc routing":           "NOMBRE : small\nVERTICES : 4\n",
	`unknown field "stops"`: `{"stops": [], "vehicles": [], "customers": []}`,
}

func TestAKnownFormatIsNamed(t *testing.T) {
	for name, text := range samples {
		filetest.WantRefusal(t, text, format.Options{}, name)
	}
}

func FuzzForeign(f *testing.F) {
	filetest.Fuzz(f, "", slices.Collect(maps.Values(samples))...)
}
