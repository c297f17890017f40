package bench

import (
	"context"
	"errors"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// scripted finds a plan of cost 120 after 1 s, and one of 100 plus the seed after 5 s.
type scripted struct {
	seeds []uint64
	// failAt, if not zero, is the call that ends with stop, or else with an error.
	failAt    int
	stop      pb.StopReason
	violation *pb.Violation
}

func (s *scripted) Solve(_ context.Context, request *pb.SolveRequest) iter.Seq2[*pb.Update, error] {
	seed := request.GetOptions().GetSeed()
	s.seeds = append(s.seeds, seed)
	at := func(seconds time.Duration) *pb.Origin {
		return &pb.Origin{Elapsed: durationpb.New(seconds * time.Second)}
	}
	return func(yield func(*pb.Update, error) bool) {
		yield(&pb.Update{Event: &pb.Update_Incumbent{Incumbent: &pb.Incumbent{Solution: &pb.Solution{Cost: new(120.0)}, Origin: at(1)}}}, nil)
		result := &pb.Result{Solution: &pb.Solution{Cost: new(100 + float64(seed))}, Origin: at(5)}
		if len(s.seeds) == s.failAt {
			if result.StopReason = s.stop; s.stop == 0 {
				yield(nil, context.Canceled)
				return
			}
		}
		yield(&pb.Update{Event: &pb.Update_Result{Result: result}}, nil)
	}
}

func (s *scripted) Check(context.Context, *pb.CheckRequest) (*pb.CheckResponse, error) {
	return &pb.CheckResponse{Verdict: &pb.CheckResponse_Violation{Violation: s.violation}}, nil
}

func write(t *testing.T, folder, name, content string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func newConfig(t *testing.T, rows string) Config {
	t.Helper()
	folder := t.TempDir()
	write(t, folder, "a.sd", "1 10\n25\n0 0\n3 4\n")
	cases, err := ReadManifest(write(t, folder, "manifest.csv", "suite,name,file,best_known\n"+rows), "")
	if err != nil {
		t.Fatal(err)
	}
	options := &pb.SolveOptions{TimeLimit: durationpb.New(10 * time.Second)}
	return Config{Cases: cases, Seeds: 2, Options: options, Parallel: 1, Folder: Folder(filepath.Join(folder, "out"))}
}

func perform(t *testing.T, config Config, solver Solver) (*Study, error) {
	t.Helper()
	study, err := Open(config)
	if err != nil {
		t.Fatal(err)
	}
	return study, study.Run(t.Context(), solver, io.Discard)
}

func TestResumeRepeatsOnlyWhatDidNotFinish(t *testing.T) {
	for name, stop := range map[string]pb.StopReason{"interrupted": 0, "cancelled by another": pb.StopReason_STOP_REASON_CANCELLED} {
		t.Run(name, func(t *testing.T) {
			config := newConfig(t, "s,a,a.sd,100\n")
			config.Seeds = 3
			if _, err := perform(t, config, &scripted{failAt: 2, stop: stop}); err == nil {
				t.Fatal("no error")
			}
			solver := &scripted{}
			study, err := perform(t, config, solver)
			if done, _ := study.Count(); err != nil || done != 3 || !slices.Equal(solver.seeds, []uint64{2, 3}) {
				t.Errorf("error %v, %d done, seeds %v", err, done, solver.seeds)
			}
		})
	}
}

func TestRunsAreNeverMixed(t *testing.T) {
	for want, change := range map[string]func(*Config){
		"there: time limit 10s; here: time limit 1s": func(c *Config) { c.Options.TimeLimit = durationpb.New(time.Second) },
		"here: split threshold 0.5":                  func(c *Config) { c.Options.Split = &pb.SplitOptions{Threshold: 0.5} },
		"here: 2 solves at a time":                   func(c *Config) { c.Parallel = 2 },
		"here: splitroute v2":                        func(c *Config) { c.Server = &pb.GetServerInfoResponse{Version: "v2"} },
		"here: build 0a":                             func(c *Config) { c.Build, c.Cases[0].Name = "0a", "not run before" },
		"s/a has changed":                            func(c *Config) { c.Cases[0].options.Capacity = new(20.0) },
	} {
		config := newConfig(t, "s,a,a.sd,100\n")
		if _, err := perform(t, config, &scripted{}); err != nil {
			t.Fatal(err)
		}
		change(&config)
		if _, err := Open(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAPlanThatFailsItsCheckIsNotKept(t *testing.T) {
	config := newConfig(t, "s,a,a.sd,100\n")
	_, err := perform(t, config, &scripted{violation: &pb.Violation{Message: "route 1 is overloaded"}})
	if err == nil || err.Error() != "s/a, seed 1: the plan fails its check: route 1 is overloaded" {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(string(config.Folder)); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("something was kept: %v", err)
	}
}

func TestNamesStayInsideTheFolder(t *testing.T) {
	config := newConfig(t, "..,../a:b,a.sd,100\n")
	if _, err := perform(t, config, &scripted{}); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(config.Folder.path("plans", "%2E%2E", "..%2Fa%3Ab.seed1.json")); err != nil {
		t.Error(err)
	}
}

func TestReportMeasuresEachSolver(t *testing.T) {
	config := newConfig(t, "s,a,a.sd,100\ns,b,a.sd,\n")
	study, err := perform(t, config, &scripted{})
	if err != nil {
		t.Fatal(err)
	}
	others, err := ReadOthers([]string{write(t, t.TempDir(), "others.csv", `solver,suite,name,seed,cost,seconds
final,s,a,1,104,20
final,s,a,2,,
traced,s,a,1,100.004,8
traced,s,a,1,105,2
traced,s,a,1,107,3
traced,s,b,1,50.5,0
absent,s,c,1,1,1
`)})
	if err != nil {
		t.Fatal(err)
	}
	findings, err := study.Report(others)
	if err != nil {
		t.Fatal(err)
	}
	// Ours on a: 10% for 5 s, then 1% or 2% for 5 s. Traced: 10% for 2 s, 5% for 6 s, then 0.004%.
	want := `Suite  Instance  Solver      Plans  Reference  Best cost  Mean gap  Best seed  Time to best  Primal integral
s      a         splitroute      2     100.00     101.00    1.500%     1.000%        5.00 s            5.750
s      a         final           1     100.00     104.00    4.000%     4.000%       20.00 s                –
s      a         traced          1     100.00     100.00    0.004%     0.004%        8.00 s            5.001
s      b         splitroute      2      50.50     101.00  100.990%   100.000%        5.00 s           10.000
s      b         traced          1      50.50      50.50    0.000%     0.000%        0.00 s            0.000
Suite  Solver      Instances  Reached  Runs  Plans  Mean gap  Best seed  Worst run  Time to best  Primal integral
s      splitroute          2        0     4      4   51.245%    50.500%   101.980%        5.00 s            7.875
s      final               1        0     2      1    4.000%     4.000%     4.000%       20.00 s                –
s      traced              2        2     2      2    0.002%     0.002%     0.004%        4.00 s            2.500
Instances without a reference cost are measured against the best of their runs: 1.
absent has no results for these suites and names.
final has results for only 1 of the 2 instances of s.
final took up to 20 s on s, where the time limit here is 10 s.`
	if got := findings.Instances.String() + findings.Summary.String() + strings.Join(findings.Notes, "\n"); got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	plot, err := os.ReadFile(config.Folder.path("convergence-s.svg"))
	page, _ := os.ReadFile(findings.Page)
	if err != nil || !strings.Contains(string(plot), "final: 4.000%") || !strings.Contains(string(page), "Convergence on s") {
		t.Errorf("error %v, plot:\n%s", err, plot)
	}
}
