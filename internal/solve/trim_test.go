package solve

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// initial writes routes such as "van a:3 b:2" as the field of a request.
func initial(routes ...string) string {
	var written []string
	for _, route := range routes {
		words := strings.Fields(route)
		var visits []string
		for _, word := range words[1:] {
			id, quantity, _ := strings.Cut(word, ":")
			visits = append(visits, fmt.Sprintf(`{"customerId": %q, "quantity": %s}`, id, quantity))
		}
		written = append(written, fmt.Sprintf(`{"vehicleType": %q, "visits": [%s]}`, words[0], strings.Join(visits, ",")))
	}
	return `"initial": {"routes": [` + strings.Join(written, ",") + `]}`
}

func TestTrim(t *testing.T) {
	const today = `"instance": {"depots": [{"id": "d", "point": {}}], "unservedPenalty": 9,
		"customers": [
			{"id": "a", "point": {"x": 1}, "demand": 8, "maxVisits": 1},
			{"id": "b", "point": {"x": 2}, "demand": 8, "minDelivery": 3},
			{"id": "early", "point": {"x": -1}, "demand": 1, "window": {"end": 1}},
			{"id": "far", "point": {"x": 50}, "demand": 1}],
		"vehicleTypes": [{"id": "van", "capacity": 10, "count": 2, "maxDuration": 20}]}, `
	for _, c := range []struct {
		routes     []string
		kept, note string
	}{
		{[]string{"van a:8", "van b:8"}, "[{0 [{0 8}] 0} {0 [{1 8}] 0}]", ""},
		{[]string{"bus a:8", "van b:8"}, "[{0 [{1 8}] 0}]", `vehicle type "bus"`},
		{[]string{"van x:1 a:8 y:1 x:2"}, "[{0 [{0 8}] 0}]", `customers "x" and "y"`},
		{[]string{"van a:9"}, "[{0 [{0 8}] 0}]", "above the demand"},
		{[]string{"van a:6 b:8"}, "[{0 [{0 6} {1 4}] 0}]", "did not fit"},
		{[]string{"van a:8 b:8"}, "[{0 [{0 8}] 0}]", "did not fit"},
		{[]string{"van b:2"}, "[]", "minimum delivery"},
		{[]string{"van a:4", "van a:4"}, "[{0 [{0 4}] 0}]", "more than the customer accepts"},
		{[]string{"van a:8", "van b:4", "van b:4"}, "[{0 [{0 8}] 0} {0 [{1 4}] 0}]", "too few vehicles"},
		{[]string{"van a:1 early:1 b:3", "van early:1"}, "[{0 [{0 1} {1 3}] 0} {0 [{2 1}] 0}]", `"early" were dropped from the initial plan: they broke a time window`},
		{[]string{"van a:8 far:1"}, "[{0 [{0 8}] 0}]", "too long"},
	} {
		request := read(t, today+initial(c.routes...))
		routes, notes := trim(t.Context(), request.Instance, request.Initial)
		if fmt.Sprint(routes) != c.kept || len(notes) != min(1, len(c.note)) || !strings.Contains(strings.Join(notes, ""), c.note) {
			t.Errorf("%q: got %v and %q", c.routes, routes, notes)
		}
	}
}

func TestWhatTrimKeepsBreaksNoRule(t *testing.T) {
	kept := 0
	for seed := range uint64(300) {
		in, random := vrptest.Tiny(seed, vrptest.All.Mix(seed)), rand.New(rand.NewPCG(seed, 0))
		plan := &wire.Plan{Routes: make([]vrp.Route, 6)}
		for i := range plan.Routes {
			plan.Routes[i].VehicleType = random.IntN(len(in.VehicleTypes))
			for range random.IntN(2*len(in.Customers) + 1) {
				plan.Routes[i].Visits = append(plan.Routes[i].Visits, vrp.Visit{Customer: random.IntN(len(in.Customers)), Quantity: random.Int64N(5)})
			}
		}
		routes, _ := trim(t.Context(), in, plan)
		in.UnservedPenalty = new(1.0)
		if _, err := vrp.Evaluate(in, routes); err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		kept += len(routes)
	}
	if kept < 300 {
		t.Errorf("only %d routes were kept", kept)
	}
}

func TestAWholeInitialPlanIsTheFirstIncumbent(t *testing.T) {
	var given []vrp.Route
	engine := func(_ context.Context, options vrp.Options, improved func(vrp.Incumbent)) error {
		given = options.Initial
		improved(trips(3))
		return nil
	}
	got := play(t, ladder+","+initial("van P:600", "van P:400"), engine)
	if !slices.Equal(got.costs, []float64{20}) || got.GetOrigin().GetStage() != pb.Stage_STAGE_INITIAL || len(given) != 2 || got.GetNotes() != nil {
		t.Errorf("whole: got %v and %v", got.costs, got.Result)
	}
	got = play(t, ladder+","+initial("van P:600 gone:1"), engine)
	if !slices.Equal(got.costs, []float64{30}) || len(given) != 1 || len(got.GetNotes()) != 2 {
		t.Errorf("partial: got %v and %v", got.costs, got.Result)
	}
}
