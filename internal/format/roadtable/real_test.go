package roadtable_test

import (
	"fmt"
	"io"
	"math"
	"net/http"
	"net/url"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/roadtest"
)

// The way north along a one-way street is three blocks, and the way back seven.
func TestRealAnswers(t *testing.T) {
	south, north := roadtest.At(roadtest.OneWayColumn, 3.5), roadtest.At(roadtest.OneWayColumn, 6.5)
	row := func(name string, at *pb.LatLng) string {
		return fmt.Sprintf("%s,%f,%f,", name, at.GetLatitude(), at.GetLongitude())
	}
	const header = "name,lat,lon,demand\n"
	depot, mill := row("Depot", south)+"\n", row("Mill", north)+"1\n"
	places := fmt.Sprintf(`[{"lat":%f,"lon":%f},{"lat":%f,"lon":%f}]`, south.Latitude, south.Longitude, north.Latitude, north.Longitude)
	valhalla := func(more string) string {
		return "/sources_to_targets?json=" + url.QueryEscape(`{"costing":"auto","sources":`+places+`,"targets":`+places+more+"}")
	}
	for kind, requests := range map[string][]string{
		"osrm":     {fmt.Sprintf("/table/v1/car/%f,%f;%f,%f?annotations=distance,duration", south.Longitude, south.Latitude, north.Longitude, north.Latitude)},
		"valhalla": {valhalla(""), valhalla(`,"units":"miles"`), valhalla(`,"verbose":false`)},
	} {
		service := roadtest.Start(t, kind, 0)
		for i, request := range requests {
			answer := get(t, service.URL+request)
			in := filetest.MustRead(t, header+depot+mill, with(t, answer)).Instance
			km, minutes := in.GetCosts().GetValues(), in.GetTravelTimes().GetValues()
			const slowest, fastest = 10.0 / 60, 100.0 / 60 // km a minute
			speed := km[1] / minutes[1]
			if math.Round(km[1]/roadtest.BlockKilometres) != 3 || math.Round(km[2]/roadtest.BlockKilometres) != 7 || speed < slowest || speed > fastest {
				t.Errorf("got %v km and %v minutes from %s", km, minutes, answer)
			}
			if i == 0 {
				filetest.WantRefusal(t, header+mill+depot, with(t, answer), `its row 2 should be for "Depot"`)
			}
		}
		filetest.WantRefusal(t, header+depot+mill, with(t, get(t, service.URL+strings.NewReplacer("auto", "boat", "distance,", "x,").Replace(requests[0]))), "the road service's error")
	}
}

func get(t *testing.T, address string) string {
	t.Helper()
	response, err := http.Get(address)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	return string(answer)
}
