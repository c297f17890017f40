package roads

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/twpayne/go-polyline"
	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/roadtest"
)

const profileName = "van"

var at = roadtest.At

func open(t *testing.T, config Config) Profiles {
	t.Helper()
	all, err := New(map[string]Config{profileName: config})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(all.Close)
	return all
}

func unreported(*pb.Fetch) {}

// measured is an instance with what a service says of it.
type measured struct {
	*pb.Instance
	notes string
}

func measure(t *testing.T, all Profiles, positions ...*pb.LatLng) measured {
	t.Helper()
	in, last := roadtest.Instance(profileName, positions...), &pb.Fetch{}
	matrices, notes, err := all.Measure(t.Context(), in, func(progress *pb.Fetch) { last = progress })
	if err != nil || last.GetDone() != last.GetTotal() {
		t.Fatalf("got %v after %v", err, last)
	}
	in.Costs, in.TravelTimes = matrices.GetCosts(), matrices.GetTravelTimes()
	return measured{in, strings.Join(notes, "\n")}
}

func (m measured) blocks(from, to int) float64 {
	return m.GetCosts().GetValues()[from*(1+len(m.GetCustomers()))+to] / roadtest.BlockKilometres
}

func near(got, want float64) bool { return math.Abs(got-want) <= 0.02*want+0.01 }

func TestRealServices(t *testing.T) {
	for _, kind := range roadtest.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			config := Config{Service: kind, URL: roadtest.Start(t, kind, 0).URL}
			all := open(t, config)
			t.Run("units and one-way streets", func(t *testing.T) { testUnitsAndOneWay(t, all) })
			t.Run("blocks", func(t *testing.T) { testBlocks(t, all, kind) })
			t.Run("off the road", func(t *testing.T) { testOffRoad(t, all) })
			t.Run("islands", func(t *testing.T) { testIslands(t, all) })
			t.Run("several depots", func(t *testing.T) { testSeveralDepots(t, all) })
			t.Run("shapes", func(t *testing.T) { testShapes(t, all, roadtest.Spread(all.byName[profileName].maxStops+10)) })
			if kind == Valhalla {
				t.Run("trucks", func(t *testing.T) { testTrucks(t, config) })
			} else {
				t.Run("a long URL", func(t *testing.T) { testLongURL(t, config) })
			}
		})
	}
}

func testUnitsAndOneWay(t *testing.T, all Profiles) {
	south, north := at(roadtest.OneWayColumn, 3.5), at(roadtest.OneWayColumn, 6.5)
	m := measure(t, all, south, north, north)
	// The way back is half a block on, one across, four down, one across and half up.
	if !near(m.blocks(0, 1), 3) || !near(m.blocks(1, 0), 7) || m.blocks(0, 2) != m.blocks(0, 1) || m.blocks(1, 2) != 0 {
		t.Errorf("the distances are %v", m.GetCosts())
	}
	if perHour := 60 * m.GetCosts().GetValues()[1] / m.GetTravelTimes().GetValues()[1]; perHour < 15 || perHour > 50 {
		t.Errorf("a van drives through town at %v km/h", perHour)
	}
	if alone := measure(t, all, south); !slices.Equal(alone.GetCosts().GetValues(), []float64{0}) || alone.notes != "" {
		t.Errorf("a depot alone gives %v and %q", alone.GetCosts(), alone.notes)
	}
}

