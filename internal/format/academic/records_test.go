package academic_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format/filetest"
)

const docs = "../../../docs"

// recordRow matches a plan's file, suite, instance, reference and cost in the table of benchmarks.md.
var recordRow = regexp.MustCompile(`(?m)^\| \[\S+\]\((plans/\S+)\) \| (\S+) \| (\S+) \| (\S+) \| (\S+) \|$`)

// The instances are not ours to include, so the routes are checked only with $SPLITROUTE_BENCH_DIR.
func TestEachPlanInTheDocsBeatsItsReference(t *testing.T) {
	rows := recordRow.FindAllStringSubmatch(readText(t, filepath.Join(docs, "benchmarks.md")), -1)
	if files, err := os.ReadDir(filepath.Join(docs, "plans")); err != nil || len(files) != len(rows) {
		t.Fatalf("the page lists %d plans, and the folder has %d: %v", len(rows), len(files), err)
	}
	for _, row := range rows {
		file, suite, name, reference, cost := row[1], row[2], row[3], number(t, row[4]), row[5]
		t.Run(file, func(t *testing.T) {
			solution := readText(t, filepath.Join(docs, file))
			lines := strings.Split(strings.TrimSpace(solution), "\n")
			stated := number(t, strings.TrimPrefix(lines[len(lines)-1], "Cost "))
			if strconv.FormatFloat(stated, 'f', 2, 64) != cost || number(t, cost) >= reference {
				t.Errorf("the file states %v, and the page %s against %v", stated, cost, reference)
			}
			folder := os.Getenv("SPLITROUTE_BENCH_DIR")
			if folder == "" {
				return
			}
			column := manifestRow(t, folder, suite, name)
			if best := number(t, column("best_known")); best != reference {
				t.Errorf("the best known cost is %v, and the page says %v", best, reference)
			}
			options := filetest.Options(t, "rounding="+column("rounding")+" vehicles="+column("vehicles")+" shortest-paths="+column("shortest_paths"))
			wantStatedCost(t, readText(t, filepath.Join(folder, column("file"))), solution, options)
		})
	}
}

// manifestRow returns a function that reads the columns of one instance.
func manifestRow(t *testing.T, folder, suite, name string) func(column string) string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readText(t, filepath.Join(folder, "manifest.csv")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		if cell := func(column string) string { return row[slices.Index(rows[0], column)] }; cell("suite") == suite && cell("name") == name {
			return cell
		}
	}
	t.Fatalf("the manifest has no %s in %s", name, suite)
	return nil
}

func number(t *testing.T, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}
