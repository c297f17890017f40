package vroom_test

import (
	"cmp"
	"math"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

const withMatrices = `{
  "vehicles": [
    {"id": 1, "start_index": 2, "end_index": 2, "capacity": [10, 500], "skills": [7], "time_window": [100, 900]},
    {"id": 2, "start_index": 2, "end_index": 2, "capacity": [10, 500], "skills": [7], "time_window": [100, 900]},
    {"id": 3, "start_index": 2, "end_index": 0, "capacity": [4, 90], "costs": {"fixed": 50, "per_hour": 1800},
     "speed_factor": 2, "max_tasks": 3, "max_travel_time": 60, "time_window": [0, 400],
     "breaks": [{"id": 1, "service": 30, "time_windows": [[200, 390]]}]}
  ],
  "jobs": [
    {"id": 11, "description": "Mill", "location_index": 0, "delivery": [15, 300], "setup": 5, "service": 20, "skills": [7]},
    {"id": 12.0, "location_index": 1, "delivery": [2, 0], "pickup": [0, 0], "time_windows": [[0, 300], [500, 600]]}
  ],
  "matrices": {"car": {"durations": [[0, 1, 2], [3, 0, 4], [5, 6, 0]]}}
}`

const withCoordinates = `{"vehicles": [{"id": 1, "start": [5, 52], "time_window": [28800, 61200], "costs": {"per_km": 10}, "max_distance": 90000}],
	"jobs": [{"id": 2, "location": [5.1, 52.2], "service": 300}]}`

func TestAProblemWithMatrices(t *testing.T) {
	read := filetest.MustRead(t, withMatrices, format.Options{})
	filetest.WantInstance(t, read, `{
		"depots": [{"id": "location 2"}, {"id": "location 0"}],
		"customers": [
			{"id": "11", "name": "Mill", "demand": 15, "loads": {"amount 2": 300}, "serviceTime": 25, "skills": ["7"]},
			{"id": "12", "demand": 2, "loads": {"amount 2": 0}, "windows": [{"end": 300}, {"start": 500, "end": 600}]}],
		"vehicleTypes": [
			{"id": "1+2", "count": 2, "depotId": "location 2", "capacity": 10, "loadLimits": {"amount 2": 500}, "skills": ["7"],
			 "shift": {"start": 100, "end": 900}},
			{"id": "3", "count": 1, "depotId": "location 2", "endDepotId": "location 0", "capacity": 4, "loadLimits": {"amount 2": 90},
			 "fixedCost": 50, "costPerDistance": 0.25, "speedFactor": 2, "maxStops": 3, "maxDistance": 120, "shift": {"end": 400},
			 "breaks": [{"window": {"start": 200, "end": 370}, "duration": 30}]}],
		"costs": {"values": [0,5,5,6, 2,0,0,1, 2,0,0,1, 4,3,3,0]}}`)
	filetest.WantNote(t, read, "VROOM may leave jobs unassigned")
	if got := read.Locate("instance.customers[1].windows[0]"); got != "f, line 11" {
		t.Errorf("the second job is at %q", got)
	}
}

func TestAProblemWithCoordinatesNeedsASpeedOrRoads(t *testing.T) {
	filetest.WantRefusal(t, withCoordinates, format.Options{}, "has no matrices; name a road service, or give --speed")
	filetest.WantInstance(t, filetest.MustRead(t, withCoordinates, filetest.Options(t, "speed=60")), `{
		"depots": [{"id": "depot 1", "latLng": {"latitude": 52, "longitude": 5}}],
		"customers": [{"id": "2", "latLng": {"latitude": 52.2, "longitude": 5.1}, "demand": 1, "serviceTime": 5}],
		"vehicleTypes": [{"id": "1", "count": 1, "depotId": "depot 1", "openRoute": true, "capacity": 1,
			"costPerDistance": 70, "maxDistance": 90, "shift": {"start": 480, "end": 1020}}],
		"speed": 1}`)
	filetest.WantNote(t, filetest.MustRead(t, withCoordinates, format.Options{Roads: true}), "the plan shortens the distance")
}

func TestJobsWithoutAnAmountAreVisitedAndShareTheirSetup(t *testing.T) {
	const text = `{"options": {"g": true}, "matrix": [[0, 7], [8, 0]], "vehicles": [{"id": 1, "end_index": 0, "capacity": [9]}], "jobs": [
		{"id": 1, "location_index": 1, "setup": 60, "service": 8, "amount": [4]},
		{"id": 2, "location_index": 1, "setup": 60}]}`
	filetest.WantInstance(t, filetest.MustRead(t, text, format.Options{}), `{
		"depots": [{"id": "anywhere"}, {"id": "location 0"}],
		"customers": [
			{"id": "1", "site": "at job 1", "demand": 4, "loads": {"amount 1": 4}, "serviceTime": 60, "serviceTimePerAmount": 2},
			{"id": "2", "site": "at job 1", "demand": 1, "serviceTime": 60}],
		"vehicleTypes": [{"id": "1", "count": 1, "depotId": "anywhere", "endDepotId": "location 0", "capacity": 5, "loadLimits": {"amount 1": 9}}],
		"costs": {"values": [0,0,0,0, 0,0,7,7, 0,8,0,0, 0,8,0,0]}}`)
	unequal := strings.Replace(text, `"setup": 60}`, `"setup": 30}`, 1)
	filetest.WantNote(t, filetest.MustRead(t, unequal, format.Options{}), `The jobs "1", "2" are given their setup even after`)
}

func TestCostsByTimeAndDistance(t *testing.T) {
	problem := func(first, second, more string) string {
		return `{"jobs": [{"id": 1, "location_index": 1}], "vehicles": [{"id": 1, "start_index": 0, "costs": ` + first + `},
			{"id": 2, "start_index": 0, "costs": ` + second + `}],
			"matrices": {"car": {"durations": [[0, 360], [0, 0]], "distances": [[0, 5000], [0, 0]]` + more + `}}}`
	}
	for text, want := range map[string][2]float64{
		problem(`{}`, `{"per_hour": 100}`, ""):                                           {360, 10},
		problem(`{"per_hour": 0, "per_km": 2}`, `{"per_hour": 0, "per_km": 4}`, ""):      {10, 20},
		problem(`{"per_hour": 900, "per_km": 2}`, `{"per_hour": 1800, "per_km": 4}`, ""): {100, 200},
		problem(`{}`, `{"fixed": 1}`, `, "costs": [[0, 17], [0, 0]]`):                    {17, 17},
	} {
		in := filetest.MustRead(t, text, format.Options{}).Instance
		for i, kind := range in.GetVehicleTypes() {
			if got := in.GetCosts().GetValues()[1] * *cmp.Or(kind.CostPerDistance, new(1.0)); math.Abs(got-want[i]) > 1e-9 {
				t.Errorf("vehicle %d pays %v, want %v, in %s", i+1, got, want[i], text)
			}
		}
		if times := cmp.Or(in.GetTravelTimes(), in.GetCosts()).GetValues(); times[1] != 360 {
			t.Errorf("got the times %v from %s", times, text)
		}
	}
	filetest.WantRefusal(t, problem(`{"per_km": 2}`, `{}`, ""), format.Options{}, "per_hour and per_km are in different proportions (line 2)")
}

func TestRefusalsNameTheKeyAndLine(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{`"pickup": [0, 0]`, `"pickup": [1, 0], "service_per_type": {"van": 9}`, "not supported: pickup (line 11), service_per_type (line 11)"},
		{`"jobs"`, `"shipments": [{}], "jobs"`, "shipments (line 9)"},
		{`"id": 3,`, `"id": 3, "profile": "bike",`, "several values of profile (line 5)"},
		{`"fixed": 50`, `"per_task_hour": 5`, "per_task_hour"},
		{`"max_travel_time"`, `"max_distance"`, "max_distance, where costs go by something else"},
		{`"fixed": 50`, `"per_km": 5`, "line 5: per_km needs a matrix of distances"},
		{`[[200, 390]]`, `[[200, 210], [300, 310]], "max_load": [0, 0]`, "several time_windows for one break (line 5), max_load (line 5)"},
		{`[[200, 390]]`, `[[380, 390]]`, "break 1 of vehicle 3 does not fit"},
		{`"setup"`, `"deadline"`, `line 10: jobs: the key "deadline" is not known`},
		{`"jobs"`, `"zones": [], "jobs"`, `line 9: the key "zones" is not known`},
		{`"setup": 5`, `"setup": "5"`, `setup must be a number, not "5"`},
		{`[15, 300]`, `[15, null]`, "delivery must be a number, not null"},
		{`[15, 300]`, `[15]`, "delivery has a length of 1"},
		{`"location_index": 1`, `"location_index": 3`, "location_index is 3, but a matrix has only the rows 0 to 2"},
		{`"location_index": 1`, `"location": [5, 52]`, "location needs a location_index"},
		{`"id": 2,`, `"id": 2.5,`, "id must be a whole number that is not negative, not 2.5"},
		{`"id": 2,`, `"id": 1,`, "line 4: two vehicles have the id 1"},
		{`[100, 900]`, `[100]`, "a start and an end, not 1 number"},
		{`[3, 0, 4]`, `[3, 0, null]`, `line 13: durations has "null"`},
		{`[3, 0, 4]`, `[3, 0]`, "has 3 rows and 2 values in row 2"},
		{`"car"`, `"truck"`, `no durations for the profile "car"`},
		{"]]}}\n}", "]]", "cut off"},
		{`"Mill",`, `"Mill"`, "line 10: bad JSON"},
	} {
		filetest.WantRefusal(t, strings.Replace(withMatrices, test.old, test.new, 1), format.Options{}, test.want)
	}
	ranked := strings.Replace(withMatrices, `"setup"`, `"priority"`, 1)
	filetest.MustRead(t, ranked, format.Options{})
	filetest.WantRefusal(t, ranked, filetest.Options(t, "unserved-penalty=9"), "priority, where jobs may be left")
}

func FuzzVROOM(f *testing.F) { filetest.Fuzz(f, "speed=50", withMatrices, withCoordinates) }
