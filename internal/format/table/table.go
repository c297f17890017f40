// Package table reads CSV files and workbooks as cells, and their headers as words.
package table

import (
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Table is a CSV file or one sheet of a workbook.
type Table struct {
	source.Origin
	// Rows leaves out those that are empty.
	Rows []Row
	// Separator is that of a CSV file, and 0 for a sheet.
	Separator rune
	// Decimal is the decimal mark, and 0 while nothing has shown it.
	Decimal rune
	// ShownUnits holds the unit that the cells of a sheet's column are shown with.
	ShownUnits map[int]string

	// endsMidLine is set for a CSV file whose last line has no line break.
	endsMidLine bool
	hasQuotes   bool
	// unread is the text of a CSV file of which Rows has only the top.
	unread string
	// learnLater, unless it is nil, has yet to settle Decimal.
	learnLater func()
	// ambiguousText marks the cells of a sheet that look like 1.250 and are text. Its
	// numbers always have decimal points.
	ambiguousText map[cellAt]bool
	// flaws are the cells of a sheet whose values cannot be trusted.
	flaws []Flaw
}

// Row is a row of a table.
type Row struct {
	// Number is the line of the file or the row of the sheet.
	Number int
	Cells  []string
}

// cellAt is a row's number and a column's index.
type cellAt struct{ row, column int }

// Flaw is a cell that does not hold what it seems to.
type Flaw struct {
	Row, Column int
	Cause       error
}

var (
	errUncomputed = errors.New("its formula has no stored result; open the workbook in a spreadsheet program and save it")
	// A value that stands across several rows may hold for each of them, or be shared.
	errMerged = errors.New("it is merged with the rows below; unmerge it and fill in each row")
)

// Flaws returns the flawed cells below a row. They matter only in a column that is read.
func (t *Table) Flaws(below Row) []Flaw {
	return slices.DeleteFunc(slices.Clone(t.flaws), func(f Flaw) bool { return f.Row <= below.Number })
}

// trimmed trims the cells of a row in place, and reports whether it is neither empty
// nor a comment.
func trimmed(number int, cells []string) (_ Row, kept bool) {
	isPadding := func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' }
	isPlain := func(c byte) bool { return ' ' < c && c < utf8.RuneSelf }
	filled := 0
	for i, cell := range cells {
		if cell != "" && (!isPlain(cell[0]) || !isPlain(cell[len(cell)-1])) {
			cell = strings.TrimFunc(cell, isPadding)
			cells[i] = cell
		}
		if cell != "" {
			filled++
		}
	}
	return Row{number, cells}, filled > 1 || filled == 1 && !strings.HasPrefix(cells[0], "#")
}

// Cell returns "" beyond the end of the row.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Filled counts the cells that are not empty.
func (r Row) Filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Span returns the first column that is filled, and the one after the last.
func (r Row) Span() (first, end int) {
	end = len(r.Cells)
	for end > 0 && r.Cells[end-1] == "" {
		end--
	}
	return slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }), end
}

// Width returns the number of cells in the longest row.
func (t *Table) Width() (width int) {
	for _, r := range t.Rows {
		width = max(width, len(r.Cells))
	}
	return width
}

// Below returns the rows under the one at an index, without the repeats of it that
// printed reports have on each page.
func (t *Table) Below(header int) []Row {
	return slices.DeleteFunc(slices.Clone(t.Rows[header+1:]), func(r Row) bool { return slices.Equal(r.Cells, t.Rows[header].Cells) })
}

// Slipped returns an error for a row of a CSV file whose cells are not under their headers.
func (t *Table) Slipped(r, header Row) error {
	_, end := r.Span()
	_, named := header.Span()
	isLast := t.endsMidLine && r.Number == t.Rows[len(t.Rows)-1].Number
	switch width := len(header.Cells); {
	case t.Separator == 0:
	case end > width:
		return t.Errorf(r.Number, "it has %d cells, but the header has %d; does a value hold an unquoted %q?", end, width, t.Separator)
	case len(r.Cells) < named && isLast:
		return t.Errorf(r.Number, "it is cut off: it has %d of %d cells", len(r.Cells), named)
	case len(r.Cells) < named && t.Separator == ' ':
		return t.Errorf(r.Number, "it has %d cells, but the header has %d; part them with commas or tabs", len(r.Cells), named)
	}
	return nil
}

// blanks are what people and programs write in a cell to leave it empty.
var blanks = []string{"", "-", "--", "–", "—", "n/a", "na", "none", "null", "nan"}

// IsBlank reports whether a cell says nothing.
func IsBlank(cell string) bool {
	return len(cell) <= len("none") && slices.Contains(blanks, strings.ToLower(cell))
}

var totalWords = strings.Fields("total totals totaal totale totaux totales grandtotal subtotal sum summe gesamt gesamtsumme zwischensumme")

// SaysTotal reports whether a cell is the label of a total.
func SaysTotal(cell string) bool {
	const longest = 24
	return len(cell) >= len("sum") && len(cell) <= longest && !text.IsDigits(cell[:1]) && slices.Contains(totalWords, Key(cell))
}
