package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// runGo builds a page's program against this module, and runs it with the page's server.
func (s *docShell) runGo(name, source string) {
	path := filepath.Join(s.dir, name)
	if err := os.WriteFile(path, []byte(shownAddress.ReplaceAllString(source, s.server())), 0o600); err != nil {
		s.t.Fatal(err)
	}
	if output, err := exec.CommandContext(s.t.Context(), "go", "build", "-o", filepath.Join(s.dir, "program"), path).CombinedOutput(); err != nil {
		s.t.Fatalf("%s does not compile: %v\n%s", name, err, output)
	}
	if s.run("./program") == "" {
		s.t.Errorf("%s printed nothing", name)
	}
}

var goName = regexp.MustCompile("`(client|split|vrp|lkh|server)\\.([A-Z][\\w.]*)`")

func TestTheGoNamesInTheDocsExist(t *testing.T) {
	var prose strings.Builder
	for _, page := range docPages(t) {
		prose.WriteString(proseOf(t, page))
	}
	names := goName.FindAllStringSubmatch(prose.String(), -1)
	if len(names) == 0 {
		t.Fatal("no names found")
	}
	for _, name := range names {
		if output, err := exec.CommandContext(t.Context(), "go", "doc", "-c", filepath.Join(projectRoot, name[1]), name[2]).CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", name[0], err, output)
		}
	}
}
