//go:build browser

package monitor_test

import (
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"net/http/httptest"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/twpayne/go-polyline"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/types/known/timestamppb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roster/rostertest"
)

// showAs opens a job for which the server seems to give this answer, so that a test
// knows the plan.
func (t tab) showAs(job *pb.GetJobResponse) {
	t.Helper()
	answer, err := protojson.Marshal(job)
	if err != nil {
		t.Fatal(err)
	}
	literal, _ := json.Marshal(string(answer)) // A string never fails.
	evaluate[chromedp.Void](t, fmt.Sprintf(`{
		const real = fetch;
		window.fetch = async (path, options) => path.endsWith("GetJob") ? new Response(%s) : path.endsWith("WatchJob") ? new Promise(() => {}) : real(path, options);
		location.hash = "job=" + Math.random();
	}`, literal))
}

func doneDay(t *testing.T) *pb.GetJobResponse {
	in, solution := rostertest.Day(t)
	return &pb.GetJobResponse{
		Job:      &pb.Job{Name: in.GetName(), State: pb.JobState_JOB_STATE_DONE, CreateTime: timestamppb.Now()},
		Instance: in, Plan: &pb.GetJobResponse_Result{Result: &pb.Result{Solution: solution}},
	}
}

func TestADayIsShownByVehicle(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page := open(t, address)
	page.showAs(doneDay(t))
	for id, texts := range map[string][]string{
		"route-count": {"2"}, "route-detail": {"3 trips"}, "cost-detail": {"time\u00a0122.88", "unserved\u00a045"}, "left-link": {"2 not delivered"},
		"loads": {"truck 2", "Trip 2", "1,500 / 4,000 kg", "400 kg"},
		"left":  {"Tower", "No vehicle has the skill crane.", "Proven", "Not proven"},
	} {
		for _, text := range texts {
			page.see(id, text)
		}
	}
	page.await(`["load", "serve", "rest", "wait", "locked"].map((kind) => document.querySelectorAll("#timeline ." + kind).length).join() === "3,4,2,1,1"`)

	const firstCells = `[...document.querySelectorAll("#stops tbody tr:not(.trip) > :first-child")].map((cell) => cell.innerText).join()`
	page.do(chromedp.Focus(chromedp.ID("loads")), chromedp.KeyEvent(kb.ArrowDown))
	page.await(firstCells+" === %q", "Load at Yard,Mill Lane A1,Return to Yard,Break,Load at Yard,Mill Lane A1,Return to Yard")
	page.see("stops", "07:00–08:00, 10:00–12:00")
	page.see("stops", "3 on trip 2 at 10:14")
	page.do(chromedp.KeyEvent(kb.End))
	page.await(firstCells+" === %q", "Load at Yard,Break,School B1,School B2")

	page.do(chromedp.SendKeys(chromedp.ID("find"), "tower"))
	page.see("tooltip", "needs crane")
}

func TestRoadsAreFetchedAndDrawn(t *testing.T) {
	address, _ := serve(t, "127.0.0.1:0", t.TempDir())
	page, job := open(t, address, "willReadFrequently"), doneDay(t)
	page.showAs(&pb.GetJobResponse{Instance: job.GetInstance(), Job: &pb.Job{
		State: pb.JobState_JOB_STATE_RUNNING, CreateTime: timestamppb.Now(),
		Progress: &pb.Progress{Fetch: &pb.Fetch{Kind: pb.FetchKind_FETCH_KIND_MATRIX, Done: 9, Total: 36}},
	}})
	page.see("elapsed-title", "Fetching road distances")
	page.see("elapsed", "25%")

	// inked counts what is not white in the map's top left corner, where no stop lies.
	const inked = `((map) => map.getContext("2d").getImageData(0, 0, map.width / 3, map.height / 3).data.filter((value) => value < 255).length)(document.getElementById("map"))`
	page.showAs(job)
	page.see("job-state", "Done")
	page.await(inked + " === 0")
	job.GetResult().GetSolution().GetRoutes()[2].GetVisits()[0].Polyline = string(polyline.EncodeCoords([][]float64{{52.02, 4.9}, {52.08, 4.82}}))
	page.showAs(job)
	page.await(inked + " > 0")
}

func TestStreetsComeFromTheOperatorsTiles(t *testing.T) {
	var asked sync.Map
	tiles := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Store(r.URL.Path, true)
		_ = png.Encode(w, image.NewPaletted(image.Rect(0, 0, 256, 256), color.Palette{color.Black})) // The page shows any fault.
	}))
	t.Cleanup(tiles.Close) // after the page, which may still be fetching
	address, _ := serve(t, "127.0.0.1:0", t.TempDir(), "--tiles", tiles.URL+"/{z}/{x}/{y}.png", "--tiles-attribution", markup)
	page := open(t, address)
	page.showAs(doneDay(t))
	page.see("map-card", markup)
	// The depot is at 52° north, 5° east. The level depends on the room that the map has.
	const deepest, column, row = 14, 8419, 5411
	page.until("the depot's tile is fetched", func() bool {
		for up := range 6 {
			if _, ok := asked.Load(fmt.Sprintf("/%d/%d/%d.png", deepest-up, column>>up, row>>up)); ok {
				return true
			}
		}
		return false
	})
}
