package roster

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roster/rostertest"
)

func TestTripsGoToTheirVehicles(t *testing.T) {
	r := New(rostertest.Day(t))
	var got strings.Builder
	cost := r.Solution.GetPenaltyCost()
	for _, v := range r.Vehicles {
		cost += v.Cost()
		for _, trip := range v.Trips {
			fmt.Fprintf(&got, "%s, trip %d, route %d, %d stops, %v:", v.Name(), trip.InDay, trip.InPlan, trip.Stops(), trip.Aboard)
			for _, step := range trip.Steps() {
				fmt.Fprintf(&got, " %s %v", [...]string{"load", "drop", "rest", "back"}[step.Activity], step.Start)
			}
			got.WriteString("\n")
		}
	}
	const want = `truck 2, trip 1, route 1, 1 stops, [{ 8 10 true} {kg 4000 4000 true}]: load 400.25 drop 442.25 back 474.25 rest 480
truck 2, trip 2, route 3, 1 stops, [{ 3 10 true} {kg 1500 4000 true}]: load 510 drop 614 back 646
van, trip 1, route 2, 1 stops, [{ 3 4 true} {kg 400 0 false}]: load 450 rest 480 drop 513 drop 523
`
	if got.String() != want {
		t.Errorf("got:\n%swant:\n%s", &got, want)
	}
	if cost != r.Solution.GetCost() || r.SharedOrders() != 1 || r.DropsTo("A1")[1].Carries("kg") != 1500 {
		t.Errorf("cost %v, %d shared orders, drops %v", cost, r.SharedOrders(), r.DropsTo("A1"))
	}
}

func TestNames(t *testing.T) {
	in := &pb.Instance{Now: 1, VehicleTypes: []*pb.VehicleType{{}, {Id: "van"}, {Id: "DAF 45"}, {Id: "AB-12", Count: new(int32(1))}}}
	r := New(in, &pb.Solution{Routes: []*pb.Route{
		{}, {}, {VehicleType: "van"}, {Vehicle: 1}, {VehicleType: "van", Vehicle: 1}, {VehicleType: "DAF 45", Vehicle: 2}, {VehicleType: "AB-12", Vehicle: 1},
	}})
	var got []string
	for _, v := range r.Vehicles {
		got = append(got, v.Title())
	}
	if want := []string{"Route 1", "Route 2", "Route 3 · van", "Vehicle 1", "van 1", "DAF 45 #2", "AB-12"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestVehiclesAreNamedOnlyInADay(t *testing.T) {
	for want, kind := range map[string]*pb.VehicleType{
		"Route 1":   {MaxTrips: new(int32(1)), CostPerDistance: new(1.0), FixedCost: 5},
		"Vehicle 2": {MaxTrips: new(int32(0))},
	} {
		r := New(&pb.Instance{VehicleTypes: []*pb.VehicleType{kind}}, &pb.Solution{Routes: []*pb.Route{{Vehicle: 2}}})
		if got := r.Vehicles[0].Name(); got != want {
			t.Errorf("%v: got %q, want %q", kind, got, want)
		}
	}
}