// testBlocks compares more places than one call may have with calls of their own,
// and with a service whose limits are lower than is expected of it.
func testBlocks(t *testing.T, all Profiles, kind string) {
	positions := roadtest.Spread(all.byName[profileName].block + 10)
	whole := measure(t, all, positions...)
	same := func(part measured, indices []int) {
		for i, from := range indices {
			for j, to := range indices {
				got, want := whole.GetTravelTimes().GetValues()[from*len(positions)+to], part.GetTravelTimes().GetValues()[i*len(indices)+j]
				// Of several ways that cost the same, Valhalla may find any.
				if !near(whole.blocks(from, to), part.blocks(i, j)) || math.Abs(got-want) > 0.1*want {
					t.Fatalf("from %d to %d: %v blocks in %v min, but alone %v in %v", from, to, whole.blocks(from, to), got, part.blocks(i, j), want)
				}
			}
		}
	}
	for from := range positions {
		to := (from*7 + 1) % len(positions)
		same(measure(t, all, positions[from], positions[to]), []int{from, to})
	}
	const lowLimit, some = 3, 12
	strict := open(t, Config{Service: kind, URL: roadtest.Start(t, kind, lowLimit).URL})
	indices := make([]int, some)
	for i := range indices {
		indices[i] = i
	}
	same(measure(t, strict, positions[:some]...), indices)
	testShapes(t, strict, positions[:some])
}

func testLongURL(t *testing.T, config Config) {
	const rows, columns = 30, 25
	var positions []*pb.LatLng
	for i := range rows * columns {
		positions = append(positions, at(float64(i%columns)/2, float64(i/columns)/4))
	}
	config.Block = len(positions)
	if got := measure(t, open(t, config), positions...); !near(got.blocks(0, columns-1), (columns-1)/2) {
		t.Errorf("it is %v blocks along the first street", got.blocks(0, columns-1))
	}
}

func testOffRoad(t *testing.T, all Profiles) {
	inTown, inField := at(2, 2.5), at(10, -5)
	in := roadtest.Instance(profileName, inTown, inField, inTown, &pb.LatLng{Latitude: inTown.GetLongitude(), Longitude: inTown.GetLatitude()}, inField)
	_, _, err := all.Measure(t.Context(), in, unreported)
	var faults []string
	for _, detail := range status.Convert(err).Details() {
		for _, fault := range detail.(*errdetails.BadRequest).GetFieldViolations() {
			faults = append(faults, fault.GetField()+": "+fault.GetDescription())
		}
	}
	slices.Sort(faults)
	if len(faults) != 3 || faults[0] != `instance.customers[0].lat_lng: customer "1" is 1.0 km from the nearest road on the map, and the max snap distance is 500 m` ||
		!strings.HasPrefix(faults[1], "instance.customers[2]") || !strings.HasSuffix(faults[1], "look swapped") || !strings.Contains(faults[2], `customer "4"`) {
		t.Errorf("got %v: %q", err, faults)
	}

	in = roadtest.Instance(profileName, inTown, inField)
	in.Roads.MaxSnapDistance = new(1.1)
	if matrices, _, err := all.Measure(t.Context(), in, unreported); err != nil || !near(matrices.GetCosts().GetValues()[1], 10.5*roadtest.BlockKilometres) {
		t.Errorf("with a longer limit: %v, %v", matrices, err)
	}
}

func testIslands(t *testing.T, all Profiles) {
	m := measure(t, all, at(2, 2.5), at(roadtest.Island+0.2, 0), at(roadtest.Island+0.8, 0), at(roadtest.FarIsland+0.5, 0),
		at(roadtest.NearIsland+0.1, 0), at(roadtest.Estate, 0), at(3, 2.5))
	for customer, connected := range []bool{false, false, false, true, true, true} {
		if there, back := m.blocks(0, customer+1), m.blocks(customer+1, 0); math.IsInf(there, 1) == connected || math.IsInf(back, 1) == connected {
			t.Errorf("customer %d is %v blocks there and %v back", customer+1, there, back)
		}
	}
	if !near(m.blocks(1, 2), 0.6) || !near(m.blocks(5, 6), 8) || !near(m.blocks(6, 5), 8) {
		t.Errorf("it is %v blocks along the island, %v out of the estate and %v into it", m.blocks(1, 2), m.blocks(5, 6), m.blocks(6, 5))
	}
	for _, want := range []string{`no road from a depot and back: customer "1", customer "2", customer "3".`, `moved to the main network: customer "4" (4`} {
		if !strings.Contains(m.notes, want) {
			t.Errorf("the notes lack %q:\n%s", want, m.notes)
		}
	}
	if m = measure(t, all, at(roadtest.Island+0.5, 0), at(2, 2.5)); !strings.Contains(m.notes, `no road to any customer and back: depot "depot"`) {
		t.Errorf("for a depot on an island: %q", m.notes)
	}
}

