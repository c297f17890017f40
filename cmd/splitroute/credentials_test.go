package main

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLoadTokens(t *testing.T) {
	load := func(text string) (map[string]string, error) {
		file := filepath.Join(t.TempDir(), "tokens")
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return loadTokens(file)
	}
	got, err := load("\ufeff# callers\r\nann  old\r\n\r\nann\tnew\nabc")
	if want := map[string]string{"old": "ann", "new": "ann", "abc": "ba7816bf8f01cfea"}; err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for text, says := range map[string]string{
		"# nobody\n":             "no token",
		"ann lee s3cret":         "tokens:1: expected a name and a token",
		"ann s3cret\nbob s3cret": "tokens:2: an earlier line",
		"ann s3creté":            "tokens:1: a token is made of",
	} {
		if _, err := load(text); err == nil || !strings.Contains(err.Error(), says) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
