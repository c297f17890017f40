package format

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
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
		got, err := Read(File{"m.json", []byte(text)}, Options{})
		if (err == nil) != (wantErr == nil) || err == nil && !proto.Equal(got.Instance, want) {
			t.Errorf("[%s]: got %v, %v; want %v, %v", values, got, err, want, wantErr)
		}
	}
}

func TestLinesAreCountedThroughAMatrix(t *testing.T) {
	const head = "{\"costs\": {\"values\": [\n0, 1,\n1, 0\n]},\n"
	source := mustRead(t, head+`"depots": [{"id": "d"}], "vehicleTypes": [{"capacity": 1}]}`, Options{})
	if place := source.locate("depots[0]"); !strings.HasSuffix(place, "line 5") {
		t.Errorf("the depot is at %q, want line 5", place)
	}
	if _, err := Read(File{"m.json", []byte(head + `"depot": []}`)}, Options{}); err == nil || !strings.Contains(err.Error(), "line 5") {
		t.Errorf("got %v, want a fault on line 5", err)
	}
}
