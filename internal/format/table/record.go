package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Record reads the cells of one row by role. It keeps the first fault, so that
// callers check once for the row.
type Record struct {
	*Headed
	Row
	Err error
}

// Record starts to read a row, and refuses one whose cells have slipped.
func (s *Headed) Record(r Row) *Record {
	c := &Record{Headed: s, Row: r}
	width := len(s.Header.Cells)
	_, end := r.Span()
	isLast := s.endsMidLine && r.Number == s.Rows[len(s.Rows)-1].Number
	_, named := s.Header.Span()
	switch {
	case s.Separator == 0:
	case end > width:
		c.Err = s.Errorf(r.Number, "it has %d cells, but the header has %d; does a value hold an unquoted %q?", end, width, s.Separator)
	case len(r.Cells) < named && isLast:
		c.Err = s.Errorf(r.Number, "it is cut off: it has %d of %d cells", len(r.Cells), named)
	case len(r.Cells) < named && s.Separator == ' ':
		c.Err = s.Errorf(r.Number, "it has %d cells, but the header has %d; part them with commas or tabs", len(r.Cells), named)
	}
	return c
}

// Fail blames an error, if there is one, on a role's cell.
func (c *Record) Fail(role string, err error) {
	if c.Err == nil && err != nil {
		c.Err = c.Errorf(c.Number, "column %s: %v", text.Quote(c.Heading(role)), err)
	}
}

// Text returns a role's cell, which is "" if the table has no such column.
func (c *Record) Text(role string) string {
	if !c.Has(role) {
		return ""
	}
	return c.Cell(c.Columns[role])
}

// blanks are what people write in a cell to leave it empty.
var blanks = []string{"", "-", "–", "—", "n/a", "na", "none", "null"}

func (c *Record) IsBlank(role string) bool {
	return slices.Contains(blanks, strings.ToLower(c.Text(role)))
}

// NumberIn returns a parser for the numbers in a role's cell.
func (c *Record) NumberIn(role string) func(string) (float64, error) {
	return func(content string) (float64, error) { return c.Parse(content, c.Row, c.Columns[role]) }
}

// Amount reads a number, which is 0 if the cell is blank. It drops the last digit's
// noise, which a spreadsheet's arithmetic leaves.
func (c *Record) Amount(role string) float64 {
	if c.IsBlank(role) {
		return 0
	}
	value, err := c.NumberIn(role)(c.Text(role))
	c.Fail(role, err)
	return text.Significant(value, 15)
}

// Required reads a number that must be there.
func (c *Record) Required(role string, parse func(string) (float64, error)) float64 {
	if c.IsBlank(role) {
		c.Fail(role, errors.New("it is empty"))
	}
	value, err := parse(c.Text(role))
	c.Fail(role, err)
	return value
}

// Limit reads a whole number, which is nil if there is no limit.
func (c *Record) Limit(role string) *int32 {
	if content := strings.ToLower(c.Text(role)); c.IsBlank(role) || content == "unlimited" || content == "any" || content == "∞" || text.IsInfinity(content) {
		return nil
	}
	count, err := text.ToCount(c.Amount(role))
	c.Fail(role, err)
	return new(int32(count))
}

func (c *Record) Yes(role string) bool {
	if c.IsBlank(role) {
		return false
	}
	yes, err := text.ParseYes(c.Text(role))
	c.Fail(role, err)
	return yes
}

// Length reads a length of time, in the header's unit if the cell states none.
func (c *Record) Length(role string) text.Span {
	if c.IsBlank(role) {
		return text.Span{}
	}
	span, err := text.ParseSpan(c.Text(role), c.NumberIn(role))
	c.Fail(role, err)
	return span.In(c.Unit(role))
}

// IsTotal reports whether the row calls itself a total.
func (c *Record) IsTotal() bool {
	first, _ := c.Span()
	key, _ := HeaderKey(c.Cells[first])
	return slices.Contains(totalWords, key)
}

var totalWords = strings.Fields("total totals grandtotal sum summe gesamt")
