package format

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
)

// separators are in order of preference. The space is a last resort.
const separators = "\t;|,"

// separatorHint is the first line by which Excel is told the separator.
var separatorHint = regexp.MustCompile(`(?i)^"?sep=([\t;|, :])"?[\t;|,]*\n`)

// readCSV reads a table of stops.
func (r *reader) readCSV(name, text string) error {
	stops, err := r.parseCSV(name, text, r.stopColumns(), r.maxStopRows())
	if err != nil {
		return err
	}
	return r.readStops(stops)
}

// maxStopRows leaves room beside the customers for depots, titles and totals.
func (r *reader) maxStopRows() int { return int(r.Limits.GetMaxCustomers()) + 2000 }

// maxCells leaves room around the largest matrix for labels.
func (r *reader) maxCells() int {
	side := int(r.Limits.GetMaxMatrixLocations()) + headerRows
	return max(side*side, 100*r.maxStopRows())
}

// openTable reads a CSV file, or the first sheet of a workbook.
func (r *reader) openTable(file File, columns schema) (*table, error) {
	if isZip(file.Data) {
		return r.firstSheet(file)
	}
	text, err := r.decode(file)
	if err != nil {
		return nil, err
	}
	return r.parseCSV(file.Name, text, columns, math.MaxInt)
}

// Record is a row of a CSV file.
type Record struct {
	Line  int
	Cells []string
}

// Records returns the rows of a CSV file that are not empty, whatever its encoding
// and separator.
func Records(file File) ([]Record, error) {
	t, err := newReader(Options{}).openTable(file, nil)
	if err != nil {
		return nil, err
	}
	records := make([]Record, len(t.rows))
	for i, r := range t.rows {
		records[i] = Record{r.number, r.cells}
	}
	return records, nil
}

func (r *reader) parseCSV(name, text string, columns schema, maxRows int) (*table, error) {
	t := &table{origin: origin{name, "line"}, decimal: r.Decimal, endsMidLine: !strings.HasSuffix(text, "\n")}
	if hint := separatorHint.FindStringSubmatch(text); hint != nil {
		t.separator, text = rune(hint[1][0]), text[len(hint[0])-1:]
	} else {
		t.separator = guessSeparator(text, columns)
	}
	if strings.Count(text, string(t.separator))+strings.Count(text, "\n") > r.maxCells() {
		return nil, t.errorf(whole, "it has more cells than the limit of %d", r.maxCells())
	}
	err := t.fill(text, false, maxRows)
	if errors.Is(err, csv.ErrBareQuote) { // such as 5" pipe
		err = t.fill(text, true, maxRows)
	}
	if malformed, ok := errors.AsType[*csv.ParseError](err); ok {
		return nil, t.errorf(malformed.StartLine, "a quotation mark is not closed, or text follows the closing one")
	}
	if len(t.rows) > maxRows {
		return nil, t.wrap(whole, r.checkCustomers(len(t.rows)))
	}
	return t, err
}

// fill parses the rows, and stops after one more than maxRows.
func (t *table) fill(text string, strayQuotes bool, maxRows int) error {
	t.rows = nil
	parser := csv.NewReader(strings.NewReader(text))
	parser.Comma, parser.FieldsPerRecord = t.separator, -1
	parser.LazyQuotes, parser.TrimLeadingSpace = strayQuotes, t.separator != '\t'
	for len(t.rows) <= maxRows {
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
func guessSeparator(text string, columns schema) rune {
	if separator, known := bestSeparator(text, columns, separators+" "); known > 1 {
		return separator
	}
	text = strings.TrimRight(text, " \n")
	last := quotedText.ReplaceAllString(text[max(strings.LastIndexByte(text, '\n')+1, len(text)-headBytes):], "")
	for _, separator := range separators {
		if strings.ContainsRune(last, separator) {
			return separator
		}
	}
	if columns == nil || len(fields(last, 2)) < 3 {
		return ','
	}
	return ' '
}

var quotedText = regexp.MustCompile(`"[^"]*"`)

// headBytes is enough of a file to hold its header.
const headBytes = 1 << 14

func bestSeparator(text string, columns schema, candidates string) (best rune, known int) {
	for _, separator := range candidates {
		if separator == ' ' && known > 1 {
			break
		}
		trial := &table{separator: separator}
		_ = trial.fill(text[:min(len(text), headBytes)], true, headerRows) // The rows before a fault are enough.
		if _, count := columns.bestRow(trial); count > known {
			best, known = separator, count
		}
	}
	return best, known
}

// hasStopsHeader reports whether text starts like a table of stops.
func hasStopsHeader(text string) bool {
	_, known := bestSeparator(text, stopSchema, separators)
	return known > 1
}
