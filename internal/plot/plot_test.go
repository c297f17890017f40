package plot

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatal(err)
	}
	return message
}

func draw(t *testing.T, instance, plan string) string {
	t.Helper()
	drawing, err := SVG(parse(t, &pb.Instance{}, instance), parse(t, &pb.Solution{}, plan))
	if err != nil {
		t.Fatal(err)
	}
	if err := xml.Unmarshal([]byte(drawing), new(struct{})); err != nil {
		t.Error(err)
	}
	for _, bad := range []string{"<img", "NaN", "Inf", "%!"} {
		if strings.Contains(drawing, bad) {
			t.Errorf("%q in:\n%s", bad, drawing)
		}
	}
	return drawing
}

func TestSharesBecomeSlices(t *testing.T) {
	drawing := draw(t, `{"depots": [{"id": "d", "point": {}}], "customers": [{"id": "<img>", "point": {"x": 5}, "demand": 4}],
		"vehicleTypes": [{"id": "van", "capacity": 3}, {"id": "hired", "capacity": 3, "openRoute": true}]}`,
		`{"cost": 15, "routes": [{"vehicleType": "van", "depotId": "d", "load": 1, "visits": [{"customerId": "<img>", "quantity": 1}]},
		{"vehicleType": "hired", "depotId": "d", "load": 3, "visits": [{"customerId": "<img>", "quantity": 3}]}]}`)
	for what, want := range map[string]string{
		"a quarter in the first colour": `823 244z" fill="#3572e8"`,
		"the rest in the second":        `812 233z" fill="#e8710a"`,
		"a route that returns":          `d="M812 244L48 244L812 244"`,
		"an open route":                 `d="M812 244L48 244"`,
		"the name as text":              `>&lt;img&gt;</text>`,
		"the load":                      `>1 / 3<`,
	} {
		if !strings.Contains(drawing, want) {
			t.Errorf("%s: no %s in:\n%s", what, want, drawing)
		}
	}
}

func TestRoutesThatShareAnOrderDifferInColour(t *testing.T) {
	var routes []*pb.Route
	for id := range strings.SplitSeq("a b c d e f g h i j k l a", " ") {
		routes = append(routes, &pb.Route{Visits: []*pb.Visit{{CustomerId: id}}})
	}
	if _, colors := shareOut(routes); colors[12] == colors[0] || len(slices.Compact(slices.Sorted(slices.Values(colors)))) != 12 {
		t.Errorf("colours %v", colors)
	}
}

func TestDegenerateInstancesStillDraw(t *testing.T) {
	draw(t, `{"depots": [{"id": "d", "point": {}}]}`, `{}`)
	draw(t, `{"depots": [{"id": "d", "point": {}}], "customers": [{"id": "d", "point": {}}]}`, `{}`)
	draw(t, `{"depots": [{"id": "d", "latLng": {"latitude": 90}}], "customers": [{"id": "c", "latLng": {"latitude": -90}, "demand": 1}]}`, `{}`)
}

func TestNorthIsUpAcrossTheDateLine(t *testing.T) {
	depots, customers, _, _ := place(parse(t, &pb.Instance{}, `{"depots": [{"id": "d", "latLng": {"latitude": 60, "longitude": 179.99}}],
		"customers": [{"id": "c", "latLng": {"latitude": 60.01, "longitude": -179.99}}]}`))
	// At 60° north, a degree of longitude is half as long as one of latitude.
	east, north := customers["c"].x-depots["d"].x, depots["d"].y-customers["c"].y
	if east <= 0 || math.Abs(north/east-1) > 0.001 {
		t.Errorf("%v pixels east and %v north", east, north)
	}
}

func TestNoCoordinates(t *testing.T) {
	_, err := SVG(parse(t, &pb.Instance{}, `{"depots": [{"id": "d", "point": {}}], "customers": [{"id": "c"}]}`), nil)
	if err == nil || !strings.Contains(err.Error(), `"c" has no coordinates`) {
		t.Errorf("got %v", err)
	}
}
