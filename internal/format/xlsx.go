package format

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

// workbook is an open XLSX file.
type workbook struct {
	*excelize.File
	name    string
	decimal rune
	// cellsLeft is how many more cells may be read.
	cellsLeft int
}

func (r *reader) openWorkbook(file File) (book *workbook, err error) {
	at := origin{name: file.Name}
	defer survive(at, &err)
	if bytes.Contains(file.Data[:min(len(file.Data), 200)], []byte("opendocument")) {
		return nil, at.errorf(whole, "it is an OpenDocument file; save it as XLSX or CSV")
	}
	// With equal limits nothing is unpacked to disk, so there is nothing to close.
	limit := r.Limits.GetMaxMessageBytes()
	opened, err := excelize.OpenReader(bytes.NewReader(file.Data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err == nil && opened.SheetCount == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return nil, at.errorf(whole, "it cannot be read as an XLSX workbook: %w", err)
	}
	return &workbook{File: opened, name: file.Name, decimal: r.Decimal, cellsLeft: r.maxCells()}, nil
}

// survive turns a panic into an error, since the library trusts what it parses.
func survive(at origin, err *error) {
	if cause := recover(); cause != nil {
		*err = at.errorf(whole, "the workbook is damaged: %v", cause)
	}
}

// visibleSheets returns the titles of the sheets that are not hidden.
func (w *workbook) visibleSheets() []string {
	return slices.DeleteFunc(w.GetSheetList(), func(title string) bool {
		visible, err := w.GetSheetVisible(title)
		return err != nil || !visible
	})
}

func (r *reader) firstSheet(file File) (*table, error) {
	book, err := r.openWorkbook(file)
	if err != nil {
		return nil, err
	}
	titles := book.visibleSheets()
	if len(titles) == 0 {
		return nil, fmt.Errorf("%s: all its sheets are hidden", file.Name)
	}
	t, _, err := book.sheet(titles[0], math.MaxInt)
	return t, err
}

// sheet reads a sheet, and stops after one more than maxRows. It also counts the
// rows that are hidden, as by a filter.
func (w *workbook) sheet(title string, maxRows int) (t *table, hidden int, err error) {
	t = &table{origin: origin{w.name + ", sheet " + quote(title), "row"}, title: title, decimal: w.decimal}
	defer survive(t.origin, &err)
	markup := w.markup(title)
	t.markup, t.textCells = markup, sync.OnceValue(func() map[cellAt]bool { return textCells(markup) })

	// A number needs its stored digits, and a time is known only by how it is shown.
	storedRows, err := w.Rows(title)
	if err != nil {
		return nil, 0, t.wrap(whole, err)
	}
	defer storedRows.Close()
	shownRows, err := w.Rows(title)
	if err != nil {
		return nil, 0, t.wrap(whole, err)
	}
	defer shownRows.Close()
	for number := 1; len(t.rows) <= maxRows && storedRows.Next() && shownRows.Next(); number++ {
		isHidden, before := storedRows.GetRowOpts().Hidden, len(t.rows)
		stored, storedErr := storedRows.Columns(excelize.Options{RawCellValue: true})
		shown, shownErr := shownRows.Columns()
		if err := errors.Join(storedErr, shownErr); err != nil {
			return nil, 0, t.wrap(number, err)
		}
		if w.cellsLeft -= len(stored) + 1; w.cellsLeft < 0 {
			return nil, 0, t.errorf(number, "the workbook has more cells than the limit")
		}
		for i := range min(len(stored), len(shown)) {
			stored[i] = cellText(stored[i], shown[i])
		}
		if t.add(number, stored); isHidden && len(t.rows) > before {
			hidden++
		}
	}
	return t, hidden, t.wrap(whole, storedRows.Error())
}

var (
	shownAsTime = regexp.MustCompile(`\d:\d|\d ?[AP]M`)
	shownAsDate = regexp.MustCompile(`\d[-/]\d|\d\.\d+\.\d|Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec`)
)

// cellText returns a cell as a CSV file would hold it if nothing were rounded.
func cellText(stored, shown string) string {
	if stored == shown {
		return stored
	}
	value, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case shownAsTime.MatchString(shown) && value >= 0:
		return serialTime(value)
	case shownAsDate.MatchString(shown), isDigits(shown) && strings.TrimLeft(shown, "0") == stored:
		return shown
	default:
		return Exact(significant(value, 15))
	}
}

// serialTime writes a number of days as a time, with a date if it is too long to
// be anything else.
func serialTime(days float64) string {
	const secondsPerDay, longestSpan = 24 * 60 * 60, 31
	date, seconds := "", int64(math.Round(days*secondsPerDay))
	if days > longestSpan {
		day, _ := excelize.ExcelDateToTime(float64(seconds/secondsPerDay), false) // Fails only below 0.
		date, seconds = day.Format("2006-01-02 "), seconds%secondsPerDay
	}
	return fmt.Sprintf("%s%d:%02d:%02d", date, seconds/3600, seconds/60%60, seconds%60)
}
