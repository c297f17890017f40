package render

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"
)

// look is how a cell is shown.
type look struct {
	format            numberFormat
	font              font
	shaded, wrap, top bool
	align             string
}

// numberFormat is the id of one in a workbook. Those below 164 are built in.
type numberFormat int

const (
	textFormat  numberFormat = 49
	clockFormat numberFormat = 164
)

type font int

const (
	regular font = iota
	bold
	large
)

// styles are the few looks of a workbook.
type styles []look

// of returns the number of a look. Number 0 is that of the cells that are not written.
func (s *styles) of(l look) int {
	if !slices.Contains(*s, l) {
		*s = append(*s, l)
	}
	return 1 + slices.Index(*s, l)
}

func (s *styles) write(w *bufio.Writer) {
	const (
		face = `<font>%s<sz val="%d"/><name val="Calibri"/><family val="2"/></font>`
		// Excel expects the first two fills.
		fills = `<fills count="3"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>` +
			`<fill><patternFill patternType="solid"><fgColor rgb="FFEDF0F4"/></patternFill></fill></fills>`
		borders = `<borders count="2"><border><left/><right/><top/><bottom/><diagonal/></border>` +
			`<border><left/><right/><top style="thin"><color rgb="FFC4CAD4"/></top><bottom/><diagonal/></border></borders>`
		plain = `<xf numFmtId="0" fontId="0" fillId="0" borderId="0"`
	)
	fmt.Fprintf(w, `<styleSheet xmlns="%s"><numFmts count="1"><numFmt numFmtId="%d" formatCode="[hh]:mm"/></numFmts>`, spreadsheetSchema, clockFormat)
	fmt.Fprintf(w, `<fonts count="3">`+face+face+face+`</fonts>`, "", 11, "<b/>", 11, "<b/>", 16)
	fmt.Fprintf(w, fills+borders+`<cellStyleXfs count="1">`+plain+`/></cellStyleXfs><cellXfs count="%d">`+plain+` xfId="0"/>`, 1+len(*s))
	for _, l := range *s {
		fmt.Fprintf(w, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">`,
			l.format, l.font, 2*bit(l.shaded), bit(l.top))
		// The indent has text stand clear of the number before it.
		fmt.Fprintf(w, `<alignment horizontal="%s" vertical="top" wrapText="%d" indent="%[2]d"/></xf>`, cmp.Or(l.align, "general"), bit(l.wrap))
	}
	fmt.Fprint(w, `</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`)
}

func bit(set bool) int {
	if set {
		return 1
	}
	return 0
}
