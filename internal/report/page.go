package report

import (
	"bytes"
	_ "embed"
	"html/template"
)

// PageWidth is the width of a chart that fills a page. Three of 392 fill it too.
const PageWidth = 1200

// Page is a report that needs no other file and runs no script.
type Page struct {
	Title string
	// Settings say how the study was run.
	Settings string
	// Facts are the headline figures.
	Facts []Fact
	// Notes are what a reader must know before trusting the figures.
	Notes    []string
	Sections []Section
}

// Fact is one headline figure.
type Fact struct{ Label, Value, Detail string }

// Section is a part of a page. All its fields but Title are optional.
type Section struct {
	Title, Text string
	Table       *Table
	// Charts are drawings made by package chart, which has escaped their text.
	Charts []string
	// Folded hides the section until the reader opens it.
	Folded bool
}

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{
	"drawing": func(svg string) template.HTML { return template.HTML(svg) },
}).Parse(pageSource))

// HTML renders the page.
func (p Page) HTML() ([]byte, error) {
	var out bytes.Buffer
	err := pageTemplate.Execute(&out, p)
	return out.Bytes(), err
}
