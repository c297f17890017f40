// Package report presents a study of many solves: its progress on a terminal,
// and its findings as text, CSV and one self-contained HTML page.
package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"math"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Column is one field of a row of type R. It has either Text or Number.
type Column[R any] struct {
	// Key heads the column in CSV, and Title everywhere else.
	Key, Title string
	Text       func(R) string
	// Number returns NaN where there is no value.
	Number func(R) float64
	// Format is how people see the number, as for fmt. Default: "%.0f".
	Format string
}

// Table is rows of cells, ready to be written.
type Table struct {
	Head []Cell
	Rows [][]Cell
}

// Cell is one value of a table.
type Cell struct {
	// Shown is for people, and Exact for programs.
	Shown, Exact string
	Numeric      bool
}

// NewTable reads each column from each row.
func NewTable[R any](rows []R, columns ...Column[R]) *Table {
	t := &Table{}
	for _, column := range columns {
		t.Head = append(t.Head, Cell{Shown: column.Title, Exact: column.Key, Numeric: column.Number != nil})
	}
	for _, row := range rows {
		cells := make([]Cell, len(columns))
		for i, column := range columns {
			cells[i] = column.cell(row)
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}

func (c Column[R]) cell(row R) Cell {
	if c.Number == nil {
		name := c.Text(row)
		return Cell{Shown: name, Exact: text.Cell(name)}
	}
	value := c.Number(row)
	if math.IsNaN(value) {
		return Cell{Shown: "–", Numeric: true}
	}
	return Cell{Shown: Number(cmp.Or(c.Format, "%.0f"), value), Exact: text.Exact(value), Numeric: true}
}

// String aligns the table for a terminal.
func (t *Table) String() string {
	layout := bytes.Repeat([]byte("l"), len(t.Head))
	for i, cell := range t.Head {
		if cell.Numeric {
			layout[i] = 'r'
		}
	}
	return strings.Join(text.Align(string(layout), t.texts(func(c Cell) string { return c.Shown })), "\n") + "\n"
}

// CSV returns the table with its numbers in full.
func (t *Table) CSV() []byte {
	var out bytes.Buffer
	_ = csv.NewWriter(&out).WriteAll(t.texts(func(c Cell) string { return c.Exact })) // A Buffer never fails.
	return out.Bytes()
}

func (t *Table) texts(text func(Cell) string) [][]string {
	var lines [][]string
	for _, cells := range append([][]Cell{t.Head}, t.Rows...) {
		line := make([]string, len(cells))
		for i, cell := range cells {
			line[i] = text(cell)
		}
		lines = append(lines, line)
	}
	return lines
}
