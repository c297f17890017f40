package lkh

import (
	"bytes"
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

type failingWriter struct{ t *testing.T }

func (w failingWriter) Write(line []byte) (int, error) {
	w.t.Errorf("%s", line)
	return len(line), nil
}

func failingLogger(t *testing.T) *slog.Logger {
	return slog.New(slog.NewTextHandler(failingWriter{t}, nil))
}

func TestAFaultCostsOneAttempt(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		in := opposite()
		for _, act := range []string{"crash", "flood", "half", "twice", "overload"} {
			e := faultyEngine(t, program, act, "")
			var logged bytes.Buffer
			e.config.Logger = slog.New(slog.NewTextHandler(&logged, nil))
			auto := best(t, e, in, vrp.Options{IterationLimit: 8})
			whole := best(t, e.With(brief), in, vrp.Options{Pieces: piecesOf(t, in, split.Options{})})
			if failures := strings.Count(logged.String(), "attempt failed"); auto.Cost != 42 || whole.Cost != 42 || failures != 5 {
				t.Errorf("%s: costs %v and %v, after %d failures:\n%s", act, auto.Cost, whole.Cost, failures, &logged)
			}
		}
	})
}

func TestFailuresBeforeAWorkingAttemptAreForgiven(t *testing.T) {
	in := opposite()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	e := faultyEngine(t, standin, "crash", "crash", "linger")
	check(t, e.Solve(ctx, in, vrp.Options{Pieces: piecesOf(t, in, split.Options{})}, func(next vrp.Incumbent) {
		if !next.Constructed {
			cancel()
		}
	}))
}

func TestRepeatedFailureQuotesTheLastWords(t *testing.T) {
	t.Setenv("SPLITROUTE_TOKEN", "secret")
	acts := map[string]string{
		"crash":       `exit status 1; its last words were "*** Error *** the stand-in crashed \x1b[31mon purpose"`,
		"flood":       "noise noise *** Error *** enough",
		"environment": "token=[]",
		"half":        "cut off",
		"twice":       "comes twice",
		"overload":    "carries 15 and holds 10",
		"hang":        "ms",
	}
	in := opposite()
	for act, want := range acts {
		e := faultyEngine(t, standin, act)
		if act == "hang" {
			e.patience = 10 * time.Millisecond
		}
		for _, pieces := range [][][]int64{nil, piecesOf(t, in, split.Options{})} {
			all, err := incumbents(t, e, in, vrp.Options{Pieces: pieces, Threads: 2})
			failure, ok := errors.AsType[*FailureError](err)
			if !ok || failure.Attempts != failuresIfUnproven || !strings.Contains(err.Error(), want) || len(err.Error()) > 2*lastWords || len(all) != 1 {
				t.Errorf("%s: %d plans and %v, want the first plan and %q", act, len(all), err, want)
			}
		}
	}
}

func TestAProgramThatStopsWorkingIsAnError(t *testing.T) {
	acts := append([]string{""}, strings.Fields(strings.Repeat("nothing ", failuresIfProven))...)
	all, err := incumbents(t, faultyEngine(t, standin, acts...), opposite(), vrp.Options{})
	if failure, ok := errors.AsType[*FailureError](err); !ok || failure.Attempts != failuresIfProven || all[len(all)-1].Constructed {
		t.Errorf("got %v, %v", all, err)
	}
}

func TestMemoryIsLimited(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "windows" {
		t.Skip("there is no limit on this system")
	}
	_, err := incumbents(t, faultyEngine(t, standin, "hog"), opposite(), vrp.Options{})
	if err == nil || !strings.Contains(err.Error(), "exit status 2") {
		t.Errorf("got %v, want the Go runtime's failure to allocate", err)
	}
}

func TestOutputIsBounded(t *testing.T) {
	var lines []string
	o := output{line: func(line []byte) { lines = append(lines, string(line)) }}
	for _, data := range []string{"a", "b\nc", strings.Repeat("x", 1<<20), "\nd\n", "e"} {
		_, _ = o.Write([]byte(data))
	}
	if len(lines) != 3 || lines[0] != "ab\n" || len(lines[1]) != longestLine || lines[2] != "d\n" || len(o.tail) != lastWords {
		t.Errorf("lines %.20q and a tail of %d", lines, len(o.tail))
	}
}

func TestOnlyLeftoversAreRemoved(t *testing.T) {
	dir := t.TempDir()
	inUse, err := newFolder(dir)
	check(t, err)
	defer inUse.remove()
	leftover, other := filepath.Join(dir, folderPrefix+"123"), filepath.Join(dir, folderPrefix+"notes")
	check(t, os.MkdirAll(filepath.Join(leftover, "inner"), 0o700))
	check(t, os.Mkdir(other, 0o700))
	_, err = New(t.Context(), Config{Path: standin, TempDir: dir})
	check(t, err)
	for path, want := range map[string]bool{inUse.path: true, other: true, leftover: false} {
		if _, err := os.Stat(path); (err == nil) != want {
			t.Errorf("%s: %v", path, err)
		}
	}
	if info, _ := os.Stat(inUse.path); runtime.GOOS != "windows" && info.Mode().Perm() != 0o700 {
		t.Errorf("the folder's mode is %v", info.Mode())
	}
}
