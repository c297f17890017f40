package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// lastColumn is the number of XFD.
const lastColumn = 1 << 14

var errTooManyCells = errors.New("the workbook has more cells than the limit")

// Sheet reads a sheet, and stops after one more than maxRows. It also counts the
// rows that are hidden, as by a filter.
func (w *Workbook) Sheet(title string, maxRows int) (t *Table, hidden int, err error) {
	t = &Table{
		Origin: source.Origin{File: w.at.File, Sheet: title}, Decimal: w.decimal,
		ShownUnits: map[int]string{}, ambiguousText: map[cellAt]bool{},
	}
	index := slices.IndexFunc(w.sheets, func(s sheetPart) bool { return s.title == title })
	if index < 0 {
		return nil, 0, w.at.Errorf(source.Whole, "it has no sheet %s", text.Quote(title))
	}
	r := &sheetReader{Workbook: w, table: t, maxRows: maxRows, flawsIn: map[int]int{}}
	err = w.walk(w.sheets[index].path, visitor{r.open, r.content.add, r.close})
	switch {
	case err == nil, errors.Is(err, errEnough):
		return t, r.hidden, nil
	case errors.Is(err, errTooManyCells):
		return nil, 0, t.Wrap(r.place.row, err)
	default:
		return nil, 0, t.Errorf(r.place.row, "the sheet is damaged: %v", err)
	}
}

// sheetReader turns the XML of a sheet into rows.
type sheetReader struct {
	*Workbook
	table           *Table
	maxRows, hidden int
	// filled counts the cells with a value, and gaps the empty ones before those.
	filled, gaps int
	flawsIn      map[int]int

	// place is that of the cell being read.
	place     cellAt
	rowHidden bool
	cells     []string

	kind, style           string
	hasFormula, hasResult bool
	content               richText
}

func (r *sheetReader) open(e element) (err error) {
	r.content.open(e.name)
	// A row or a cell that does not state its place follows the one before.
	switch stated := e.attribute("r"); e.name {
	case "row":
		r.place, r.rowHidden, r.cells = cellAt{r.place.row + 1, -1}, e.isOn("hidden"), r.cells[:0]
		if stated != "" {
			r.place.row, err = text.ParseCount(stated)
		}
	case "c":
		r.kind, r.style, r.hasFormula, r.hasResult = e.attribute("t"), e.attribute("s"), false, false
		if r.place.column++; stated != "" {
			var at cellAt
			at, err = parseCellName(stated)
			r.place.column = at.column
		}
		if r.place.column >= lastColumn {
			return errors.New("a row has more cells than a sheet can")
		}
	case "f":
		r.hasFormula = true
	case "v":
		r.hasResult = true
	case "mergeCell":
		first, last, _ := strings.Cut(e.attribute("ref"), ":")
		top, _ := parseCellName(first) // A range that is no range merges nothing.
		if bottom, err := parseCellName(last); err == nil && bottom.row > top.row {
			r.flaw(top, errMerged)
		}
	}
	return err
}

func (r *sheetReader) close(name string) error {
	r.content.close(name)
	switch name {
	case "c":
		return r.closeCell()
	case "row":
		if row, kept := trimmed(r.place.row, slices.Clone(r.cells)); kept {
			if r.table.Rows = append(r.table.Rows, row); r.rowHidden {
				r.hidden++
			}
		}
		if r.cells = r.cells[:0]; len(r.table.Rows) > r.maxRows {
			return errEnough
		}
	}
	return nil
}

func (r *sheetReader) flaw(at cellAt, cause error) {
	// Enough that some lie below any header.
	const mostInAColumn = 4 * HeaderRows
	if r.flawsIn[at.column]++; r.flawsIn[at.column] <= mostInAColumn {
		r.table.flaws = append(r.table.flaws, Flaw{at.row, at.column, cause})
	}
}

func (r *sheetReader) closeCell() error {
	// A row is held with its empty cells, so a value far to the right takes much room.
	const freeGaps, gapsPerValue = 1 << 20, 20
	value, err := r.value(r.content.take())
	// An empty result that is marked as text is a computed one.
	if r.hasFormula && value == "" && (r.kind != "str" || !r.hasResult) {
		r.flaw(r.place, errUncomputed)
	}
	if err != nil || value == "" {
		return err
	}
	gap := r.place.column - len(r.cells)
	r.filled, r.gaps = r.filled+1, r.gaps+gap
	r.cellsLeft, r.bytesLeft = r.cellsLeft-gap-1, r.bytesLeft-len(value)
	switch {
	case gap < 0:
		return errors.New("its cells are out of order")
	case r.gaps > freeGaps+gapsPerValue*r.filled:
		return fmt.Errorf("%w: values stand far to the right of the others; delete those columns", errTooManyCells)
	case r.cellsLeft < 0 || r.bytesLeft < 0:
		return errTooManyCells
	}
	r.cells = append(append(r.cells, make([]string, gap)...), value)
	return nil
}

// value returns what a cell holds, given what is stored for it.
func (r *sheetReader) value(stored string) (string, error) {
	switch r.kind {
	case "", "n":
		var format numberFormat
		if style, err := strconv.Atoi(cmp.Or(r.style, "0")); err == nil && 0 <= style && style < len(r.formats) {
			format = r.formats[style]
		}
		if format.unit != "" && stored != "" {
			r.table.ShownUnits[r.place.column] = format.unit
		}
		return r.show(strings.TrimSpace(stored), format), nil
	case "b":
		return map[string]string{"0": "FALSE", "1": "TRUE"}[strings.TrimSpace(stored)], nil
	case "s":
		if stored == "" {
			return "", nil
		}
		index, err := strconv.Atoi(strings.TrimSpace(stored))
		if err != nil || index < 0 || index >= len(r.texts) {
			return "", errors.New("the text of a cell is missing")
		}
		stored = r.texts[index]
	}
	if IsAmbiguous(strings.TrimFunc(stored, func(c rune) bool { return !unicode.IsDigit(c) })) {
		r.table.ambiguousText[r.place] = true
	}
	return stored, nil
}

// parseCellName reads a place such as AB12.
func parseCellName(name string) (cellAt, error) {
	const letters, mostLetters = 'Z' - 'A' + 1, 3
	column, end := 0, 0
	for ; end < min(len(name), mostLetters) && 'A' <= name[end] && name[end] <= 'Z'; end++ {
		column = column*letters + int(name[end]-'A') + 1
	}
	row, err := strconv.Atoi(name[end:])
	if err != nil || end == 0 {
		return cellAt{}, fmt.Errorf("%s is not the name of a cell", text.Quote(name))
	}
	return cellAt{row, column - 1}, nil
}
