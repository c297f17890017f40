package sweep

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/server"
)

func TestLists(t *testing.T) {
	for list, want := range map[string]string{
		"0.3:0.4:0.05": "[0.3 0.35 0.4] <nil>",
		"1, 0:0.5:0.2": "[0 0.2 0.4 1] <nil>",
		"0.5,0.5":      "[0.5] <nil>",
		"0:2":          "2 is not between 0 and 1",
		"0:1:1e-300":   "more than 101 values",
		"1:0":          "rising range",
		"0:1:0":        "rising range",
		"NaN":          "not a number",
		"":             "not a number",
	} {
		if got := fmt.Sprint(ParseThresholds(list)); !strings.Contains(got, want) {
			t.Errorf("thresholds %q: got %s, want %s", list, got, want)
		}
	}
	for list, want := range map[string]string{"2:4,8": "[2 3 4 8] <nil>", "0": "not a number of vehicles", "2.5": "not a number of vehicles"} {
		if got := fmt.Sprint(ParseMaxTrucks(list)); !strings.Contains(got, want) {
			t.Errorf("trucks %q: got %s, want %s", list, got, want)
		}
	}
}

// watched is a real server whose solves are noted, and which refuses one rule.
type watched struct {
	Solver
	refuse pb.SplitRule
	solved []string
}

func (w *watched) Best(ctx context.Context, request *pb.SolveRequest) (*pb.Result, error) {
	split := request.GetOptions().GetSplit()
	if w.solved = append(w.solved, label(split)); split.GetRule() == w.refuse {
		return nil, status.Error(codes.FailedPrecondition, "too many pieces")
	}
	return w.Solver.Best(ctx, request)
}

func connect(t *testing.T) Solver {
	t.Helper()
	s, err := server.New(server.Config{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = s.Shutdown(context.Background()) })
	c, err := s.Connect()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// three has three orders of 2 in one place, 10 from the depot, and vehicles of 3.
// Whole they cost 60, and split 40.
func three() Config {
	in := &pb.Instance{
		Depots:       []*pb.Depot{{Id: "d", Location: &pb.Depot_Point{Point: &pb.Point{}}}},
		VehicleTypes: []*pb.VehicleType{{Capacity: 3}},
	}
	for _, id := range []string{"a", "b", "c"} {
		in.Customers = append(in.Customers, &pb.Customer{Id: id, Demand: 2, Location: &pb.Customer_Point{Point: &pb.Point{X: 10}}})
	}
	return Config{Instance: in, Options: &pb.SolveOptions{IterationLimit: 200}, MaxTrucks: []int32{2, 3}, Thresholds: []float64{0, 0.5, 1}, Parallel: 1}
}

func TestSweepSolvesEachSetOfPiecesOnce(t *testing.T) {
	solver := &watched{Solver: connect(t)}
	s, err := Plan(t.Context(), solver, three())
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Run(t.Context(), solver, io.Discard); err != nil {
		t.Fatal(err)
	}
	if want := []string{"k̄ = 2, q = 1", "k̄ = 2, q = 0.5"}; !slices.Equal(solver.solved, want) {
		t.Errorf("solved %q, want %q", solver.solved, want)
	}
	folder := t.TempDir()
	findings, err := s.Report(folder, "<three>")
	if err != nil {
		t.Fatal(err)
	}
	table, _ := os.ReadFile(filepath.Join(folder, "sweep.csv"))
	page, _ := os.ReadFile(findings.Page)
	for _, want := range []string{"\nlossless,3,0,7,40,0,2,", "\nlossless,2,1,4,60,50,3,", "20/10/5/1,,,7,40,0,2,", `"the pieces of k̄ = 2, q = 0.5"`} {
		if !strings.Contains(string(table), want) {
			t.Errorf("no %q in:\n%s", want, table)
		}
	}
	for _, want := range []string{"Sweep of &lt;three&gt;", ">0–0.5<", "25/10/5/1: size 7, cost 40.00"} {
		if !strings.Contains(string(page), want) {
			t.Errorf("no %q in the page", want)
		}
	}
}

func TestARefusedProblemIsNoted(t *testing.T) {
	config := three()
	config.Instance.VehicleTypes[0].Capacity, config.Instance.Customers[0].Demand = 100, 60
	solver := &watched{Solver: connect(t), refuse: pb.SplitRule_SPLIT_RULE_COINS_20}
	s, err := Plan(t.Context(), solver, config)
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Run(t.Context(), solver, io.Discard); err != nil {
		t.Fatal(err)
	}
	if notes := s.notes(); len(notes) != 1 || !strings.HasSuffix(notes[0], "refused, for instance: too many pieces") {
		t.Errorf("notes %q", notes)
	}
}

func TestABadInstanceIsAnError(t *testing.T) {
	config := three()
	config.Instance.Customers[0].Demand = -1
	if _, err := Plan(t.Context(), connect(t), config); status.Code(err) != codes.InvalidArgument {
		t.Errorf("got %v", err)
	}
}

func TestFrontierKeepsWhatNothingBeats(t *testing.T) {
	var cells []cell
	for _, p := range [][2]float64{{30, 90}, {10, 100}, {20, 100}, {30, 80}, {40, 80 - 1e-12}, {5, -1}, {50, 70}} {
		split, result := &pb.SplitOptions{}, &pb.Result{}
		if p[1] > 0 {
			result.Solution = &pb.Solution{Cost: &p[1]}
		}
		cells = append(cells, cell{split, &problem{first: split, size: int32(p[0]), result: result}})
	}
	got := ""
	for _, c := range frontier(cells) {
		got += fmt.Sprintf("%d:%g ", c.size, c.cost())
	}
	if want := "10:100 30:80 50:70 "; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
