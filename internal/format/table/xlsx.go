package table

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

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Workbook is an open XLSX file.
type Workbook struct {
	*excelize.File
	at      source.Origin
	Decimal rune
	// cellsLeft is how many more cells may be read.
	cellsLeft int
}

func OpenWorkbook(b *source.Builder, file source.File) (book *Workbook, err error) {
	at := source.Lines(file.Name)
	defer survive(at, &err)
	if bytes.Contains(file.Data[:min(len(file.Data), 200)], []byte("opendocument")) {
		return nil, at.Errorf(source.Whole, "it is an OpenDocument file; save it as XLSX or CSV")
	}
	// With equal limits nothing is unpacked to disk, so there is nothing to close.
	limit := b.Limits.GetMaxMessageBytes()
	opened, err := excelize.OpenReader(bytes.NewReader(file.Data), excelize.Options{UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err == nil && opened.SheetCount == 0 {
		err = errors.New("it has no sheets")
	}
	if err != nil {
		return nil, at.Errorf(source.Whole, "it cannot be read as an XLSX workbook: %v", err)
	}
	return &Workbook{File: opened, at: at, Decimal: b.Decimal, cellsLeft: maxCells(b)}, nil
}

// survive turns a panic into an error, since the library trusts what it parses.
func survive(at source.Origin, err *error) {
	if cause := recover(); cause != nil {
		*err = at.Errorf(source.Whole, "the workbook is damaged: %v", cause)
	}
}

// VisibleSheets returns the titles of the sheets that are not hidden.
func (w *Workbook) VisibleSheets() []string {
	return slices.DeleteFunc(w.GetSheetList(), func(title string) bool {
		visible, err := w.GetSheetVisible(title)
		return err != nil || !visible
	})
}

func FirstSheet(b *source.Builder, file source.File) (*Table, error) {
	book, err := OpenWorkbook(b, file)
	if err != nil {
		return nil, err
	}
	titles := book.VisibleSheets()
	if len(titles) == 0 {
		return nil, fmt.Errorf("%s: all its sheets are hidden", file.Name)
	}
	t, _, err := book.Sheet(titles[0], math.MaxInt)
	return t, err
}

// Sheet reads a sheet, and stops after one more than maxRows. It also counts the
// rows that are hidden, as by a filter.
func (w *Workbook) Sheet(title string, maxRows int) (t *Table, hidden int, err error) {
	t = &Table{Origin: source.Origin{File: w.at.File, Sheet: title}, Title: title, Decimal: w.Decimal}
	defer survive(t.Origin, &err)
	markup := w.markup(title)
	t.markup, t.textCells = markup, sync.OnceValue(func() map[cellAt]bool { return textCells(markup) })

	// A number needs its stored digits, and a time is known only by how it is shown.
	storedRows, err := w.Rows(title)
	if err != nil {
		return nil, 0, t.Wrap(source.Whole, err)
	}
	defer storedRows.Close()
	shownRows, err := w.Rows(title)
	if err != nil {
		return nil, 0, t.Wrap(source.Whole, err)
	}
	defer shownRows.Close()
	for number := 1; len(t.Rows) <= maxRows && storedRows.Next() && shownRows.Next(); number++ {
		isHidden, before := storedRows.GetRowOpts().Hidden, len(t.Rows)
		stored, storedErr := storedRows.Columns(excelize.Options{RawCellValue: true})
		shown, shownErr := shownRows.Columns()
		if err := errors.Join(storedErr, shownErr); err != nil {
			return nil, 0, t.Wrap(number, err)
		}
		if w.cellsLeft -= len(stored) + 1; w.cellsLeft < 0 {
			return nil, 0, t.Errorf(number, "the workbook has more cells than the limit")
		}
		for i := range min(len(stored), len(shown)) {
			stored[i] = cellText(stored[i], shown[i])
		}
		if t.add(number, stored); isHidden && len(t.Rows) > before {
			hidden++
		}
	}
	return t, hidden, t.Wrap(source.Whole, storedRows.Error())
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
	case shownAsDate.MatchString(shown), text.IsDigits(shown) && strings.TrimLeft(shown, "0") == stored:
		return shown
	default:
		return text.Exact(text.Significant(value, 15))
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

// Name returns the name of the file.
func (w *Workbook) Name() string { return w.at.File }
