package render

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// book is a workbook being written. It keeps the first error, so that callers check once.
type book struct {
	file   *excelize.File
	styles map[look]int
	// titles holds those in use, in upper case.
	titles map[string]bool
	err    error
}

// look is how a cell is shown.
type look struct {
	format            string
	font              font
	shaded, wrap, top bool
	align             string
}

type font int

const (
	regular font = iota
	bold
	large
)

// clockTime is a cell's value in minutes after midnight.
type clockTime float64

// field is a column of a sheet's table.
type field struct {
	title string
	width float64
	// A field of numbers or times keeps to the right, and text wraps.
	isText bool
}

func newBook() *book {
	return &book{file: excelize.NewFile(), styles: map[look]int{}, titles: map[string]bool{"HISTORY": true}} // Excel keeps that title for itself.
}

func (b *book) keep(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) style(l look) int {
	id, known := b.styles[l]
	if known {
		return id
	}
	style := &excelize.Style{
		CustomNumFmt: &l.format,
		Font:         &excelize.Font{Family: "Calibri", Size: 11, Bold: l.font != regular},
		Alignment:    &excelize.Alignment{Horizontal: l.align, Vertical: "top", WrapText: l.wrap},
	}
	if l.font == large {
		style.Font.Size = 16
	}
	if l.shaded {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"EDF0F4"}}
	}
	if l.top {
		style.Border = []excelize.Border{{Type: "top", Style: 1, Color: "C4CAD4"}}
	}
	id, err := b.file.NewStyle(style)
	b.keep(err)
	b.styles[l] = id
	return id
}

// newTitle returns the unused title, of those that a sheet may have, that is nearest to a name.
func (b *book) newTitle(name string) string {
	const longest = 31 // In UTF-16.
	name = strings.TrimSpace(strings.Map(func(c rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, c) || !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, name))
	for n, suffix := 1, ""; ; n, suffix = n+1, fmt.Sprintf(" (%d)", n+1) {
		kept := []rune(cmp.Or(name, "Vehicle"))
		for len(utf16.Encode(kept))+len(suffix) > longest {
			kept = kept[:len(kept)-1]
		}
		if title := string(kept) + suffix; !b.titles[strings.ToUpper(title)] {
			b.titles[strings.ToUpper(title)] = true
			return title
		}
	}
}

// page is a sheet, which is written from the top down.
type page struct {
	*book
	title  string
	fields []field
	// row is the number of the last row written.
	row int
}

// addPage adds a sheet that prints one page wide, under a heading.
func (b *book) addPage(heading string, fields []field) *page {
	isFirst := len(b.styles) == 0
	p := &page{book: b, title: b.newTitle(heading), fields: fields}
	if isFirst {
		b.keep(b.file.SetSheetName(b.file.GetSheetName(0), p.title))
	} else {
		_, err := b.file.NewSheet(p.title)
		b.keep(err)
	}
	b.keep(b.file.SetSheetProps(p.title, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	b.keep(b.file.SetPageLayout(p.title, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	for i, f := range fields {
		column, _ := excelize.ColumnNumberToName(i + 1) // There are few.
		b.keep(b.file.SetColWidth(p.title, column, column, cmp.Or(f.width, 1)))
		b.keep(b.file.SetColVisible(p.title, column, f.width > 0))
	}
	p.line(look{font: large}, heading)
	return p
}

// line writes a row outside the table.
func (p *page) line(l look, values ...any) {
	p.row++
	for i, value := range values {
		if value != nil {
			p.set(i, l, value)
		}
	}
}

// header writes the titles of the table, which stay in sight and on each printed page.
func (p *page) header() {
	titles := make([]any, len(p.fields))
	for i, f := range p.fields {
		titles[i] = f.title
	}
	p.row++
	p.record(look{font: bold, shaded: true}, titles...)
	p.keep(p.file.SetPanes(p.title, &excelize.Panes{Freeze: true, YSplit: p.row, TopLeftCell: fmt.Sprintf("A%d", p.row+1), ActivePane: "bottomLeft"}))
	p.keep(p.file.SetDefinedName(&excelize.DefinedName{
		Name: "_xlnm.Print_Titles", Scope: p.title, RefersTo: fmt.Sprintf("'%s'!$%d:$%[2]d", p.title, p.row),
	}))
}

// record writes a row of the table, with a value for each field.
func (p *page) record(l look, values ...any) {
	p.row++
	l.top = true
	for i, f := range p.fields {
		if l.wrap, l.align = f.isText, "right"; f.isText {
			l.align = "left"
		}
		p.set(i, l, values[i])
	}
}

// set writes a cell. A string is stored and formatted as text, so that neither
// opening nor editing it makes it a formula or a number.
func (p *page) set(column int, l look, value any) {
	const minutesPerDay = 24 * 60
	l.format = "General"
	switch typed := value.(type) {
	case string:
		l.format, value = "@", escaped(typed)
		if typed == "" {
			value = nil
		}
	case clockTime:
		// A spreadsheet cuts the seconds off, where the other outputs round.
		l.format, value = "[hh]:mm", math.Round(float64(typed))/minutesPerDay
	}
	cell, _ := excelize.CoordinatesToCellName(column+1, p.row) // SetCellValue refuses what is out of range.
	p.keep(p.file.SetCellValue(p.title, cell, value))
	p.keep(p.file.SetCellStyle(p.title, cell, cell, p.style(l)))
}

// needsEscape matches what XML cannot hold, and the start of what looks like an escape.
var needsEscape = regexp.MustCompile(`[\x00-\x08\x0b\x0c\x0e-\x1f]|_x[[:xdigit:]]{4}`)

// escaped writes such characters as _x0001_, which the library reads but does not write.
func escaped(content string) string {
	return needsEscape.ReplaceAllStringFunc(content, func(match string) string { return fmt.Sprintf("_x%04X_%s", match[0], match[1:]) })
}
