// Package chart draws line, scatter and heat charts as SVG. A drawing needs no
// script, font or other file, and follows the viewer's light or dark theme.
package chart

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// style is scoped by class, because a drawing inside a page shares its rules.
const style = `.chart{font:12px Inter,system-ui,-apple-system,"Segoe UI",sans-serif}` +
	`.chart .paper{fill:#fff}.chart .ink{fill:#1b2330}.chart .faint{fill:#5d6878}.chart .well{fill:#edf0f4}` +
	`.chart .grid{stroke:#e3e7ed}.chart .rule{stroke:#8b95a5}.chart .halo{stroke:#fff}.chart .ring{stroke:#1b2330}` +
	`.chart .heading{font-size:15px;font-weight:600}` +
	`@media (prefers-color-scheme:dark){` +
	`.chart .paper{fill:#171c24}.chart .ink{fill:#e6eaf0}.chart .faint{fill:#9aa5b5}.chart .well{fill:#242b37}` +
	`.chart .grid{stroke:#29313e}.chart .rule{stroke:#667185}.chart .halo{stroke:#171c24}.chart .ring{stroke:#e6eaf0}}`

// SVG is a drawing in progress. Its classes paper, ink, faint and well fill with
// the theme's colours; grid, rule, halo and ring stroke with them.
type SVG struct {
	markup strings.Builder
}

// NewSVG starts a drawing with a title at its top left.
func NewSVG(width, height float64, title string) *SVG {
	s := &SVG{}
	s.Add(`<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="%v" width="%v" height="%v" viewBox="0 0 %[2]v %[3]v">`,
		title, width, height)
	s.markup.WriteString("<style>" + style + "</style>\n")
	s.Add(`<rect class="paper" width="100%%" height="100%%"/>`)
	s.Add(`<text class="ink heading" x="16" y="26">%v</text>`, Shorten(title, int((width-32)/8)))
	return s
}

// Add appends markup. Every verb in the format is %v. A string is escaped, so
// that it stays text, and a float64 is a length, rounded to a tenth of a pixel.
func (s *SVG) Add(format string, values ...any) {
	safe := make([]any, len(values))
	for i, value := range values {
		switch value := value.(type) {
		case string:
			var escaped strings.Builder
			_ = xml.EscapeText(&escaped, []byte(value)) // A Builder never fails.
			safe[i] = escaped.String()
		case float64:
			safe[i] = pixels(value)
		default:
			safe[i] = value
		}
	}
	fmt.Fprintf(&s.markup, format, safe...)
	s.markup.WriteByte('\n')
}

// String returns the finished drawing.
func (s *SVG) String() string { return s.markup.String() + "</svg>\n" }

// Path is the data of a path element.
type Path struct {
	data strings.Builder
}

// To extends the path with a straight line, or starts it.
func (p *Path) To(x, y float64) {
	command := "L"
	if p.data.Len() == 0 {
		command = "M"
	}
	p.data.WriteString(command + pixels(x) + " " + pixels(y))
}

func (p *Path) String() string { return p.data.String() }

// Shorten cuts text to at most limit characters, since SVG does not wrap it.
func Shorten(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	return string([]rune(text)[:limit-1]) + "…"
}

func pixels(length float64) string {
	return strconv.FormatFloat(math.Round(length*10)/10, 'f', -1, 64)
}

// TextWidth estimates the width of text at the usual size.
func TextWidth(text string) float64 { return 6.6 * float64(utf8.RuneCountInString(text)) }
