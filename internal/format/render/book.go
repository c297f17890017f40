package render

import (
	"cmp"
	"fmt"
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
	sheets int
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
	if l.wrap {
		style.Alignment.Indent = 1 // So that text stands clear of the number before it.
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

// addSheet returns the title that it gave the sheet.
func (b *book) addSheet(name string) string {
	title := b.newTitle(name)
	if b.sheets == 0 { // A new file comes with one.
		b.keep(b.file.SetSheetName(b.file.GetSheetName(0), title))
	} else {
		_, err := b.file.NewSheet(title)
		b.keep(err)
	}
	b.sheets++
	return title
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
