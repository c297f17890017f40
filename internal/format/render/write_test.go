package render_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/render"
)

func TestTextAndCSV(t *testing.T) {
	in, solution := filetest.FromJSON(t, &pb.Instance{}, filetest.CSVInstance), filetest.FromJSON(t, &pb.Solution{}, filetest.Solution)
	for output, want := range map[string]string{
		"text": `Route 1: load 1020 of 2000, distance 100 km, 08:20 to 11:40
  #  Stop          Deliver             Distance  Arrive  Start  Window
  1  Smith, Jones       20                 12.3   08:30  08:30  00:00-12:00
  2  Café Noël        1000  of 1250.5       5.0   08:50  09:00  09:00-13:30  with route 2

Route 2: load 250 of 2000, distance 60.26 km, 08:40 to 10:00
  #  Stop          Deliver             Distance  Arrive  Start  Window
  1  Café Noël         250  of 1250.5      30.0   09:00  09:00  09:00-13:30  with route 1

Not delivered:
  Café Noël  0.5  of 1250.5

Cost 161.26 (travel 160.26 + unserved 1) with 2 routes and 1 shared order.
`,
		"csv": "\ufeff" + `route,vehicle_type,depot_id,stop,customer_id,quantity,demand,distance,route_start_time,arrival_time,start_time,route_end_time,latitude,longitude,exact_start
1,,Depot,1,"Smith, Jones",20,20,12.34,08:20,08:30,08:30,11:40,51.9,5.25,500
1,,Depot,2,Café Noël,1000,1250.5,5,08:20,08:50,09:00,11:40,52.229,-5.5,500
2,,Depot,1,Café Noël,250,1250.5,30,08:40,09:00,09:00,10:00,52.229,-5.5,520
unserved,,,,Café Noël,0.5,1250.5,,,,,,,,
`,
	} {
		if got := filetest.Written(t, output, in, solution); got != want {
			t.Errorf("got:\n%swant:\n%s", got, want)
		}
	}
}

func TestOnlyASearchIsSaidToHaveFailed(t *testing.T) {
	in := filetest.FromJSON(t, &pb.Instance{}, filetest.CSVInstance)
	for iterations, want := range map[int64]string{0: "", 7: "Failed after 0.0 s and 7 iterations, with seed 1.\n"} {
		var got strings.Builder
		result := &pb.Result{StopReason: pb.StopReason_STOP_REASON_FAILED, Iterations: iterations, Seed: 1}
		if err := render.Write(&got, "text", in, result); err != nil || got.String() != want {
			t.Errorf("got %q, %v; want %q", &got, err, want)
		}
	}
}

func TestGeoJSON(t *testing.T) {
	var collection struct {
		Features []struct {
			Geometry   struct{ Coordinates json.RawMessage }
			Properties struct{ Kind string }
		}
	}
	text := filetest.Written(t, "geojson", filetest.FromJSON(t, &pb.Instance{}, filetest.CSVInstance), filetest.FromJSON(t, &pb.Solution{}, filetest.Solution))
	if err := json.Unmarshal([]byte(text), &collection); err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	for _, feature := range collection.Features {
		fmt.Fprintf(&got, "%s %s\n", feature.Properties.Kind, feature.Geometry.Coordinates)
	}
	const want = `depot [5.057,52.1]
visit [5.25,51.9]
visit [-5.5,52.229]
route [[5.057,52.1],[5.25,51.9],[-5.5,52.229],[5.057,52.1]]
visit [-5.5,52.229]
route [[5.057,52.1],[-5.5,52.229],[5.057,52.1]]
unserved [-5.5,52.229]
`
	if got.String() != want {
		t.Errorf("got:\n%s", &got)
	}
}
