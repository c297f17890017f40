package search_test

import (
	"flag"
	"fmt"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/splitroute/splitroute/examples"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/vrp"
)

// distributor is the usual day of a firm whose trucks reload.
const distributor = vrptest.Windows | vrptest.ServiceTimes | vrptest.VehicleTypes | vrptest.FixedCosts | vrptest.MaxDuration |
	vrptest.Trips | vrptest.Loads | vrptest.UnloadingTimes | vrptest.TimeCosts

var qualitySeeds = flag.Uint64("quality.seeds", 1, "how many seeds to hold to the bounds on cost")

// Another processor may take another path from the same seed, so each bound is a little above the
// worst of 20 seeds. Run with -v -quality.seeds 20 to set them anew.
func TestEachKindOfInstanceGetsAGoodPlan(t *testing.T) {
	const timed = vrptest.Windows | vrptest.ServiceTimes
	for _, c := range []struct {
		name       string
		rules      vrptest.Rules
		customers  int
		whole      bool
		iterations int64
		bound      float64
	}{
		{"split", 0, 150, false, 10_000, 2112},
		{"bred", 0, 70, false, 25_000, 989},
		{"whole", 0, 150, true, 10_000, 1927},
		{"windows", timed, 150, true, 10_000, 2160},
		{"depots", timed | vrptest.Depots | vrptest.MaxDuration, 150, true, 10_000, 2301},
		{"skills", timed | vrptest.VehicleTypes | vrptest.Skills, 150, true, 10_000, 2047},
		{"prizes", timed | vrptest.OrderPenalties, 150, true, 10_000, 2125},
		{"fleets", vrptest.VehicleTypes | vrptest.FixedCosts | vrptest.Counts | vrptest.DistanceRates, 150, true, 10_000, 1897},
		{"roads", vrptest.Road, 150, false, 10_000, 5092},
		{"day", distributor, 150, false, 10_000, 9525},
		{"breaks and sites", distributor | vrptest.Breaks | vrptest.SeveralWindows | vrptest.Sites | vrptest.MaxVisits, 60, false, 3000, 5580},
		{"regions", 0, 1500, false, 15_000, 20_200},
		{"large day", distributor, 1500, false, 5000, 61_100},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			in, options := vrptest.Realistic(2, c.customers, c.rules), vrp.Options{IterationLimit: c.iterations}
			if c.whole {
				options.Pieces = wholeOrders(in)
			}
			for options.Seed = range *qualitySeeds {
				o := solveChecked(t, in, options)
				t.Logf("seed %d: %.1f, from %.1f", options.Seed, o.best().Cost, o.incumbents[0].Solution.Cost)
				if o.best().Cost > c.bound {
					t.Errorf("seed %d: the plan costs %.1f, want at most %v", options.Seed, o.best().Cost, c.bound)
				}
			}
		})
	}
}

// wholeOrders cuts each order down to what any vehicle holds, and makes that its one piece.
func wholeOrders(in *vrp.Instance) (pieces [][]int64) {
	for i := range in.Customers {
		c := &in.Customers[i]
		c.Demand = min(c.Demand, 50)
		pieces = append(pieces, []int64{c.Demand})
	}
	return pieces
}

// Its best plan costs 1,928.5, and the best with a fifth vehicle about 2,000. That vehicle
// can be freed only by way of plans that are late.
func TestTheExampleDayGetsNoVehicleTooMany(t *testing.T) {
	var message pb.Instance
	if err := protojson.Unmarshal(examples.Day, &message); err != nil {
		t.Fatal(err)
	}
	day, err := wire.ReadInstance(&message, limits.WithDefaults(nil))
	if err != nil {
		t.Fatal(err)
	}
	for seed := range max(3, *qualitySeeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			if got := solveChecked(t, day.Instance, vrp.Options{IterationLimit: 12_000, Seed: seed}).best().Cost; got > 1965 {
				t.Errorf("the plan costs %.1f", got)
			}
		})
	}
}

func TestAShiftThatNeverBindsChangesNoPlan(t *testing.T) {
	for _, rules := range []vrptest.Rules{0, vrptest.Windows, vrptest.VehicleTypes | vrptest.FixedCosts} {
		in, options := vrptest.Realistic(1, 60, rules), vrp.Options{IterationLimit: 2000}
		without := solveChecked(t, in, options).best()
		for i := range in.VehicleTypes {
			in.VehicleTypes[i].Shift = &vrp.Window{End: 1e6}
		}
		if with := solveChecked(t, in, options).best(); fmt.Sprint(with) != fmt.Sprint(without) {
			t.Errorf("%s: the plan costs %v, and with a shift %v", in.Name, without.Cost, with.Cost)
		}
	}
}
