//go:build clients && linux

package clients_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// The page's commands are run with those of the other pages, in cmd/splitroute.
func TestTheProgramsOfTheEngineersTutorialStream(t *testing.T) {
	takeTurn(t)
	dir, address := t.TempDir(), freeAddress()
	startProcess(t, address, "../bin/splitroute", "serve", "--listen", address, "--cores", "3", "--data", t.TempDir())
	page := strings.ReplaceAll(string(must(os.ReadFile("../docs/tutorial-engineer.md"))), "127.0.0.1:7447", address)
	for _, file := range regexp.MustCompile("(?s)```\\w+ title=(\\S+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		must(0, os.WriteFile(filepath.Join(dir, file[1]), []byte(file[2]), 0o600))
	}
	// As npm installs a folder.
	must(0, os.Mkdir(filepath.Join(dir, "node_modules"), 0o700))
	must(0, os.Symlink(must(filepath.Abs("typescript")), filepath.Join(dir, "node_modules", "splitroute")))
	if output, err := exec.Command("go", "build", "-o", dir, filepath.Join(dir, "main.go")).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}

	for _, command := range [][]string{{"./main"}, {must(filepath.Abs(python)), "main.py"}, {"node", "main.mjs"}} {
		program := exec.CommandContext(t.Context(), command[0], command[1:]...)
		program.Dir = dir
		output, err := program.CombinedOutput()
		delivered := 0
		for _, visit := range regexp.MustCompile(`(?m)^route [12] brings (\d+) to \w+$`).FindAllSubmatch(output, -1) {
			delivered += must(strconv.Atoi(string(visit[1])))
		}
		if err != nil || !strings.HasPrefix(string(output), "a plan that costs") || delivered != 20 {
			t.Errorf("%v: %v\n%s", command, err, output)
		}
	}
}
