package format

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// record reads the cells of one row by role. It keeps the first fault, so that
// callers check once for the row.
type record struct {
	*sheet
	row
	err error
}

// record starts to read a row, and refuses one whose cells have slipped.
func (s *sheet) record(r row) *record {
	c := &record{sheet: s, row: r}
	width := len(s.header.cells)
	_, end := r.span()
	isLast := s.endsMidLine && r.number == s.rows[len(s.rows)-1].number
	_, named := s.header.span()
	switch {
	case s.separator == 0:
	case end > width:
		c.err = s.errorf(r.number, "it has %d cells, but the header has %d; does a value hold an unquoted %q?", end, width, s.separator)
	case len(r.cells) < named && isLast:
		c.err = s.errorf(r.number, "it is cut off: it has %d of %d cells", len(r.cells), named)
	case len(r.cells) < named && s.separator == ' ':
		c.err = s.errorf(r.number, "it has %d cells, but the header has %d; part them with commas or tabs", len(r.cells), named)
	}
	return c
}

// fail blames an error, if there is one, on a role's cell.
func (c *record) fail(role string, err error) {
	if c.err == nil && err != nil {
		c.err = c.errorf(c.number, "column %s: %w", quote(c.heading(role)), err)
	}
}

// text returns a role's cell, which is "" if the table has no such column.
func (c *record) text(role string) string {
	if !c.has(role) {
		return ""
	}
	return c.cell(c.columns[role])
}

// blanks are what people write in a cell to leave it empty.
var blanks = []string{"", "-", "–", "—", "n/a", "na", "none", "null"}

func (c *record) isBlank(role string) bool {
	return slices.Contains(blanks, strings.ToLower(c.text(role)))
}

// numberIn returns a parser for the numbers in a role's cell.
func (c *record) numberIn(role string) func(string) (float64, error) {
	return func(text string) (float64, error) { return c.parse(text, c.row, c.columns[role]) }
}

// amount reads a number, which is 0 if the cell is blank. It drops the last digit's
// noise, which a spreadsheet's arithmetic leaves.
func (c *record) amount(role string) float64 {
	if c.isBlank(role) {
		return 0
	}
	value, err := c.numberIn(role)(c.text(role))
	c.fail(role, err)
	return significant(value, 15)
}

// required reads a number that must be there.
func (c *record) required(role string, parse func(string) (float64, error)) float64 {
	if c.isBlank(role) {
		c.fail(role, errors.New("it is empty"))
	}
	value, err := parse(c.text(role))
	c.fail(role, err)
	return value
}

// limit reads a whole number, which is nil if there is no limit.
func (c *record) limit(role string) *int32 {
	if text := strings.ToLower(c.text(role)); c.isBlank(role) || text == "unlimited" || text == "any" || text == "∞" || isInfinity(text) {
		return nil
	}
	count, err := toCount(c.amount(role))
	c.fail(role, err)
	return new(int32(count))
}

func (c *record) yes(role string) bool {
	if c.isBlank(role) {
		return false
	}
	yes, err := parseYes(c.text(role))
	c.fail(role, err)
	return yes
}

func parseYes(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "1", "x", "on", "✓", "ja", "wahr", "oui", "vrai", "si", "sí":
		return true, nil
	case "no", "n", "false", "0", "off", "nein", "falsch", "non", "faux":
		return false, nil
	default:
		return false, fmt.Errorf("%s is neither yes nor no", quote(text))
	}
}

// length reads a length of time, in the header's unit if the cell states none.
func (c *record) length(role string) Span {
	if c.isBlank(role) {
		return Span{}
	}
	span, err := parseSpan(c.text(role), c.numberIn(role))
	c.fail(role, err)
	return span.in(c.unit(role))
}
