package main

// These tests keep README.md and docs/*.md true. A fenced block is treated by its
// language:
//
//   - console: each "$ " line is run, and must print the lines below it, in order.
//     "..." matches anything. A line that ends in "# exit 3" must end with that status.
//   - any, with title=NAME: it is saved as NAME for the commands after it. A program in
//     Go is compiled and run. The tests in clients run those in every language.
//   - sh: it is not run, but each splitroute command and flag in it must exist.
//   - go, python, ts: it must be an excerpt of a source file, which other tests run.

import (
	"bufio"
	"cmp"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/cobra"
)

var (
	fence        = regexp.MustCompile("(?ms)^ *```(\\w*)(?: title=(\\S+))?\n(.*?)^ *```$")
	wantedExit   = regexp.MustCompile(`# exit (\d+)$`)
	invocation   = regexp.MustCompile(`(?m)(?:^|[\s/])splitroute( [^|&;>#\n]*)`)
	shownAddress = regexp.MustCompile(`(localhost|127\.0\.0\.1):7447`)
)

func docPages(t *testing.T) []string {
	pages, err := filepath.Glob(filepath.Join(projectRoot, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages found: %v", err)
	}
	top, _ := filepath.Glob(filepath.Join(projectRoot, "*.md")) // The pattern is well formed.
	return append(pages, top...)
}

func TestDocs(t *testing.T) {
	for _, path := range docPages(t) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			checkPage(t, path)
		})
	}
}

func checkPage(t *testing.T, path string) {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	shell := &docShell{t: t, dir: t.TempDir()}
	if err := os.CopyFS(filepath.Join(shell.dir, "examples"), os.DirFS(filepath.Join(projectRoot, "examples"))); err != nil {
		t.Fatal(err)
	}
	for _, block := range fence.FindAllStringSubmatch(string(content), -1) {
		switch language, title, body := block[1], block[2], block[3]; {
		case title != "" && language == "go":
			shell.runGo(title, body)
		case title != "":
			if err := os.WriteFile(filepath.Join(shell.dir, title), []byte(body), 0o600); err != nil {
				t.Fatal(err)
			}
		case language == "console":
			shell.runSession(body)
		case language == "sh":
			checkInvocations(t, body)
		case extensions[language] != "":
			checkExcerpt(t, extensions[language], body)
		}
	}
}

// docShell runs the commands of one page in a folder of its own.
type docShell struct {
	t       *testing.T
	dir     string
	address string
}

func (s *docShell) runSession(session string) {
	for _, step := range strings.Split("\n"+strings.ReplaceAll(session, "\\\n", ""), "\n$ ")[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		for _, program := range []string{"sh", "curl", "grpcurl", "jq"} {
			if _, err := exec.LookPath(program); err != nil && slices.Contains(strings.Fields("sh "+command), program) {
				s.t.Skipf("%s is not installed", program)
			}
		}
		output := s.run(command)
		rest := output
		for line := range strings.Lines(shown) {
			pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(line)), `\.\.\.`, ".*?")
			found := regexp.MustCompile(pattern).FindStringIndex(rest)
			if found == nil {
				s.t.Fatalf("$ %s\ndid not print: %sbut:\n%s", command, line, output)
			}
			rest = rest[found[1]:]
		}
	}
}

func (s *docShell) run(command string) string {
	env := s.environment()
	if strings.Contains(command, "splitroute job") {
		env = append(env, "SPLITROUTE_SERVER="+s.server())
	}
	// As the README has it, before anything is installed.
	line := strings.ReplaceAll(command, "go run ./cmd/splitroute", "splitroute")
	cmd := exec.CommandContext(s.t.Context(), "sh", "-c", shownAddress.ReplaceAllStringFunc(line, func(string) string { return s.server() }))
	cmd.Dir, cmd.Env = s.dir, env
	output, err := cmd.CombinedOutput()
	want := "0"
	if match := wantedExit.FindStringSubmatch(command); match != nil {
		want = match[1]
	}
	if strconv.Itoa(cmd.ProcessState.ExitCode()) != want {
		s.t.Fatalf("$ %s\nended with %v, want status %s:\n%s", command, err, want, output)
	}
	return string(output)
}

func (s *docShell) environment() []string {
	return []string{"PATH=" + os.Getenv("PATH"), "HOME=" + s.dir, "XDG_STATE_HOME=" + s.dir, quickExit}
}

// server returns the address of the page's server, which it starts on first use.
func (s *docShell) server() string {
	if s.address != "" {
		return s.address
	}
	cmd := exec.CommandContext(s.t.Context(), "splitroute", "serve", "--listen", "127.0.0.1:0")
	cmd.Env = s.environment()
	stdout, err := cmd.StdoutPipe()
	if err := cmp.Or(err, cmd.Start()); err != nil {
		s.t.Fatal(err)
	}
	s.t.Cleanup(func() { _ = cmd.Wait() })
	first, err := bufio.NewReader(stdout).ReadString('\n')
	if err != nil {
		s.t.Fatalf("the server did not start: %v", err)
	}
	s.address = strings.TrimSpace(strings.TrimPrefix(first, "listening on "))
	return s.address
}

// cobra keeps completions and template functions in globals.
var commandTree sync.Mutex

func checkInvocations(t *testing.T, script string) {
	commandTree.Lock()
	defer commandTree.Unlock()
	root := newRootCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultHelpCmd()
	for _, match := range invocation.FindAllStringSubmatch(strings.ReplaceAll(script, "\\\n", ""), -1) {
		words := strings.Fields(match[1])
		if strings.HasPrefix(match[0], "/") && !strings.Contains(script, "bin"+match[0]) && !strings.Contains(script, "run ./cmd"+match[0]) {
			continue // A folder or an image of that name.
		}
		cmd, rest, err := root.Find(words)
		if err == nil && cmd.HasSubCommands() && len(rest) > 0 && !strings.HasPrefix(rest[0], "-") {
			err = cobra.NoArgs(cmd, rest) // Find refuses an unknown command only at the root.
		}
		if err != nil {
			t.Errorf("splitroute%s: %v", match[1], err)
			continue
		}
		cmd.InitDefaultHelpFlag()
		for _, word := range words {
			name, _, _ := strings.Cut(word, "=")
			if name, isFlag := strings.CutPrefix(name, "--"); isFlag && cmd.Flag(name) == nil {
				t.Errorf("splitroute%s: there is no flag --%s", match[1], name)
			}
		}
	}
}

var extensions = map[string]string{"go": ".go", "python": ".py", "ts": ".ts", "typescript": ".ts"}

func checkExcerpt(t *testing.T, extension, snippet string) {
	squeeze := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	found := false
	err := filepath.WalkDir(projectRoot, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && path != projectRoot && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"):
			return fs.SkipDir
		case filepath.Ext(path) != extension:
			return nil
		}
		source, err := os.ReadFile(path)
		if found = strings.Contains(squeeze(string(source)), squeeze(snippet)); found {
			return fs.SkipAll
		}
		return err
	})
	if err != nil || !found {
		t.Errorf("no %s file holds this snippet (%v):\n%s", extension, err, snippet)
	}
}
