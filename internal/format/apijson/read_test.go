package apijson_test

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

func TestMatricesReadAsProtojsonReadsThem(t *testing.T) {
	for _, values := range []string{
		"0, 1.5,\n2e1 ,-0", `0,"Infinity",1E-2,0`, `0,"1","NaN",0`, "", " ", "0,1,2,", "0,01,2,0", "0,.5,2,0", "0,+1,2,0",
		"0,Inf,2,0", "0,1e999,2,0", "0,null,2,0", "[0,1],[2,0]", `0,"]",2,0`, "0 1,2,0",
	} {
		text := fmt.Sprintf(`{"costs": {"values": [%s]}, "name": "values", "travel_times": {"values": [9, 8]},
			"depots": [{"id": "d"}], "vehicleTypes": [{"capacity": 1}]}`, values)
		want := &pb.Instance{}
		wantErr := protojson.Unmarshal([]byte(text), want)
		got, err := format.Read(format.File{Name: "m.json", Data: []byte(text)}, format.Options{})
		if (err == nil) != (wantErr == nil) || err == nil && !proto.Equal(got.Instance, want) {
			t.Errorf("[%s]: got %v, %v; want %v, %v", values, got, err, want, wantErr)
		}
	}
}

func TestLinesAreCountedThroughAMatrix(t *testing.T) {
	const head = "{\"costs\": {\"values\": [\n0, 1,\n1, 0\n]},\n"
	source := filetest.MustRead(t, head+`"depots": [{"id": "d"}], "vehicleTypes": [{"capacity": 1}]}`, format.Options{})
	if place := source.Locate("depots[0]"); !strings.HasSuffix(place, "line 5") {
		t.Errorf("the depot is at %q, want line 5", place)
	}
	if _, err := format.Read(format.File{Name: "m.json", Data: []byte(head + `"depot": []}`)}, format.Options{}); err == nil || !strings.Contains(err.Error(), "line 5") {
		t.Errorf("got %v, want a fault on line 5", err)
	}
}

func FuzzJSON(f *testing.F) {
	filetest.Fuzz(f, "customers=1", filetest.JSON, filetest.CSVInstance, `{"costs": {"values": [0, "Infinity", 1.5, 0]}}`)
}

func TestANullDemandIsNoZero(t *testing.T) {
	filetest.WantRefusal(t, strings.Replace(filetest.JSON, `"demand": 7`, `"demand": null`, 1), format.Options{}, "line 4: demand is null")
}