// testSeveralDepots has a private drive between places that are not each other's nearest depot.
func testSeveralDepots(t *testing.T, all Profiles) {
	estate, town := at(roadtest.Estate, 0), []*pb.LatLng{at(8, 2.5), at(9, 2.5), at(9, 4.5)}
	for name, positions := range map[string][]*pb.LatLng{
		"a depot in the estate": {town[0], estate, town[1], town[2]},
		"an order there":        {town[0], town[1], estate, town[2]},
	} {
		in := roadtest.Instance(profileName, positions...)
		in.Depots, in.Customers = append(in.Depots, &pb.Depot{Id: "second", Location: &pb.Depot_LatLng{LatLng: positions[1]}}), in.Customers[1:]
		matrices, notes, err := all.Measure(t.Context(), in, unreported)
		if err != nil || notes != nil || slices.Contains(matrices.GetCosts().GetValues(), math.Inf(1)) {
			t.Errorf("%s: got %v, %q, %v", name, matrices.GetCosts(), notes, err)
		}
	}
}

func testShapes(t *testing.T, all Profiles, positions []*pb.LatLng) {
	positions = append(slices.Clip(positions), positions[len(positions)-1])
	m, round := measure(t, all, positions...), &pb.Route{DepotId: "depot", EndDepotId: "depot"}
	for _, customer := range m.GetCustomers() {
		round.Visits = append(round.Visits, &pb.Visit{CustomerId: customer.GetId()})
	}
	plan := &pb.Solution{Routes: []*pb.Route{round, {DepotId: "depot", Visits: []*pb.Visit{{CustomerId: "1"}}}}}
	traced, notes := all.Trace(t.Context(), m.Instance, plan, unreported)
	if oneWay := traced.GetRoutes()[1]; notes != nil || round.GetReturnPolyline() != "" || oneWay.GetReturnPolyline() != "" || oneWay.GetVisits()[0].GetPolyline() == "" {
		t.Fatalf("the notes are %q, the open route is %v, and the plan passed in returns by %q", notes, oneWay, round.GetReturnPolyline())
	}
	round = traced.GetRoutes()[0]
	for from, visit := range append(round.GetVisits(), &pb.Visit{Polyline: round.GetReturnPolyline()}) {
		to := (from + 1) % len(positions)
		line, _, err := polyline.DecodeCoords([]byte(visit.GetPolyline()))
		if stays := positions[from] == positions[to]; err != nil || stays != (len(line) == 0) {
			t.Fatalf("leg %d has the shape %q: %v", from, visit.GetPolyline(), err)
		}
		here, length := placeAt(positions[from]), 0.0
		for _, point := range append(line, []float64{positions[to].GetLatitude(), positions[to].GetLongitude()}) {
			next := place{point[0], point[1]}
			here, length = next, length+here.distanceTo(next)
		}
		if !near(length/roadtest.BlockKilometres, m.blocks(from, to)) {
			t.Errorf("leg %d is %v blocks long, and its shape %v", from, m.blocks(from, to), length/roadtest.BlockKilometres)
		}
	}
}

func testTrucks(t *testing.T, config Config) {
	const straight, around = 2, 4
	for _, c := range []struct{ height, weight, underBridge, overLimit float64 }{
		{2.5, 3.5, straight, straight}, {3.8, 3.5, around, straight}, {2.5, 18, straight, around},
	} {
		config.Height, config.Weight = c.height, c.weight
		m := measure(t, open(t, config), at(9.5, roadtest.LowRow), at(11.5, roadtest.LowRow), at(9.5, roadtest.WeakRow), at(11.5, roadtest.WeakRow))
		if !near(m.blocks(0, 1), c.underBridge) || !near(m.blocks(2, 3), c.overLimit) {
			t.Errorf("%+v: got %v and %v blocks", c, m.blocks(0, 1), m.blocks(2, 3))
		}
	}
}
