package table

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
)

// separators are in order of preference. The space is a last resort.
const separators = "\t;|,"

// separatorHint is the first line by which Excel is told the separator.
var separatorHint = regexp.MustCompile(`(?i)^"?sep=([\t;|, :])"?[\t;|,]*\n`)

// MaxRows leaves room beside the customers for depots, titles and totals.
func MaxRows(b *source.Builder) int {
	const room = 2000
	return int(b.Limits.GetMaxCustomers()) + room
}

// maxCells leaves room around the largest matrix for labels.
func maxCells(b *source.Builder) int {
	const widestList = 100
	side := int(b.Limits.GetMaxMatrixLocations()) + HeaderRows
	return max(side*side, widestList*MaxRows(b))
}

// Line is a row of a CSV file.
type Line struct {
	Line  int
	Cells []string
}

// Open reads a CSV file, or the first sheet of a workbook. Of a CSV file it reads the
// top, as [ParseTop] does.
func Open(b *source.Builder, file source.File, headers Headers) (*Table, error) {
	if source.IsZip(file.Data) {
		return firstSheet(b, file)
	}
	content, err := b.Decode(file)
	if err != nil {
		return nil, err
	}
	return ParseTop(b, file.Name, content, headers)
}

// Records returns the rows of a CSV file that are not empty, whatever its encoding
// and separator.
func Records(file source.File) ([]Line, error) {
	t, err := Open(source.NewBuilder(source.Options{}), file, nil)
	if err == nil {
		err = t.Load()
	}
	if err != nil {
		return nil, err
	}
	records := make([]Line, len(t.Rows))
	for i, r := range t.Rows {
		records[i] = Line{r.Number, r.Cells}
	}
	return records, nil
}

// ParseCSV reads a table of at most maxRows, with the separator that shows the most
// of its headers.
func ParseCSV(b *source.Builder, name, content string, headers Headers, maxRows int) (*Table, error) {
	t, content, err := newCSV(b, name, content, headers)
	if err != nil {
		return nil, err
	}
	if err := t.parse(content, maxRows); err != nil {
		return nil, err
	}
	if len(t.Rows) > maxRows {
		return nil, t.Wrap(source.Whole, b.CheckCustomers(len(t.Rows)))
	}
	return t, nil
}

// ParseTop is [ParseCSV] for a table that may be too large to hold as cells. Its Rows
// are the top ones, and [Table.Each] reads them all.
func ParseTop(b *source.Builder, name, content string, headers Headers) (*Table, error) {
	t, content, err := newCSV(b, name, content, headers)
	if err != nil {
		return nil, err
	}
	if err := t.parse(content, HeaderRows); err != nil {
		return nil, err
	}
	if len(t.Rows) > HeaderRows {
		t.unread = content
	}
	return t, nil
}

// newCSV returns a table without rows, and the text that holds them.
func newCSV(b *source.Builder, name, content string, headers Headers) (*Table, string, error) {
	t := &Table{Origin: source.Lines(name), Decimal: b.Decimal, endsMidLine: !strings.HasSuffix(content, "\n")}
	t.hasQuotes = strings.Contains(content, `"`)
	if hint := separatorHint.FindStringSubmatch(content); hint != nil {
		t.Separator, content = rune(hint[1][0]), content[len(hint[0])-1:]
	} else {
		t.Separator = guessSeparator(content, headers)
	}
	if strings.Count(content, string(t.Separator))+strings.Count(content, "\n") > maxCells(b) {
		return nil, "", t.Errorf(source.Whole, "it has more cells than the limit of %d", maxCells(b))
	}
	return t, content, nil
}

// parse fills Rows, and stops after one more than maxRows.
func (t *Table) parse(content string, maxRows int) error {
	err := t.fill(content, false, maxRows)
	if errors.Is(err, csv.ErrBareQuote) { // such as 5" pipe
		err = t.fill(content, true, maxRows)
	}
	return t.explain(err)
}

func (t *Table) explain(err error) error {
	if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
		return t.Errorf(malformed.StartLine, "a quotation mark is not closed, or text follows the closing one")
	}
	return err
}

// errEnough ends a scan early.
var errEnough = errors.New("enough rows")

func (t *Table) fill(content string, strayQuotes bool, maxRows int) error {
	t.Rows = nil
	err := t.scanFrom(1, content, strayQuotes, func(r Row) error {
		if t.Rows = append(t.Rows, Row{r.Number, slices.Clone(r.Cells)}); len(t.Rows) > maxRows {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

// scanFrom parses a text whose first line has a number.
func (t *Table) scanFrom(first int, content string, strayQuotes bool, read func(Row) error) error {
	parser := csv.NewReader(strings.NewReader(content))
	parser.Comma, parser.FieldsPerRecord, parser.ReuseRecord = t.Separator, -1, true
	parser.LazyQuotes, parser.TrimLeadingSpace = strayQuotes, t.Separator != '\t'
	for {
		cells, err := parser.Read()
		if errors.Is(err, io.EOF) {
			return nil
		} else if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
			malformed.StartLine += first - 1
			return malformed
		} else if err != nil {
			return err
		}
		line, _ := parser.FieldPos(0)
		line += first - 1
		// With lazy quotes, one that is never closed would swallow the rows below it.
		if strayQuotes && slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, "\n") }) {
			return &csv.ParseError{StartLine: line, Err: csv.ErrQuote}
		}
		if r, kept := trimmed(line, cells); kept {
			if err := read(r); err != nil {
				return err
			}
		}
	}
}
