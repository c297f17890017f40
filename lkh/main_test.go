package lkh

import (
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// standin is the path of the program in testdata/standin, once built.
var standin = os.Getenv("LKH_TEST_STANDIN")

func TestMain(m *testing.M) {
	if standin != "" { // a test has started this binary again
		os.Exit(m.Run())
	}
	dir, err := os.MkdirTemp("", "standin")
	if err != nil {
		log.Fatal(err)
	}
	standin = filepath.Join(dir, "LKH")
	if runtime.GOOS == "windows" {
		standin += ".exe"
	}
	if printed, err := exec.Command("go", "build", "-buildvcs=false", "-o", standin, "./testdata/standin").CombinedOutput(); err != nil {
		log.Fatalf("building the stand-in: %v\n%s", err, printed)
	}
	goleak.VerifyTestMain(m, goleak.Cleanup(func(status int) {
		_ = os.RemoveAll(dir)
		os.Exit(status)
	}))
}

// eachProgram runs a test with the stand-in, and with a real LKH-3 if there is one.
func eachProgram(t *testing.T, test func(t *testing.T, program string)) {
	t.Run("standin", func(t *testing.T) { test(t, standin) })
	t.Run("real", func(t *testing.T) { test(t, realProgram(t)) })
}

func realProgram(t *testing.T) string {
	program := os.Getenv("SPLITROUTE_LKH")
	if program == "" {
		t.Skip("SPLITROUTE_LKH is not set")
	}
	return program
}

// newEngine fails the test if a folder is left when it ends.
func newEngine(t *testing.T, program string) *Engine {
	t.Helper()
	e, err := New(t.Context(), Config{Path: program, TempDir: t.TempDir()})
	check(t, err)
	e.patience = time.Minute // however loaded the machine is
	t.Cleanup(func() {
		if left, _ := os.ReadDir(e.config.TempDir); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	})
	return e
}

// cast returns a private stand-in that plays the given acts in turn. The program
// makes its honest calls, which are the acts named "".
func cast(t *testing.T, program string, acts ...string) string {
	t.Helper()
	if program == standin {
		program = ""
	}
	actor := filepath.Join(t.TempDir(), filepath.Base(standin))
	check(t, os.Link(standin, actor))
	script, err := json.Marshal(map[string]any{"Acts": acts, "Real": program})
	check(t, err)
	check(t, os.WriteFile(filepath.Join(filepath.Dir(actor), "script.json"), script, 0o600))
	return actor
}

// faultyEngine passed its probe, and then began to play the acts.
func faultyEngine(t *testing.T, program string, acts ...string) *Engine {
	t.Helper()
	e := newEngine(t, program)
	e.config.Path = cast(t, program, acts...)
	return e
}

// incumbents solves, and fails the test on a plan that is unsound or no better.
func incumbents(t *testing.T, e *Engine, in *vrp.Instance, options vrp.Options) (all []vrp.Incumbent, err error) {
	t.Helper()
	least := math.Inf(1)
	err = e.Solve(t.Context(), in, options, func(next vrp.Incumbent) {
		if _, err := vrp.Check(in, next.Solution); err != nil || next.Solution.Cost >= least {
			t.Errorf("%s: a plan of %v follows one of %v: %v", in.Name, next.Solution.Cost, least, err)
		}
		all, least = append(all, next), next.Solution.Cost
	})
	return all, err
}

func best(t *testing.T, e *Engine, in *vrp.Instance, options vrp.Options) vrp.Solution {
	t.Helper()
	all, err := incumbents(t, e, in, options)
	if err != nil {
		t.Fatalf("%s: %v", in.Name, err)
	}
	return all[len(all)-1].Solution
}

func piecesOf(t *testing.T, in *vrp.Instance, options split.Options) [][]int64 {
	t.Helper()
	expansion, err := split.Expand(in, options)
	check(t, err)
	return expansion.Pieces
}

// planar makes an instance with its depot at the origin, from an x, a y and a
// demand for each customer.
func planar(capacity int64, customers ...[3]float64) *vrp.Instance {
	in := &vrp.Instance{Depots: []vrp.Site{{ID: "depot"}}, VehicleTypes: []vrp.VehicleType{{Capacity: capacity}}}
	for i, c := range customers {
		in.Customers = append(in.Customers, vrp.Customer{Site: vrp.Site{ID: fmt.Sprint("c", i+1), X: c[0], Y: c[1]}, Demand: int64(c[2])})
	}
	return in
}

// opposite has a first plan that joins its two ends, and a best plan of cost 42.
func opposite() *vrp.Instance {
	return planar(10, [3]float64{11, 0, 6}, [3]float64{-10, 0, 6}, [3]float64{-9, 0, 3})
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
