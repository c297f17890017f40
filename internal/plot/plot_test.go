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
	"github.com/splitroute/splitroute/internal/roster"
	"github.com/splitroute/splitroute/internal/roster/rostertest"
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
		`{"cost": 15, "routes": [{"vehicleType": "van", "depotId": "d", "endDepotId": "d", "load": 1, "visits": [{"customerId": "<img>", "quantity": 1}]},
		{"vehicleType": "hired", "depotId": "d", "load": 3, "visits": [{"customerId": "<img>", "quantity": 3}]}]}`)
	for what, want := range map[string]string{
		"a quarter in the first colour": `823 244z" fill="#3572e8"`,
		"the rest in the second":        `812 233z" fill="#e8710a"`,
		"a route that returns":          `d="M48 244L812 244M812 244L48 244"`,
		"an open route":                 `d="M48 244L812 244"`,
		"the name as text":              `>&lt;img&gt;</text>`,
		"the load":                      `>1 / 3<`,
	} {
		if !strings.Contains(drawing, want) {
			t.Errorf("%s: no %s in:\n%s", what, want, drawing)
		}
	}
}

func TestRoutesThatShareAnOrderDifferInColour(t *testing.T) {
	in, routes := &pb.Instance{}, []*pb.Route{}
	for id := range strings.SplitSeq("a b c d e f g h i j k l a", " ") {
		in.Customers = append(in.Customers, &pb.Customer{Id: id})
		routes = append(routes, &pb.Route{Visits: []*pb.Visit{{CustomerId: id}}})
	}
	if colors := colorsOf(roster.New(in, &pb.Solution{Routes: routes})); colors[12] == colors[0] || len(slices.Compact(slices.Sorted(slices.Values(colors)))) != 12 {
		t.Errorf("colours %v", colors)
	}
}

func TestADayIsDrawnByVehicle(t *testing.T) {
	drawing, err := SVG(rostertest.Day(t))
	if err != nil {
		t.Fatal(err)
	}
	for want, count := range map[string]int{
		`<g stroke="#3572e8"`: 2, `<g stroke="#e8710a"`: 1, `stroke-dasharray="5 5"`: 1, ">truck 2<": 1, ">Trip 1, locked<": 1, ">1500 / 4000 kg<": 1,
		"Break 08:00 to 08:30": 2, ">School<": 1, "4 not delivered. No vehicle has the skill crane.": 1,
	} {
		if got := strings.Count(drawing, want); got != count {
			t.Errorf("%s stands %d times, want %d", want, got, count)
		}
	}
}

func TestARoadIsDrawnInFull(t *testing.T) {
	// The road goes by 1° north, 1° east, which is outside the sites' own bounds.
	drawing := draw(t, `{"depots": [{"id": "d", "latLng": {}}], "customers": [{"id": "c", "latLng": {"longitude": 2}, "demand": 1}], "vehicleTypes": [{"capacity": 1}]}`,
		`{"routes": [{"depotId": "d", "endDepotId": "d", "visits": [{"customerId": "c", "quantity": 1, "polyline": "_ibE_ibE"}]}]}`)
	if want := `d="M48 494L430 112L812 494M812 494L48 494"`; !strings.Contains(drawing, want) {
		t.Errorf("no %s in:\n%s", want, drawing)
	}
}

func TestDegenerateInstancesStillDraw(t *testing.T) {
	draw(t, `{"depots": [{"id": "d", "point": {}}]}`, `{}`)
	draw(t, `{"depots": [{"id": "d", "point": {}}], "customers": [{"id": "d", "point": {}}]}`, `{}`)
	draw(t, `{"depots": [{"id": "d", "latLng": {"latitude": 90}}], "customers": [{"id": "c", "latLng": {"latitude": -90}, "demand": 1}]}`, `{}`)
}

func TestNorthIsUpAcrossTheDateLine(t *testing.T) {
	in := parse(t, &pb.Instance{}, `{"depots": [{"id": "d", "latLng": {"latitude": 60, "longitude": 179.99}}],
		"customers": [{"id": "c", "latLng": {"latitude": 60.01, "longitude": -179.99}}]}`)
	f := newFrame(in, nil)
	depot, customer := f.pixel(in.GetDepots()[0]), f.pixel(in.GetCustomers()[0])
	// At 60° north, a degree of longitude is half as long as one of latitude.
	east, north := customer.x-depot.x, depot.y-customer.y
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
