package lkh

import (
	"context"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/splitroute/splitroute/internal/vrptest"
	"github.com/splitroute/splitroute/split"
	"github.com/splitroute/splitroute/vrp"
)

// workingIn counts the live processes whose folder is, or was, under dir.
func workingIn(dir string) (count int) {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if folder, _ := os.Readlink(link); strings.HasPrefix(folder, dir+"/") {
			count++
		}
	}
	return count
}

func awaitProcesses(t *testing.T, dir string, want int) {
	t.Helper()
	// A stand-in that is left alone lives for a minute.
	for deadline := time.Now().Add(45 * time.Second); workingIn(dir) != want; time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d processes, want %d", workingIn(dir), want)
		}
	}
}

func TestCancellingEndsTheWholeGroup(t *testing.T) {
	e := faultyEngine(t, standin, "spawn")
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() { done <- e.Solve(ctx, opposite(), vrp.Options{Threads: 2}, func(vrp.Incumbent) {}) }()
	awaitProcesses(t, e.config.TempDir, 4)
	cancel()
	awaitProcesses(t, e.config.TempDir, 0)
	check(t, <-done)
}

func TestCancellingAtAnyMomentLeavesNothing(t *testing.T) {
	eachProgram(t, func(t *testing.T, program string) {
		e, in, random := strict(t, program), vrptest.Realistic(1, 15, 0), rand.New(rand.NewPCG(1, 1))
		pieces := [][][]int64{nil, piecesOf(t, in, split.Options{MaxTrucks: 2})}
		for i := range 30 {
			limit := time.Duration(1 + random.Int64N(int64(15*time.Millisecond)))
			all, err := incumbents(t, e, in, vrp.Options{TimeLimit: limit, Threads: 2, Pieces: pieces[i%2]})
			if len(all) > 0 && err != nil || workingIn(e.config.TempDir) > 0 {
				t.Fatalf("after %v: %d processes, %v", limit, workingIn(e.config.TempDir), err)
			}
		}
	})
}

func TestTheProgramDiesWithAKilledParent(t *testing.T) {
	if dir := os.Getenv("LKH_TEST_DIR"); dir != "" {
		e := &Engine{patience: time.Minute, config: Config{Path: os.Getenv("LKH_TEST_PROGRAM"), TempDir: dir, MemoryLimit: defaultMemoryLimit, MaxPieces: 1000}}
		in := vrptest.Realistic(1, 100, 0)
		best(t, e, in, vrp.Options{Threads: 2, Pieces: piecesOf(t, in, split.Options{MaxTrucks: 2})})
		return
	}
	eachProgram(t, func(t *testing.T, program string) {
		dir, running := t.TempDir(), program
		if program == standin {
			running = cast(t, standin, "hang")
		}
		parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestTheProgramDiesWithAKilledParent$")
		parent.Env = append(os.Environ(), "LKH_TEST_STANDIN="+standin, "LKH_TEST_DIR="+dir, "LKH_TEST_PROGRAM="+running)
		check(t, parent.Start())
		awaitProcesses(t, dir, 2)
		check(t, removeLeftovers(dir))
		check(t, parent.Process.Kill())
		_ = parent.Wait()
		awaitProcesses(t, dir, 0)
		before, _ := os.ReadDir(dir)
		_, err := New(t.Context(), Config{Path: program, TempDir: dir})
		if after, _ := os.ReadDir(dir); err != nil || len(before) != 2 || len(after) != 0 {
			t.Errorf("folders %v, and after the next start %v: %v", before, after, err)
		}
	})
}
