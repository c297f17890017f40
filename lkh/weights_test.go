package lkh

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/vrp"
)

// onTime times a trip of the first n stops as LKH-3 does.
func (w *weights) onTime(n int) bool {
	at, now := 1, int64(0)
	for i := range n + 1 {
		next := firstStop + i
		if i == n {
			next = 1
		}
		earliest, latest := w.window(next)
		if now = max(now+w.dwell(at)+int64(w.between(w.place[at], w.place[next])), earliest); now > latest {
			return false
		}
		at = next
	}
	return true
}

func TestLKHAgreesOnWhatIsOnTime(t *testing.T) {
	const timing = vrptest.MaxDuration | vrptest.Windows | vrptest.ServiceTimes | vrptest.Speed | vrptest.OpenRoutes | vrptest.FixedCosts | vrptest.Asymmetric | vrptest.Rounded
	verdicts := map[bool]int{}
	for seed := range uint64(1500) {
		in := vrptest.Tiny(seed, timing.Mix(seed))
		in.VehicleTypes[0].Capacity = 99
		m, random := newModel(in), rand.New(rand.NewPCG(seed, 0))
		if !m.timed || supportsInstance(in) != nil {
			continue
		}
		var stops []vrp.Visit
		for _, customer := range random.Perm(len(in.Customers))[:1+random.IntN(len(in.Customers))] {
			stops = append(stops, slices.Repeat([]vrp.Visit{{Customer: customer, Quantity: 1}}, 1+random.IntN(3))...)
		}
		p := newProblem(m, [][]vrp.Visit{stops}, 1)
		p.serviceOnStops = seed%2 == 0
		w, err := newWeights(t.Context(), p)
		check(t, err)
		truly := !m.newRoute(stops).broken
		if verdicts[truly]++; w.onTime(len(stops)) != truly {
			t.Errorf("%s: on time is %v for %v, and LKH-3 would disagree", in.Name, truly, stops)
		}
	}
	if verdicts[true] < 100 || verdicts[false] < 100 {
		t.Errorf("too few of each verdict: %v", verdicts)
	}
}

func TestTimesRoundToTheSafeSide(t *testing.T) {
	in := planar(9, [3]float64{1, 1, 1}, [3]float64{2, 2, 1})
	in.Customers[0].Windows = []vrp.Window{{End: 1.414213}} // short of the root of 2 by less than one weight
	w, err := newWeights(t.Context(), newProblem(newModel(in), [][]vrp.Visit{{{Customer: 0, Quantity: 1}, {Customer: 1, Quantity: 1}}}, 1))
	check(t, err)
	if w.onTime(1) {
		t.Error("a late arrival counts as on time")
	}
}

func TestNoTextOfTheCallersIsWritten(t *testing.T) {
	const hostile = "\nTOUR_FILE = elsewhere"
	in, dir := opposite(), t.TempDir()
	in.Name, in.Depots[0].ID, in.Customers[0].ID, in.VehicleTypes[0].ID = hostile, hostile, hostile, hostile
	p := newProblem(newModel(in), [][]vrp.Visit{{{Customer: 0, Quantity: 6}, {Customer: 2, Quantity: 3}}}, 1)
	p.random = rand.New(rand.NewPCG(1, 1))
	check(t, writeCall(t.Context(), dir, p, 2, nil))
	for _, name := range []string{parameterFile, problemFile, startFile, candidateFile} {
		if content, err := os.ReadFile(filepath.Join(dir, name)); err != nil || strings.Contains(string(content), "elsewhere") {
			t.Errorf("%s: %v\n%s", name, err, content)
		}
	}
}

func TestParseTour(t *testing.T) {
	if tour, err := parseTour("NAME : x\r\nTOUR_SECTION\r\n2\r\n1\r\n3\r\n-1\r\nEOF\r\n", 3); err != nil || !slices.Equal(tour, []int{2, 1, 3}) {
		t.Errorf("got %v, %v", tour, err)
	}
	for section, want := range map[string]string{
		"": "cut off", "1 2 3": "cut off", "1 2 -1": "2 of the 3", "1 2 2 -1": "twice", "1 2 4 -1": `"4"`, "0 1 2 -1": `"0"`, "1 x": `"x"`,
	} {
		if _, err := parseTour("TOUR_SECTION\n"+section, 3); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", section, err, want)
		}
	}
}
