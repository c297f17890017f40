package academic_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/wire"
)

// Published solutions must check at their stated cost, under their set's rounding.
func TestPublishedSolutions(t *testing.T) {
	folder := os.Getenv("SPLITROUTE_SAMPLE_DIR")
	if folder == "" {
		t.Skip("SPLITROUTE_SAMPLE_DIR is not set")
	}
	open := func(t *testing.T, name string) format.File {
		opened, err := source.Open(filepath.Join(folder, name), 0)
		if os.IsNotExist(err) {
			t.Skipf("%s is not in SPLITROUTE_SAMPLE_DIR", name)
		} else if err != nil {
			t.Fatal(err)
		}
		return opened
	}
	for name, rounding := range map[string]string{
		"A-n32-k5.vrp": "", "E-n13-k4.vrp": "", "F-n72-k4.vrp": "", "ORTEC-n242-k12.vrp": "", "X-n101-k25.vrp": "",
		"CMT6.vrp": "exact", "Golden_1.vrp": "exact", "tai75a.vrp": "exact", "C101.txt": "trunc1", "C1_2_1.txt": "trunc1",
	} {
		t.Run(name, func(t *testing.T) {
			in := filetest.MustRead(t, string(open(t, name).Data), filetest.Options(t, "rounding="+rounding)).Instance
			plan := filetest.MustReadPlan(t, string(open(t, strings.TrimSuffix(name, filepath.Ext(name))+".sol").Data), in)
			check, err := wire.ReadCheck(&pb.CheckRequest{Instance: in, Solution: plan.Solution}, wire.WithDefaults(nil))
			if err != nil {
				t.Fatal(err)
			}
			verdict, err := check.Plan.Verdict(check.Instance)
			if cost := verdict.GetSolution().GetCost(); err != nil || plan.StatedCost == "" || !plan.Agrees(cost) {
				t.Errorf("stated %q, but got %v, %v, %v", plan.StatedCost, cost, verdict.GetViolation(), err)
			}
		})
	}
}
