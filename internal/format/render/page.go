package render

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"
)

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
	margin := new(0.4) // In inches.
	b.keep(b.file.SetPageMargins(p.title, &excelize.PageLayoutMarginsOptions{Left: margin, Right: margin, Top: margin, Bottom: margin}))
	for i, f := range fields {
		column, _ := excelize.ColumnNumberToName(i + 1) // There are few.
		b.keep(b.file.SetColWidth(p.title, column, column, cmp.Or(f.width, 1)))
		b.keep(b.file.SetColVisible(p.title, column, f.width > 0))
	}
	p.line(look{font: large}, heading)
	p.setHeight(2)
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
	lines := 1
	for i, f := range p.fields {
		if l.wrap, l.align = f.isText, "right"; f.isText {
			l.align = "left"
		}
		p.set(i, l, values[i])
		if content, ok := values[i].(string); ok && f.isText {
			lines = max(lines, wrappedLines(content, f.width))
		}
	}
	if lines > 1 {
		p.setHeight(lines)
	}
}

// setHeight fits the last row to its lines of text, which LibreOffice does not do on opening.
func (p *page) setHeight(lines int) {
	const pointsPerLine = 15
	p.keep(p.file.SetRowHeight(p.title, p.row, min(float64(lines*pointsPerLine), excelize.MaxRowHeight)))
}

// wrappedLines estimates how many lines a text takes in a column, erring on the high side.
func wrappedLines(content string, width float64) (lines int) {
	const usable = 0.8 // The rest goes to the indent, and to words that do not fit.
	for line := range strings.Lines(content) {
		lines += max(1, int(math.Ceil(float64(uniseg.StringWidth(line))/(usable*width))))
	}
	return lines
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
