package table

import "errors"

// Record reads the cells of one row by role. It keeps the first fault, so that
// callers check once for the row.
type Record struct {
	*Headed
	Row
	Err error
}

// Record starts to read a row, and refuses one whose cells have slipped.
func (s *Headed) Record(r Row) *Record {
	return &Record{Headed: s, Row: r, Err: s.Slipped(r, s.Header)}
}

// Fail blames an error, if there is one, on a role's cell.
func (c *Record) Fail(role Role, err error) {
	if c.Err == nil && err != nil {
		c.Err = c.At(c.Number, c.Heading(role), err)
	}
}

// Text returns a role's cell, which is "" if the table has no such column.
func (c *Record) Text(role Role) string {
	if !c.Has(role) {
		return ""
	}
	return c.Cell(c.Columns[role])
}

// IsBlank reports whether a role's cell says nothing.
func (c *Record) IsBlank(role Role) bool { return IsBlank(c.Text(role)) }

// IsTotal reports whether the row calls itself a total.
func (c *Record) IsTotal() bool {
	first, _ := c.Span()
	return SaysTotal(c.Cells[first])
}

// NumberIn returns a parser for the numbers in a role's cell.
func (c *Record) NumberIn(role Role) func(string) (float64, error) {
	return func(content string) (float64, error) { return c.Parse(content, c.Row, c.Columns[role]) }
}

// Required reads a number that must be there.
func (c *Record) Required(role Role, parse func(string) (float64, error)) float64 {
	if c.IsBlank(role) {
		c.Fail(role, errors.New("it is empty"))
	}
	value, err := parse(c.Text(role))
	c.Fail(role, err)
	return value
}
