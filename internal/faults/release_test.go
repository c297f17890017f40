//go:build faults && linux

package faults

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// release is an earlier one, whose stored jobs and files must still open.
type release struct {
	commit string
	// hasDays says that it has the rules of a day, and road profiles.
	hasDays bool
}

var releases = []release{{"8f97e82", false}, {"008cc13", true}}

// eachRelease runs a test with the program of each release.
func eachRelease(t *testing.T, test func(t *testing.T, r release, old string)) {
	for _, r := range releases {
		t.Run(r.commit, func(t *testing.T) { test(t, r, r.program(t)) })
	}
}

// program builds the release from the git history, once, beside today's binary.
func (r release) program(t *testing.T) string {
	path := binary + "-" + r.commit
	if _, err := os.Stat(path); err == nil {
		return path
	}
	if err := exec.Command("git", "cat-file", "-e", r.commit+"^{commit}").Run(); err != nil {
		t.Skipf("the release %s is not in the git history: %v", r.commit, err)
	}
	build := exec.Command("sh", "-ec", `mkdir -p "$1.src"; git archive "$2" | tar -xC "$1.src"; cd "$1.src"; go build -o "$1" ./cmd/splitroute`, "sh", path, r.commit)
	build.Dir = filepath.Join("..", "..")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return path
}
