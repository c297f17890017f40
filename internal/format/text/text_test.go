package text_test

import (
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format/text"
)

func TestTextCell(t *testing.T) {
	for _, name := range []string{"=A1", "+31 20", "-x", "@me", "\tx", "007", "1-2", "3/4", "1E5", "12345678901234567", "TRUE", "MAR1", "8:30", "'x"} {
		if got := text.Cell(name); got != "'"+name {
			t.Errorf("%q became %q", name, got)
		}
	}
	for _, name := range []string{"", "0", "42", "Bakery 7", "May", "A1", "Łódź", "7 Seas"} {
		if got := text.Cell(name); got != name {
			t.Errorf("%q became %q", name, got)
		}
	}
}

func TestAlignMeasuresWhatATerminalShows(t *testing.T) {
	got := strings.Join(text.Align("llr", [][]string{{"東京", "", "1"}, {"a\u202e", "", "22"}}), "\n")
	if want := "東京      1\na\\u202e  22"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
