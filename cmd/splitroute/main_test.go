package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on PATH as splitroute.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"splitroute": main})
}

// projectRoot is relative to this package.
const projectRoot = "../.."

// quickExit stops the race detector from sleeping for a second as each command ends.
const quickExit = "GORACE=atexit_sleep_ms=0"

func TestScripts(t *testing.T) {
	examples, err := filepath.Abs(filepath.Join(projectRoot, "examples"))
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, quickExit, "EXAMPLES="+examples,
				"XDG_STATE_HOME="+filepath.Join(env.WorkDir, "state"), "LKH="+os.Getenv("SPLITROUTE_LKH"))
			return nil
		},
		Condition: func(condition string) (bool, error) {
			if condition != "lkh" {
				return false, fmt.Errorf("unknown condition %q", condition)
			}
			return os.Getenv("SPLITROUTE_LKH") != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "await": await},
	})
}

// exits runs a command that must end with a given status: exits STATUS COMMAND...
func exits(ts *testscript.TestScript, _ bool, args []string) {
	got, err := 0, ts.Exec(args[1], args[2:]...)
	if ended, ok := err.(*exec.ExitError); ok { //nolint:errorlint // Exec does not wrap it.
		got = ended.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// await waits until a file has a whole line that holds some text, and sets $REST to
// what follows the text there: await FILE TEXT.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		content, _ := os.ReadFile(ts.MkAbs(args[0]))
		_, rest, _ := strings.Cut(string(content), args[1])
		if line, _, whole := strings.Cut(rest, "\n"); whole {
			ts.Setenv("REST", line)
			return
		}
	}
	ts.Fatalf("%s never held %q", args[0], args[1])
}
