package main

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
	"github.com/splitroute/splitroute/server"
)

func TestProfileFlags(t *testing.T) {
	flags := profileFlags{
		osrm:     []string{"http://127.0.0.1:5000/?key=a=b bike=http://ann:p=w@127.0.0.1:5001,mode=cycling,block=500"},
		valhalla: []string{"truck=https://127.0.0.1,height=3.8,axle-load=9,calls=2,timeout=5m"},
	}
	want := map[string]server.RoadProfile{
		"osrm":  {Service: "osrm", URL: "http://127.0.0.1:5000/?key=a=b"},
		"bike":  {Service: "osrm", URL: "http://ann:p=w@127.0.0.1:5001", Mode: "cycling", Block: 500},
		"truck": {Service: "valhalla", URL: "https://127.0.0.1", Height: 3.8, AxleLoad: 9, Calls: 2, Timeout: 5 * time.Minute},
	}
	if got, err := flags.profiles(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}

	const url = "http://ann:s3cret@127.0.0.1"
	for value, want := range map[string]string{
		"ann:s3cret@127.0.0.1:8002":        "must be like http://HOST:PORT",
		"http://ann:12/s3cret@127.0.0.1":   "percent-encoded",
		"http://ann:s3cret#@127.0.0.1":     "percent-encoded",
		url + ",height=3,8":                "decimal point",
		url + ",weight=18000":              "from 0 to 100 t",
		url + ",height=NaN":                "from 0 to 10 m",
		url + ",height=3.8m":               "in metres",
		url + ",hight=3":                   "is no setting",
		url + ",height=3,mode=bicycle":     "need the mode truck",
		url + ",calls=0":                   "above 0",
		"a+b=" + url:                       "the name of a road profile",
		"van=" + url + " van=" + url + "1": "two road profiles are named van",
	} {
		_, err := (&profileFlags{valhalla: []string{value}}).profiles()
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "s3cret") || exitStatus(err) != exitBadInput {
			t.Errorf("%s: got %v, want %q", value, err, want)
		}
	}
}

func TestCommandsOnRealRoads(t *testing.T) {
	at := roadtest.At
	stops := func(positions ...*pb.LatLng) []byte {
		rows := []byte("id,lat,lon,demand,close\n")
		for i, p := range positions {
			rows = fmt.Appendf(rows, "%s,%.6f,%.6f,%d,18:00\n", []string{"depot", "mill", "quay"}[i], p.GetLatitude(), p.GetLongitude(), 5*i)
		}
		return rows
	}
	depot, mill := at(roadtest.OneWayColumn, 3.5), at(roadtest.OneWayColumn, 6.5)
	files := map[string][]byte{
		"town.csv": stops(depot, mill), "field.csv": stops(depot, mill, at(10, -5)), "island.csv": stops(depot, mill, at(roadtest.Island+0.5, 0)),
	}
	for _, kind := range roadtest.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			service := roadtest.Start(t, kind, 0)
			testscript.Run(t, testscript.Params{
				Dir:  filepath.Join("testdata", "roads"),
				Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "await": await},
				Setup: func(env *testscript.Env) error {
					env.Vars = append(env.Vars, quickExit, "FLAG=--"+kind, "URL="+strings.Replace(service.URL, "//", "//ann:s3cret@", 1))
					for name, rows := range files {
						if err := os.WriteFile(filepath.Join(env.WorkDir, name), rows, 0o600); err != nil {
							return err
						}
					}
					return nil
				},
			})
		})
	}
}
