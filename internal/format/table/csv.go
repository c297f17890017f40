package table

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// separators are in order of preference. The space is a last resort.
const separators = "\t;|,"

// separatorHint is the first line by which Excel is told the separator.
var separatorHint = regexp.MustCompile(`(?i)^"?sep=([\t;|, :])"?[\t;|,]*\n`)

// MaxRows leaves room beside the customers for depots, titles and totals.
func MaxRows(b *source.Builder) int { return int(b.Limits.GetMaxCustomers()) + 2000 }

// maxCells leaves room around the largest matrix for labels.
func maxCells(b *source.Builder) int {
	side := int(b.Limits.GetMaxMatrixLocations()) + HeaderRows
	return max(side*side, 100*MaxRows(b))
}

// Open reads a CSV file, or the first sheet of a workbook.
func Open(b *source.Builder, file source.File, columns Schema) (*Table, error) {
	if source.IsZip(file.Data) {
		return FirstSheet(b, file)
	}
	content, err := b.Decode(file)
	if err != nil {
		return nil, err
	}
	return ParseCSV(b, file.Name, content, columns, math.MaxInt)
}

// Line is a row of a CSV file.
type Line struct {
	Line  int
	Cells []string
}

// Records returns the rows of a CSV file that are not empty, whatever its encoding
// and separator.
func Records(file source.File) ([]Line, error) {
	t, err := Open(source.NewBuilder(source.Options{}), file, nil)
	if err != nil {
		return nil, err
	}
	records := make([]Line, len(t.Rows))
	for i, r := range t.Rows {
		records[i] = Line{r.Number, r.Cells}
	}
	return records, nil
}

func ParseCSV(b *source.Builder, name, content string, columns Schema, maxRows int) (*Table, error) {
	t := &Table{Origin: source.Lines(name), Decimal: b.Decimal, endsMidLine: !strings.HasSuffix(content, "\n")}
	if hint := separatorHint.FindStringSubmatch(content); hint != nil {
		t.Separator, content = rune(hint[1][0]), content[len(hint[0])-1:]
	} else {
		t.Separator = guessSeparator(content, columns)
	}
	if strings.Count(content, string(t.Separator))+strings.Count(content, "\n") > maxCells(b) {
		return nil, t.Errorf(source.Whole, "it has more cells than the limit of %d", maxCells(b))
	}
	err := t.fill(content, false, maxRows)
	if errors.Is(err, csv.ErrBareQuote) { // such as 5" pipe
		err = t.fill(content, true, maxRows)
	}
	if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, t.Errorf(malformed.StartLine, "a quotation mark is not closed, or text follows the closing one")
	}
	if len(t.Rows) > maxRows {
		return nil, t.Wrap(source.Whole, b.CheckCustomers(len(t.Rows)))
	}
	return t, err
}

// fill parses the rows, and stops after one more than maxRows.
func (t *Table) fill(content string, strayQuotes bool, maxRows int) error {
	t.Rows = nil
	parser := csv.NewReader(strings.NewReader(content))
	parser.Comma, parser.FieldsPerRecord = t.Separator, -1
	parser.LazyQuotes, parser.TrimLeadingSpace = strayQuotes, t.Separator != '\t'
	for len(t.Rows) <= maxRows {
		cells, err := parser.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		line, _ := parser.FieldPos(0)
		t.add(line, cells)
		// With lazy quotes, one that is never closed would swallow the rows below it.
		if strayQuotes && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			return &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
	}
	return nil
}

// guessSeparator returns the separator that reveals the most known columns. With
// no known columns, it goes by the last line, since the first may be a title.
func guessSeparator(content string, columns Schema) rune {
	if separator, known := bestSeparator(content, columns, separators+" "); known > 1 {
		return separator
	}
	content = strings.TrimRight(content, " \n")
	last := quotedText.ReplaceAllString(content[max(strings.LastIndexByte(content, '\n')+1, len(content)-len(source.Head(content))):], "")
	for _, separator := range separators {
		if strings.ContainsRune(last, separator) {
			return separator
		}
	}
	if columns == nil || len(text.Fields(last, 2)) < 3 {
		return ','
	}
	return ' '
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

func bestSeparator(content string, columns Schema, candidates string) (best rune, known int) {
	for _, separator := range candidates {
		if separator == ' ' && known > 1 {
			break
		}
		trial := &Table{Separator: separator}
		_ = trial.fill(source.Head(content), true, HeaderRows) // The rows before a fault are enough.
		if _, count := columns.bestRow(trial); count > known {
			best, known = separator, count
		}
	}
	return best, known
}

// Heads reports whether a text starts like a table of this kind.
func (s Schema) Heads(content string) bool {
	_, known := bestSeparator(content, s, separators)
	return known > 1
}
