package render

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/rivo/uniseg"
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
	cells []cell
	// lines is the row's height in lines of text.
	lines int
}

// cell has nil, a string, an int or a float64. Its zero value is not written.
type cell struct {
	style int
	value any
}

func (b *book) newPage(heading string, fields []field) *page {
	p := &page{book: b, heading: heading, fields: fields}
	p.rows = []pageRow{{cells: []cell{p.cell(look{font: large}, heading)}, lines: 2}}
	return p
}

// line makes a row outside the table.
func (p *page) line(l look, values ...any) {
	row := pageRow{cells: make([]cell, len(values))}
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
func (p *page) cell(l look, value any) cell {
	const minutesPerDay = 24 * 60
	switch typed := value.(type) {
	case string:
		l.format = textFormat
		if typed == "" {
			value = nil
		}
	case clockTime:
		// A spreadsheet cuts the seconds off, where the other outputs round.
		l.format, value = clockFormat, math.Round(float64(typed))/minutesPerDay
	}
	return cell{p.styles.of(l), value}
}

// add writes the page into its book, to be printed one page wide.
func (p *page) add() {
	const mostRows = 1 << 20
	if len(p.rows) > mostRows {
		p.keep(fmt.Errorf("the sheet %q needs %d rows, and a workbook allows %d", p.heading, len(p.rows), mostRows))
	}
	p.addSheet(p.heading, func(w *bufio.Writer) {
		fmt.Fprint(w, `<worksheet xmlns="`+spreadsheetSchema+`"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`)
		fmt.Fprintf(w, `<sheetViews><sheetView workbookViewId="0"><pane ySplit="%d" topLeftCell="A%d" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`,
			p.headerRow, p.headerRow+1)
		for i, f := range p.fields {
			fmt.Fprintf(w, `<col min="%d" max="%[1]d" width="%v" customWidth="1" hidden="%d"/>`, i+1, cmp.Or(f.width, numberWidth), bit(f.width == hidden))
		}
		fmt.Fprint(w, `</cols><sheetData>`)
		for i, row := range p.rows {
			row.write(w, strconv.Itoa(i+1))
		}
		fmt.Fprint(w, `</sheetData><pageMargins left="0.4" right="0.4" top="0.4" bottom="0.4" header="0" footer="0"/>`,
			`<pageSetup fitToWidth="1" fitToHeight="0" orientation="landscape"/></worksheet>`)
	})
}

func (r pageRow) write(w *bufio.Writer, number string) {
	const pointsPerLine, tallest, longestText = 15, 409, 32767
	height := ""
	if r.lines > 1 { // LibreOffice does not fit a row to its text on opening.
		height = fmt.Sprintf(` ht="%d" customHeight="1"`, min(r.lines*pointsPerLine, tallest))
	}
	fmt.Fprintf(w, `<row r="%s"%s>`, number, height)
	for i, c := range r.cells {
		if c.style == 0 {
			continue
		}
		content := `/>`
		switch value := c.value.(type) {
		case string:
			content = ` t="inlineStr"><is><t xml:space="preserve">` + escaped(literal(clipped(value, longestText))) + `</t></is></c>`
		case int:
			content = `><v>` + strconv.Itoa(value) + `</v></c>`
		case float64:
			content = `><v>` + strconv.FormatFloat(value, 'f', -1, 64) + `</v></c>`
		}
		fmt.Fprintf(w, `<c r="%s%s" s="%d"%s`, columnName(i), number, c.style, content)
	}
	fmt.Fprint(w, `</row>`)
}

// columnName returns "A" for 0, and "AA" for 26.
func columnName(index int) string {
	const letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if index < len(letters) {
		return letters[index : index+1]
	}
	return columnName(index/len(letters)-1) + columnName(index%len(letters))
}
