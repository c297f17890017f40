package report

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func sampleTable() *Table {
	type row struct {
		name string
		gap  float64
	}
	return NewTable([]row{{"=<b>\x1b", -0.0001}, {"long name", math.NaN()}, {"c", -12.5}},
		Column[row]{Key: "name", Title: "Name", Text: func(r row) string { return r.name }},
		Column[row]{Key: "gap", Title: "Gap", Format: GapFormat, Number: func(r row) float64 { return r.gap }})
}

func TestTableKeepsTextAndNumbersEverywhere(t *testing.T) {
	table := sampleTable()
	if got, want := table.String(), "Name            Gap\n=<b>\\x1b     0.000%\nlong name         –\nc          -12.500%\n"; got != want {
		t.Errorf("text:\n%swant:\n%s", got, want)
	}
	if got, want := string(table.CSV()), "name,gap\n'=<b>\x1b,-0.0001\nlong name,\nc,-12.5\n"; got != want {
		t.Errorf("CSV %q, want %q", got, want)
	}
	page, err := Page{Title: "<b>", Notes: []string{"<b>"}, Sections: []Section{{Title: "<b>", Table: table}}}.HTML()
	if err != nil || strings.Contains(string(page), "<b>") || !strings.Contains(string(page), "<td>=&lt;b&gt;") {
		t.Errorf("error %v, page:\n%s", err, page)
	}
}

func TestEachStopsAtTheFirstError(t *testing.T) {
	var out strings.Builder
	broken := errors.New("broken")
	err := Each(t.Context(), &out, 1, []string{"a", "b\n", "", "never"}, func(_ context.Context, item string) (string, error) {
		if item == "" {
			return "", broken
		}
		return item, nil
	})
	if want := "[1/4] a\n[2/4] b\\n\n"; !errors.Is(err, broken) || out.String() != want {
		t.Errorf("error %v and output %q, want %q", err, out.String(), want)
	}
}

func TestBarEstimatesAndFits(t *testing.T) {
	if got, want := bar(1, 4, 30*time.Second, "a long outcome", 46), "█████░░░░░░░░░░░░░░░ 1/4  1m30s left  a long "; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestSettingsSpellOutDefaults(t *testing.T) {
	server := &pb.GetServerInfoResponse{Version: "v1", DefaultEngine: pb.Engine_ENGINE_LKH, Engines: []*pb.EngineInfo{
		{Engine: pb.Engine_ENGINE_NATIVE}, {Engine: pb.Engine_ENGINE_LKH, Version: "3.0.6"},
	}}
	for want, options := range map[string]*pb.SolveOptions{
		"threads 1, engine lkh, 2 solves at a time, LKH-3 3.0.6, splitroute v1": {},
		"time limit 1.5s, target cost 0, threads 4, engine native, split rule coins 20, split threshold 0.35, 2 solves at a time, splitroute v1": {
			TimeLimit: durationpb.New(1500 * time.Millisecond), TargetCost: new(0.0), Threads: 4, Engine: pb.Engine_ENGINE_NATIVE,
			Split: &pb.SplitOptions{Rule: pb.SplitRule_SPLIT_RULE_COINS_20, Threshold: 0.35},
		},
	} {
		if got := strings.Join(Settings(options, server, 2), ", "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
