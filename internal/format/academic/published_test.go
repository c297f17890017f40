package academic_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

// A solution must check at its stated cost, under its set's rounding. $SPLITROUTE_SAMPLE_DIR
// adds CVRPLIB's own files to the made-up ones.
func TestSolutionsHaveTheirStatedCost(t *testing.T) {
	// The legs are √8, √10 and √26 long: 2.83, 3.16 and 5.10.
	const triangle = "TYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\n" +
		"NODE_COORD_SECTION\n1 0 0\n2 2 2\n3 5 1\nDEMAND_SECTION\n1 0\n2 4\n3 5\nDEPOT_SECTION\n1\n-1\nEOF\n"
	for rounding, cost := range map[string]string{"": "11.00", "exact": "11.09", "trunc1": "10.90"} {
		wantStatedCost(t, triangle, "Route #1: 1 2\nCost "+cost+"\n", filetest.Options(t, "rounding="+rounding))
	}

	folder := os.Getenv("SPLITROUTE_SAMPLE_DIR")
	if folder == "" {
		return
	}
	for name, rounding := range map[string]string{
		"A-n32-k5.vrp": "", "E-n13-k4.vrp": "", "F-n72-k4.vrp": "", "ORTEC-n242-k12.vrp": "", "X-n101-k25.vrp": "",
		"CMT6.vrp": "exact", "Golden_1.vrp": "exact", "tai75a.vrp": "exact", "C101.txt": "trunc1", "C1_2_1.txt": "trunc1",
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(folder, name)
			wantStatedCost(t, readText(t, path), readText(t, strings.TrimSuffix(path, filepath.Ext(path))+".sol"), filetest.Options(t, "rounding="+rounding))
		})
	}
}

func readText(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func wantStatedCost(t *testing.T, instance, solution string, options format.Options) {
	t.Helper()
	in := filetest.MustRead(t, instance, options).Instance
	plan := filetest.MustReadPlan(t, solution, in)
	check, err := wire.ReadCheck(&pb.CheckRequest{Instance: in, Solution: plan.Solution}, limits.WithDefaults(nil))
	if err != nil {
		t.Fatal(err)
	}
	resolved, err := check.Resolve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := check.Plan.Verdict(t.Context(), resolved)
	if cost := verdict.GetSolution().GetCost(); err != nil || plan.StatedCost == "" || !plan.Agrees(cost) {
		t.Errorf("stated %q, but got %v, %v, %v", plan.StatedCost, cost, verdict.GetViolation(), err)
	}
}
