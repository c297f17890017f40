package split_test

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
	"github.com/splitroute/splitroute/split"
)

// The sizes in testdata follow from the paper's rule, worked through in its column "why".
// $SPLITROUTE_BENCH_DIR adds those that the paper prints.
func TestTheSizesOfAManifestReproduce(t *testing.T) {
	wantSizes(t, "testdata", 3)
	if dir := os.Getenv("SPLITROUTE_BENCH_DIR"); dir != "" {
		wantSizes(t, dir, 125)
	}
}

func wantSizes(t *testing.T, dir string, instances int) {
	rows := must(csv.NewReader(bytes.NewReader(must(os.ReadFile(filepath.Join(dir, "manifest.csv"))))).ReadAll())
	checked := 0
	for _, cells := range rows[1:] {
		row := map[string]string{}
		for i, column := range rows[0] {
			row[column] = cells[i]
		}
		if row["size"] == "" {
			continue
		}
		options := must(format.ParseOptions(map[string]string{"vehicles": row["vehicles"], "capacity": row["capacity"], "customers": row["customers"]}))
		source := must(format.Read(must(source.Open(filepath.Join(dir, row["file"]), 1<<20)), options))
		in := must(wire.ReadInstance(source.Instance, limits.WithDefaults(nil))).Instance
		report := must(split.Expand(in, split.Options{
			MaxTrucks: must(strconv.Atoi(row["max_trucks"])),
			Threshold: must(strconv.ParseFloat(row["threshold"], 64)),
		})).Report
		if strconv.Itoa(report.Size) != row["size"] || strconv.Itoa(report.FullSize) != row["full_size"] {
			t.Errorf("%s: sizes %d and %d, want %s and %s", row["name"], report.Size, report.FullSize, row["size"], row["full_size"])
		}
		checked++
	}
	if checked != instances {
		t.Errorf("checked %d of the %d instances in %s", checked, instances, dir)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
