package server

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
	"github.com/splitroute/splitroute/internal/wire"
)

// withBrokenRoads starts a server whose profile "van" refuses every call.
func withBrokenRoads(t *testing.T) *testServer {
	broken := httptest.NewServer(http.NotFoundHandler())
	t.Cleanup(broken.Close)
	url := strings.Replace(broken.URL, "//", "//ann:s3cret@", 1)
	return start(t, Config{
		Limits: &pb.Limits{MaxMatrixLocations: 5},
		Roads:  map[string]RoadProfile{"van": {Service: "osrm", URL: url}, "rigid": {Service: "valhalla", URL: url, Height: 3.8, Weight: 18}},
	})
}

func TestProfilesAreListedWithoutTheirURLs(t *testing.T) {
	info, err := withBrokenRoads(t).dial(t).GetServerInfo(t.Context())
	var listed []string
	for _, profile := range info.GetRoadProfiles() {
		listed = append(listed, profile.GetName()+": "+profile.GetDescription())
	}
	if got := strings.Join(listed, "; "); err != nil || got != "rigid: Valhalla, truck, height 3.8 m, weight 18 t; van: OSRM" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestBadRoadsAreRefusedByField(t *testing.T) {
	c := withBrokenRoads(t).dial(t)
	for want, spoil := range map[string]func(*pb.Instance){
		"instance.roads.profile: is required":      func(in *pb.Instance) { in.Roads.Profile = "" },
		`no road profile "bus"; it has rigid, van`: func(in *pb.Instance) { in.Roads.Profile = "bus" },
		"must be the name of one":                  func(in *pb.Instance) { in.Roads.Profile = "http://127.0.0.1:1" },
		"instance.roads.max_snap_distance":         func(in *pb.Instance) { in.Roads.MaxSnapDistance = new(0.0) },
		"instance.speed":                           func(in *pb.Instance) { in.Speed = new(1.0) },
		"needs a latitude and longitude":           func(in *pb.Instance) { in.Customers[0].Location = &pb.Customer_Point{} },
		"instance.roads: is limited to 5":          func(in *pb.Instance) { in.Customers = roadtest.Instance("", roadtest.Spread(6)...).GetCustomers() },
	} {
		in := roadtest.Instance("van", roadtest.Spread(2)...)
		spoil(in)
		_, creating := c.CreateJob(t.Context(), &pb.CreateJobRequest{Instance: in})
		_, checking := c.Check(t.Context(), &pb.CheckRequest{Instance: in, Solution: &pb.Solution{}})
		for _, err := range []error{creating, checking} {
			if status.Code(err) != codes.InvalidArgument || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	}
}

func TestNoCallFallsBackToStraightLines(t *testing.T) {
	s := withBrokenRoads(t)
	c, in := s.dial(t), roadtest.Instance("van", roadtest.Spread(2)...)
	// At a speed of 1, straight lines would miss this window and be refused as infeasible.
	in.Customers[0].Window = &pb.TimeWindow{End: new(0.01)}
	result, solving := c.Best(t.Context(), &pb.SolveRequest{Instance: in})
	_, checking := c.Check(t.Context(), &pb.CheckRequest{Instance: in, Solution: &pb.Solution{}})
	_, splitting := c.Split(t.Context(), &pb.SplitRequest{Instance: in})
	for _, err := range []error{solving, checking, splitting} {
		details := status.Convert(err).Details()
		if len(details) != 1 || details[0].(interface{ GetReason() string }).GetReason() != wire.ReasonRoadsUnavailable || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("got %v", err)
		}
	}
	if result.GetSolution() != nil || strings.Contains(s.log.String(), "s3cret") {
		t.Errorf("got %v, and logged:\n%s", result, s.log)
	}
}
