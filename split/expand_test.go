package split

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// plain has customers "1", "2"... on a line, and any number of one vehicle.
func plain(capacity int64, demands ...int64) *vrp.Instance {
	in := &vrp.Instance{Depots: []vrp.Site{{ID: "depot"}}, VehicleTypes: []vrp.VehicleType{{Capacity: capacity}}}
	for i, demand := range demands {
		in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{ID: strconv.Itoa(i + 1), X: float64(i + 1)}, Demand: demand})
	}
	return in
}

func expand(t testing.TB, in *vrp.Instance, options Options) *Expansion {
	t.Helper()
	e, err := Expand(in, options)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestOnlyDemandsStrictlyAboveTheThresholdAreSplit(t *testing.T) {
	e := expand(t, plain(180, 63, 64), Options{MaxTrucks: 2, Threshold: 0.35})
	if len(e.Pieces[0]) != 1 || len(e.Pieces[1]) != 7 || e.Report.Size != 9 {
		t.Errorf("pieces %v, size %d", e.Pieces, e.Report.Size)
	}
}

func TestDefaultTrucks(t *testing.T) {
	for name, c := range map[string]struct {
		fleet   []vrp.VehicleType
		penalty *float64
		want    int
	}{
		"unlimited":             {[]vrp.VehicleType{{Capacity: 10}}, nil, 3},
		"limited":               {[]vrp.VehicleType{{Capacity: 10, Count: new(5)}}, nil, 5},
		"limited and a penalty": {[]vrp.VehicleType{{Capacity: 10, Count: new(2)}}, new(1.0), 3},
		"mixed":                 {[]vrp.VehicleType{{Capacity: 30}, {Capacity: 4}}, nil, 8},
		"few small vehicles":    {[]vrp.VehicleType{{Capacity: 30}, {Capacity: 4, Count: new(2)}}, nil, 3},
		"no vehicle":            {[]vrp.VehicleType{{Capacity: 10, Count: new(0)}}, new(1.0), 1},
	} {
		in := plain(0, 12, 18)
		in.VehicleTypes, in.UnservedPenalty = c.fleet, c.penalty
		if r := expand(t, in, Options{}).Report; r.MaxTrucks != c.want || !r.Lossless() || r.Size != r.FullSize {
			t.Errorf("%s: %+v, want %d trucks and no loss", name, r, c.want)
		}
	}
}

func TestLossesAreNamed(t *testing.T) {
	shortcut := []float64{0, 1, 9, 1, 0, 1, 9, 1, 0}
	for want, c := range map[string]struct {
		options Options
		change  func(*vrp.Instance)
	}{
		`threshold of 0.8 leaves orders whole that a best plan may split (customer "1")`: {options: Options{Threshold: 0.8}},
		`share an order 3 ways, and the pieces are made for 2 (customer "1" and 1 more)`: {options: Options{MaxTrucks: 2}},
		"The rule's pieces cannot form": {options: Options{Rule: None}},
		"limit on visits":               {change: func(in *vrp.Instance) { in.Customers[0].MaxVisits = 2 }},
		"minimum delivery":              {change: func(in *vrp.Instance) { in.Customers[0].MinDelivery = 2 }},
		`"depot" to "2" is shorter by`:  {change: func(in *vrp.Instance) { in.Costs = shortcut }},
		"Travel times break the":        {change: func(in *vrp.Instance) { in.TravelTimes, in.Depots[0].Window = shortcut, &vrp.Window{End: 99} }},
		"too large to verify": {change: func(in *vrp.Instance) {
			in.Rounding, in.Customers = vrp.Nearest, append(in.Customers, make([]vrp.Customer, 1000)...)
		}},
	} {
		in := plain(10, 8, 15)
		if c.change != nil {
			c.change(in)
		}
		if losses := expand(t, in, c.options).Report.Losses; len(losses) != 1 || !strings.Contains(losses[0], want) {
			t.Errorf("losses = %q, want one with %q", losses, want)
		}
	}
}

func TestTermsThatCostNothingAreNoLoss(t *testing.T) {
	in := plain(10, 8, 9, 5, 9)
	in.Customers[0].MaxVisits = 1
	in.Customers[1].MinDelivery = 4
	in.Customers[2].MinDelivery = 3
	if e := expand(t, in, Options{}); !e.Report.Lossless() {
		t.Errorf("%v: %q", e.Pieces, e.Report.Losses)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		options Options
		field   string
	}{
		{Options{MaxTrucks: -1}, "max_trucks"},
		{Options{Threshold: 1.5}, "threshold"},
		{Options{Threshold: math.NaN()}, "threshold"},
		{Options{Rule: Budget(3)}, "piece_budget"},
		{Options{Rule: Budget(101), MaxPieces: 100}, "piece_budget"},
	} {
		_, err := Expand(plain(10, 25, 3), c.options)
		if refusal, ok := errors.AsType[*OptionError](err); !ok || refusal.Field != c.field {
			t.Errorf("%+v: %v, want an error on %s", c.options, err, c.field)
		}
	}
	for _, rule := range []Rule{LosslessRule, Coins20, Unit, None} {
		_, err := Expand(plain(10, math.MaxInt64), Options{Rule: rule, MaxPieces: 1000})
		if _, ok := errors.AsType[*TooManyPiecesError](err); !ok {
			t.Errorf("got %v, want too many pieces", err)
		}
	}
	expand(t, plain(10, 7), Options{Rule: Unit, MaxPieces: 7})
}

func TestFullSizeSaturates(t *testing.T) {
	in := plain(1<<61, 1<<61, 1<<61-1)
	in.VehicleTypes[0].Count = new(2)
	if r := expand(t, in, Options{Rule: None}).Report; r.Size != 3 || r.FullSize != 1+62+61 {
		t.Errorf("report = %+v", r)
	}
	in.VehicleTypes[0].Count = new(1 << 30)
	if r := expand(t, in, Options{Rule: None}).Report; r.FullSize != math.MaxInt32 {
		t.Errorf("report = %+v", r)
	}
}

// countLosses fails if a split that is called lossless loses the optimum. It counts
// those called so, and the others that do lose it.
func countLosses(t *testing.T, seeds uint64, splits []Options, draw func(seed uint64) *vrp.Instance,
	optimum func(*vrp.Instance) (vrp.Solution, bool), overPieces func(*vrp.Instance, [][]int64) (vrp.Solution, bool),
) (lossless, lost int) {
	t.Helper()
	for seed := range seeds {
		in := draw(seed)
		want, feasible := optimum(in)
		for _, options := range splits {
			e := expand(t, in, options)
			got, found := overPieces(in, e.Pieces)
			same := found == feasible && (!found || math.Abs(got.Cost-want.Cost) < 1e-9)
			switch {
			case e.Report.Lossless() && !same:
				t.Fatalf("%s, %+v: the optimum is %v, and over %v it is %v", in.Name, options, want.Cost, e.Pieces, got.Cost)
			case e.Report.Lossless():
				lossless++
			case !same:
				lost++
			}
		}
	}
	return lossless, lost
}

func TestWhatIsCalledLosslessKeepsTheOptimum(t *testing.T) {
	lossless, lost := countLosses(t, 400, []Options{{}, {MaxTrucks: 2, Threshold: 0.5}, {Rule: None}},
		func(seed uint64) *vrp.Instance { return vrptest.Tiny(seed, vrptest.All.Mix(seed)) },
		vrptest.Optimum, vrptest.OptimumOverPieces)
	if lossless < 300 || lost < 50 {
		t.Errorf("only %d lossless cases and %d real losses were met", lossless, lost)
	}
}

func TestTheDefaultIsLosslessUnderTheTriangleInequality(t *testing.T) {
	const lossy = vrptest.MaxVisits | vrptest.MinDelivery | vrptest.Rounded | vrptest.NonMetric | vrptest.Unreachable | vrptest.TravelTimes
	for seed := range uint64(200) {
		in := vrptest.Tiny(seed, (vrptest.All &^ lossy).Mix(seed))
		e := expand(t, in, Options{})
		if _, feasible := vrptest.Optimum(in); feasible && !e.Report.Lossless() {
			t.Fatalf("%s: %q", in.Name, e.Report.Losses)
		}
		if !slices.EqualFunc(e.Pieces, in.Customers, func(p []int64, c vrp.Customer) bool { return sum(p) == c.Demand }) {
			t.Fatalf("%s: pieces %v", in.Name, e.Pieces)
		}
	}
}
