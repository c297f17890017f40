package render

import (
	"archive/zip"
	"bufio"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf16"
)

// book is a workbook being written, a sheet at a time. It writes the format itself, since
// excelize searches all sheets for each, and a day can have thousands. It keeps the first
// error, so that callers check once.
type book struct {
	archive *zip.Writer
	// part buffers the file of the archive that is being written.
	part   *bufio.Writer
	styles styles
	titles []string
	// wanted counts how often each title in use was asked for, in upper case.
	wanted map[string]int
	err    error
}

// clockTime is a cell's value in minutes after midnight.
type clockTime float64

// field is a column of a sheet's table.
type field struct {
	title string
	width float64
	// A field of numbers or times keeps to the right, and text wraps.
	isText bool
}

const (
	spreadsheetSchema = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	documentSchema    = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageSchemas    = "http://schemas.openxmlformats.org/package/2006/"
)

func newBook(w io.Writer) *book {
	return &book{archive: zip.NewWriter(w), part: bufio.NewWriter(nil), wanted: map[string]int{"HISTORY": 1}} // Excel keeps that title for itself.
}

func (b *book) keep(err error) { b.err = cmp.Or(b.err, err) }

func (b *book) addPart(path string, write func(*bufio.Writer)) {
	file, err := b.archive.Create(path)
	if b.keep(err); b.err != nil {
		return
	}
	b.part.Reset(file)
	fmt.Fprint(b.part, xml.Header)
	write(b.part)
	b.keep(b.part.Flush())
}

func (b *book) addSheet(name string, write func(*bufio.Writer)) {
	b.titles = append(b.titles, b.newTitle(name))
	b.addPart(fmt.Sprintf("xl/worksheets/sheet%d.xml", len(b.titles)), write)
}

// close writes the parts that list the sheets and their styles.
func (b *book) close() error {
	const (
		relations = `<Relationships xmlns="` + packageSchemas + `relationships">`
		relation  = `<Relationship Id="rId%d" Type="` + documentSchema + `/%s" Target="%s"/>`
		override  = `<Override PartName="/xl/%s.xml" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.%s+xml"/>`
	)
	b.addPart("xl/workbook.xml", func(w *bufio.Writer) {
		fmt.Fprint(w, `<workbook xmlns="`+spreadsheetSchema+`" xmlns:r="`+documentSchema+`"><bookViews><workbookView/></bookViews><sheets>`)
		for i, title := range b.titles {
			fmt.Fprintf(w, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d"/>`, escaped(title), i+1)
		}
		fmt.Fprint(w, `</sheets></workbook>`)
	})
	b.addPart("xl/styles.xml", b.styles.write)
	b.addPart("xl/_rels/workbook.xml.rels", func(w *bufio.Writer) {
		fmt.Fprint(w, relations)
		for i := range b.titles {
			fmt.Fprintf(w, relation, i+1, "worksheet", fmt.Sprintf("worksheets/sheet%d.xml", i+1))
		}
		fmt.Fprintf(w, relation+`</Relationships>`, len(b.titles)+1, "styles", "styles.xml")
	})
	b.addPart("_rels/.rels", func(w *bufio.Writer) {
		fmt.Fprintf(w, relations+relation+`</Relationships>`, 1, "officeDocument", "xl/workbook.xml")
	})
	b.addPart("[Content_Types].xml", func(w *bufio.Writer) {
		fmt.Fprint(w, `<Types xmlns="`+packageSchemas+`content-types"><Default Extension="xml" ContentType="application/xml"/>`,
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`)
		for i := range b.titles {
			fmt.Fprintf(w, override, fmt.Sprintf("worksheets/sheet%d", i+1), "worksheet")
		}
		fmt.Fprintf(w, override+override+`</Types>`, "workbook", "sheet.main", "styles", "styles")
	})
	return cmp.Or(b.err, b.archive.Close())
}

// newTitle returns the unused title, of those that a sheet may have, that is nearest to a name.
func (b *book) newTitle(name string) string {
	const longest = 31
	name = strings.TrimSpace(strings.Map(func(c rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, c) || !unicode.IsPrint(c) {
			return ' '
		}
		return c
	}, name))
	title := clipped(cmp.Or(name, "Vehicle"), longest)
	for stem, key := title, strings.ToUpper(title); b.wanted[strings.ToUpper(title)] > 0; {
		b.wanted[key]++
		suffix := fmt.Sprintf(" (%d)", b.wanted[key])
		title = clipped(stem, longest-len(suffix)) + suffix
	}
	b.wanted[strings.ToUpper(title)] = 1
	return title
}

// clipped returns as much of a text as has a length in UTF-16, which Excel counts in.
func clipped(content string, length int) string {
	for i, c := range content {
		if length -= utf16.RuneLen(c); length < 0 {
			return content[:i]
		}
	}
	return content
}

// codeLike matches what a spreadsheet would read as the code of a character, such as _x000D_,
// but for the last underscore, with which another can start.
var codeLike = regexp.MustCompile(`_x[0-9a-fA-F]{4}`)

// literal keeps a spreadsheet from reading codes in a cell's text.
func literal(content string) string {
	var safe strings.Builder
	from := 0
	for _, match := range codeLike.FindAllStringIndex(content, -1) {
		if strings.HasPrefix(content[match[1]:], "_") {
			safe.WriteString(content[from:match[0]] + "_x005F")
			from = match[0]
		}
	}
	return safe.String() + content[from:]
}

func escaped(content string) string {
	var safe strings.Builder
	_ = xml.EscapeText(&safe, []byte(content)) // A builder cannot fail.
	return safe.String()
}
