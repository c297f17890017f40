package render

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/rivo/uniseg"
	"github.com/xuri/excelize/v2"
)

// page is a sheet, which is made from the top down and then added to its book.
type page struct {
	*book
	heading string
	fields  []field
	rows    []pageRow
	// headerRow is the number of the row with the table's titles.
	headerRow int
}

type pageRow struct {
	cells []any
	// lines is the row's height in lines of text.
	lines int
}

func (b *book) newPage(heading string, fields []field) *page {
	p := &page{book: b, heading: heading, fields: fields}
	p.rows = []pageRow{{cells: []any{p.cell(look{font: large}, heading)}, lines: 2}}
	return p
}

// line makes a row outside the table.
func (p *page) line(l look, values ...any) {
	row := pageRow{cells: make([]any, len(values))}
	for i, value := range values {
		if value != nil {
			row.cells[i] = p.cell(l, value)
		}
	}
	p.rows = append(p.rows, row)
}

// header starts the table.
func (p *page) header() {
	titles := make([]any, len(p.fields))
	for i, f := range p.fields {
		titles[i] = f.title
	}
	p.line(look{})
	p.record(look{font: bold, shaded: true}, titles...)
	p.headerRow = len(p.rows)
}

// record makes a row of the table, with a value for each field.
func (p *page) record(l look, values ...any) {
	var row pageRow
	l.top = true
	for i, f := range p.fields {
		l.wrap, l.align = f.isText, "right"
		if f.isText {
			content, _ := values[i].(string)
			l.align, row.lines = "left", max(row.lines, wrappedLines(content, f.width))
		}
		row.cells = append(row.cells, p.cell(l, values[i]))
	}
	p.rows = append(p.rows, row)
}

// wrappedLines estimates how many lines a text takes in a column, erring on the high side.
func wrappedLines(content string, width float64) (lines int) {
	const usable = 0.8 // The rest goes to the indent, and to words that do not fit.
	for line := range strings.Lines(content) {
		lines += max(1, int(math.Ceil(float64(uniseg.StringWidth(line))/(usable*width))))
	}
	return lines
}

// cell stores and formats a string as text, so that neither opening nor editing it
// makes it a formula or a number.
func (p *page) cell(l look, value any) excelize.Cell {
	const minutesPerDay = 24 * 60
	l.format = "General"
	switch typed := value.(type) {
	case string:
		l.format = "@"
		if typed == "" {
			value = nil
		}
	case clockTime:
		// A spreadsheet cuts the seconds off, where the other outputs round.
		l.format, value = "[hh]:mm", math.Round(float64(typed))/minutesPerDay
	}
	return excelize.Cell{StyleID: p.style(l), Value: value}
}

// add writes the page into its book. It streams, since the library's other way
// searches all sheets for each cell.
func (p *page) add() {
	title := p.addSheet(p.heading)
	p.setUpPrinting(title)
	stream, err := p.file.NewStreamWriter(title)
	if err != nil {
		p.keep(err)
		return
	}
	for i, f := range p.fields {
		p.keep(stream.SetColWidth(i+1, i+1, cmp.Or(f.width, numberWidth)))
		p.keep(stream.SetColVisible(i+1, i+1, f.width != hidden))
	}
	p.keep(stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: p.headerRow, TopLeftCell: fmt.Sprintf("A%d", p.headerRow+1), ActivePane: "bottomLeft"}))
	for i, row := range p.rows {
		var options excelize.RowOpts
		if row.lines > 1 { // LibreOffice does not fit a row to its text on opening.
			const pointsPerLine = 15
			options.Height = min(float64(row.lines*pointsPerLine), excelize.MaxRowHeight)
		}
		p.keep(stream.SetRow(fmt.Sprintf("A%d", i+1), row.cells, options))
	}
	p.keep(stream.Flush())
}

// setUpPrinting makes a sheet one page wide.
func (p *page) setUpPrinting(title string) {
	margin := new(0.4) // In inches.
	p.keep(p.file.SetSheetProps(title, &excelize.SheetPropsOptions{FitToPage: new(true)}))
	p.keep(p.file.SetPageLayout(title, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}))
	p.keep(p.file.SetPageMargins(title, &excelize.PageLayoutMarginsOptions{Left: margin, Right: margin, Top: margin, Bottom: margin}))
}
