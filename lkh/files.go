package lkh

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
)

// The files of one call, all in its own folder. Nothing in them, nor on the command
// line, comes from a caller but numbers.
const (
	parameterFile = "parameters"
	problemFile   = "problem"
	startFile     = "start"
	candidateFile = "candidates"
	resultFile    = "result"
)

// setting is a line of the parameter file. Its value is a number or a constant.
type setting struct {
	key   string
	value any
}

func yesOrNo(yes bool) string {
	if yes {
		return "YES"
	}
	return "NO"
}

// text writes lines of whole numbers quickly. Errors wait in the bufio.Writer.
type text struct{ *bufio.Writer }

func (t text) number(n int64) {
	_, _ = t.Write(append(strconv.AppendInt(t.AvailableBuffer(), n, 10), ' '))
}

func (t text) line(numbers ...int64) {
	for _, n := range numbers {
		t.number(n)
	}
	_ = t.WriteByte('\n')
}

func (t text) printf(format string, args ...any) { fmt.Fprintf(t, format, args...) }

func writeFile(dir, name string, write func(text)) error {
	file, err := os.OpenFile(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 32<<10)
	write(text{buffer})
	return errors.Join(buffer.Flush(), file.Close())
}

// writeCall puts all that LKH-3 reads into dir. With candidates, it chooses that
// many arcs for each node in LKH-3's place.
func writeCall(ctx context.Context, dir string, p *problem, candidates int, settings []setting) error {
	w, err := newWeights(ctx, p)
	if err != nil {
		return err
	}
	errs := []error{writeFile(dir, problemFile, func(t text) { w.writeProblem(ctx, t) })}
	if p.start != nil {
		settings = append(settings, setting{"INITIAL_TOUR_FILE", startFile})
		errs = append(errs, writeFile(dir, startFile, p.writeStart))
	}
	if candidates > 0 {
		// Given both candidates and penalties, LKH-3 skips its own preprocessing.
		settings = append(settings, setting{"CANDIDATE_FILE", candidateFile}, setting{"PI_FILE", 0}, setting{"MAX_CANDIDATES", 0})
		errs = append(errs, writeFile(dir, candidateFile, func(t text) { w.writeCandidates(t, candidates) }))
	}
	return errors.Join(append(errs, writeParameters(dir, settings), ctx.Err())...)
}

func writeParameters(dir string, settings []setting) error {
	return writeFile(dir, parameterFile, func(t text) {
		// SPECIAL comes first, as it sets what later lines may change. Without
		// MTSP_MIN_SIZE, every vehicle would have to be used.
		t.printf("SPECIAL\nPROBLEM_FILE = %s\nPRECISION = 1\nMTSP_MIN_SIZE = 0\nSTOP_AT_OPTIMUM = NO\n", problemFile)
		for _, s := range settings {
			t.printf("%s = %v\n", s.key, s.value)
		}
	})
}

func (w *weights) writeProblem(ctx context.Context, t text) {
	kind, format := "ACVRP", "FULL_MATRIX"
	switch {
	case w.timed:
		kind = "CVRPTW"
	case w.symmetric:
		kind, format = "CVRP", "LOWER_ROW"
	}
	last, divisor := 1+len(w.stops), w.loadDivisor()
	t.printf("TYPE : %s\nDIMENSION : %d\nVEHICLES : %d\nCAPACITY : %d\n", kind, last, w.vehicles, max(1, w.capacity()/divisor))
	t.printf("EDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : %s\nEDGE_WEIGHT_SECTION\n", format)
	for from := 1; from <= last && ctx.Err() == nil; from++ {
		for to := 1; to <= last && (to < from || !w.symmetric); to++ {
			t.number(int64(w.between(w.place[from], w.place[to])))
		}
		t.line()
	}
	t.printf("DEMAND_SECTION\n1 0\n")
	for i, stop := range w.stops {
		t.line(int64(firstStop+i), stop.Quantity/divisor)
	}
	if w.timed {
		t.printf("TIME_WINDOW_SECTION\n")
		for node := 1; node <= last; node++ {
			earliest, latest := w.window(node)
			t.line(int64(node), earliest, latest)
		}
		t.printf("SERVICE_TIME_SECTION\n")
		for node := 1; node <= last; node++ {
			t.line(int64(node), w.dwell(node))
		}
	}
	t.printf("DEPOT_SECTION\n1\n-1\nEOF\n")
}

func (p *problem) writeStart(t text) {
	t.printf("TOUR_SECTION\n")
	for _, node := range p.start {
		t.line(int64(node))
	}
	t.printf("-1\nEOF\n")
}
