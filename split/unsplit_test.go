package split

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// trip makes a route from pairs of a customer and a quantity.
func trip(pairs ...int) (route vrp.Route) {
	for i := 0; i < len(pairs); i += 2 {
		route.Visits = append(route.Visits, vrp.Visit{Customer: pairs[i], Quantity: int64(pairs[i+1])})
	}
	return route
}

func TestAnOptimumGoesToPiecesAndBack(t *testing.T) {
	checked := 0
	for seed := range uint64(300) {
		in := vrptest.Tiny(seed, vrptest.All.Mix(seed))
		optimum, feasible := vrptest.Optimum(in)
		e := expand(t, in, Options{MaxTrucks: len(optimum.Routes) + 1})
		over, err := e.ToPieces(optimum.Routes)
		limited := slices.ContainsFunc(in.Customers, func(c vrp.Customer) bool { return c.MaxVisits > 0 || c.MinDelivery > 1 })
		if !feasible || err != nil && limited {
			continue // MaxVisits and MinDelivery may leave too few pieces
		}
		if err != nil {
			t.Fatalf("%s: %v", in.Name, err)
		}
		if _, err := vrp.Check(e.Unsplit(), vrp.Solution{Routes: over, Cost: optimum.Cost}); err != nil {
			t.Fatalf("%s: over pieces: %v", in.Name, err)
		}
		back, err := e.FromPieces(over)
		if err != nil || len(back)+len(optimum.Routes) > 0 && !reflect.DeepEqual(back, optimum.Routes) {
			t.Fatalf("%s: %v came back as %v, %v", in.Name, optimum.Routes, back, err)
		}
		checked++
	}
	if checked < 150 {
		t.Errorf("only %d plans were checked", checked)
	}
}

func TestUnsplitPaysServiceOncePerVisit(t *testing.T) {
	in := plain(10, 3)
	in.Customers[0].ServiceTime = 30
	for _, open := range []bool{false, true} {
		needed := 32.0
		if in.VehicleTypes[0].OpenRoute = open; open {
			needed = 31
		}
		for _, limit := range []float64{needed, needed - 0.1} {
			in.VehicleTypes[0].MaxDuration = &limit
			_, err := vrp.Evaluate(expand(t, in, Options{Rule: Unit}).Unsplit(), []vrp.Route{trip(0, 1, 1, 1, 2, 1)})
			if (err == nil) != (limit == needed) {
				t.Errorf("open=%v, limit %v: %v", open, limit, err)
			}
		}
	}
}

func TestMappingRefusesWhatDoesNotFit(t *testing.T) {
	e := expand(t, plain(10, 7), Options{MaxTrucks: 2}) // 4, 2, 1
	for want, route := range map[string]vrp.Route{
		"no piece 4":                 trip(3, 1),
		"piece 2 is delivered twice": trip(1, 2, 1, 2),
		"piece 1 is 4, not 3":        trip(0, 3),
	} {
		if _, err := e.FromPieces([]vrp.Route{route}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	for _, routes := range [][]vrp.Route{{trip(0, 3), trip(0, 2), trip(0, 2)}, {trip(0, 8)}, {trip(1, 1)}} {
		if _, err := e.ToPieces(routes); err == nil {
			t.Errorf("%v was mapped", routes)
		}
	}
}

func TestMerge(t *testing.T) {
	never := math.Inf(1)
	for name, c := range map[string]struct {
		change      func(*vrp.Instance)
		given, want vrp.Route
	}{
		"in a row": {nil, trip(0, 1, 0, 2, 1, 1), trip(0, 3, 1, 1)},
		"a return": {nil, trip(0, 1, 1, 1, 0, 2, 1, 3), trip(0, 3, 1, 4)},
		"the later visit must stay": {
			func(in *vrp.Instance) { in.Costs = []float64{0, 1, 1, 1, 0, 1, never, 1, 0} },
			trip(0, 1, 1, 1, 0, 2), trip(1, 1, 0, 3),
		},
		"the return is a shortcut": {
			func(in *vrp.Instance) { in.Costs = []float64{0, 1, 9, 1, 0, 1, 9, 1, 0} },
			trip(0, 1, 1, 1, 0, 2), trip(0, 1, 1, 1, 0, 2),
		},
		"the return is quicker": {
			func(in *vrp.Instance) {
				in.TravelTimes, in.Depots[0].Window = []float64{0, 1, 9, 1, 0, 1, 9, 1, 0}, &vrp.Window{End: 5}
			},
			trip(0, 1, 1, 1, 0, 2), trip(0, 1, 1, 1, 0, 2),
		},
	} {
		in := plain(10, 3, 4)
		if c.change != nil {
			c.change(in)
		}
		first := c.given.Visits[0]
		if got := Merge(in, []vrp.Route{{}, c.given}); !reflect.DeepEqual(got, []vrp.Route{c.want}) || c.given.Visits[0] != first {
			t.Errorf("%s: got %v from %v, want %v", name, got, c.given, c.want)
		}
	}
}
