package lkh

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"

	"github.com/splitroute/splitroute/vrp"
)

// ErrNotFound says that there is no LKH-3 program where one was sought.
var ErrNotFound = errors.New("LKH-3 was not found")

const howToGet = "Download it from http://webhotel4.ruc.dk/~keld/research/LKH-3/, build it with make, " +
	"and name the program with --lkh or SPLITROUTE_LKH, or put it on the path as LKH. " +
	"Its licence allows research use only, and its author reserves all rights; the native engine needs no such program"

// find returns an absolute path, as each subprocess runs in another folder.
func find(path string) (string, error) {
	found, err := exec.LookPath(cmp.Or(path, "LKH"))
	if err != nil {
		return "", fmt.Errorf("%w (%w). %s", ErrNotFound, err, howToGet)
	}
	return filepath.Abs(found)
}

// probe gives the program two pairs of neighbours to serve with two vehicles, and
// a start that pairs them wrongly. Any LKH-3 puts that right.
func (e *Engine) probe(ctx context.Context) (err error) {
	at := func(x, y float64) vrp.Customer { return vrp.Customer{Site: vrp.Site{X: x, Y: y}, Demand: 1} }
	m := newModel(&vrp.Instance{
		Depots:       []vrp.Site{{}},
		Customers:    []vrp.Customer{at(3, 4), at(-3, 4), at(3, 0), at(-3, 0)},
		VehicleTypes: []vrp.VehicleType{{Capacity: 2}},
		Rounding:     vrp.Nearest,
	})
	const optimum = 24
	p := newProblem(m, [][]vrp.Visit{
		{{Customer: 0, Quantity: 1}, {Customer: 1, Quantity: 1}},
		{{Customer: 2, Quantity: 1}, {Customer: 3, Quantity: 1}},
	}, 2)
	p.solved = true
	for try := 1; try <= failuresIfUnproven && ctx.Err() == nil; try++ {
		var trips [][]vrp.Visit
		if trips, err = e.call(ctx, p, 0, []setting{{"SEED", try}, {"RUNS", 1}, {"MAX_TRIALS", 50}}); err != nil {
			continue
		}
		_, cost := tally(m.newRoutes(trips))
		if cost == optimum {
			return nil
		}
		err = fmt.Errorf("found a tour of cost %v where the best costs %v", cost, optimum)
	}
	return cmp.Or(ctx.Err(), fmt.Errorf("it %w", err))
}

// releases lists, newest first, a kind of problem that each release added.
var releases = []struct{ kind, version string }{
	{"MSCTSP", "3.0.13 or later"},
	{"GCTSP", "3.0.12"},
	{"CLUVRP", "3.0.11"},
	{"PTSP", "3.0.10"},
	{"KTSP", "3.0.9"},
	{"ADCVRP", "3.0.7 or 3.0.8"},
	{"STTSP", "3.0.6"},
	{"CVRP", "3.0.5 or earlier"},
}

const unknownVersion = "unknown"

// identify offers the program a problem of each kind with no nodes. It complains
// of the kind if it does not know it, and otherwise of what is missing.
func (e *Engine) identify(ctx context.Context) string {
	folder, err := newFolder(e.config.TempDir)
	if err != nil {
		return unknownVersion
	}
	defer folder.remove()
	ctx, cancel := context.WithTimeout(ctx, e.patience*5)
	defer cancel()
	for _, release := range releases {
		problem := func(t text) { t.printf("TYPE : %s\nEDGE_WEIGHT_SECTION\nEOF\n", release.kind) }
		if errors.Join(writeFile(folder.path, problemFile, problem), writeParameters(folder.path, nil)) != nil {
			break
		}
		var printed output
		_ = e.execute(ctx, folder.path, &printed) // it is meant to fail
		if bytes.Contains(printed.tail, []byte("DIMENSION")) {
			return release.version
		}
		if !bytes.Contains(printed.tail, []byte("Unknown TYPE")) {
			break
		}
	}
	return unknownVersion
}
