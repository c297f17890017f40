package table

import (
	"regexp"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// HeaderRows is how far down a table its header may be.
const HeaderRows = 30

// WidestHeader is how many cells of a row are tried as headers.
const WidestHeader = 500

// Headers knows the headers that a kind of table may have.
type Headers interface {
	// Count returns how many different meanings the cells have as headers.
	Count(cells []string) int
}

// FindHeader returns the index of the first of the top rows that has the most
// headers, and how many that is.
func (t *Table) FindHeader(headers Headers) (index, known int) {
	for i, r := range t.Rows[:min(len(t.Rows), HeaderRows)] {
		if count := headers.Count(r.Cells[:min(len(r.Cells), WidestHeader)]); count > known {
			index, known = i, count
		}
	}
	return index, known
}

// Heads reports whether a text starts like a table with such headers.
func Heads(content string, headers Headers) bool {
	_, known := bestSeparator(content, headers, separators)
	return known > 1
}

// guessSeparator returns the separator that reveals the most headers, which may be nil.
// With none, it goes by the last line, since the first may be a title.
func guessSeparator(content string, headers Headers) rune {
	if headers != nil {
		if separator, known := bestSeparator(content, headers, separators+" "); known > 1 {
			return separator
		}
	}
	content = strings.TrimRight(content, " \n")
	start := max(strings.LastIndexByte(content, '\n')+1, len(content)-len(source.Head(content)))
	last := quotedText.ReplaceAllString(content[start:], "")
	for _, separator := range separators {
		if strings.ContainsRune(last, separator) {
			return separator
		}
	}
	if headers == nil || len(text.Fields(last, 2)) < 3 {
		return ','
	}
	return ' '
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// isSpaced tells a header that spaces part into columns from one that they only part into words.
func (t *Table) isSpaced(header int) bool {
	cells := t.Rows[header].Cells
	return !strings.ContainsAny(strings.Join(cells, ""), separators) && header+1 < len(t.Rows) && len(t.Rows[header+1].Cells) > 1
}

func bestSeparator(content string, headers Headers, candidates string) (best rune, known int) {
	for _, separator := range candidates {
		if separator == ' ' && known > 1 {
			break
		}
		trial := &Table{Separator: separator}
		_ = trial.fill(source.Head(content), true, HeaderRows) // The rows before a fault are enough.
		index, count := trial.FindHeader(headers)
		if count > known && (separator != ' ' || trial.isSpaced(index)) {
			best, known = separator, count
		}
	}
	return best, known
}
