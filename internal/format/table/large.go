package table

import (
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// Each calls read with every row, also where Rows has only the top ones, until it
// returns an error. The cells of a row are valid only during the call.
func (t *Table) Each(read func(Row) error) error {
	if t.unread != "" {
		return t.explain(t.scanFrom(1, t.unread, false, read))
	}
	for _, r := range t.Rows {
		if err := read(r); err != nil {
			return err
		}
	}
	return nil
}

// EachWithNumbers is [Table.Each] for a grid. Where all cells from a column on are plain
// numbers, it may give those as numbers, and only the cells before them as text.
func (t *Table) EachWithNumbers(left int, read func(r Row, numbers []float64) error) error {
	asText := func(r Row) error { return read(r, nil) }
	if t.unread == "" || t.hasLineBreaks() {
		return t.Each(asText)
	}
	var numbers []float64
	number, separator := 0, string(t.Separator)
	for line := range strings.Lines(t.unread) {
		number++
		cells := strings.SplitN(strings.TrimRight(line, " \n"), separator, left+1)
		labels, plain := cells[:len(cells)-1], false
		if len(labels) == left && line[0] != '#' && line[0] != ' ' && !slices.ContainsFunc(labels, hasInnerQuotes) {
			numbers, plain = t.appendNumbers(numbers[:0], cells[left])
		}
		var err error
		if plain {
			for i, label := range labels {
				labels[i] = strings.Trim(label, `"`)
			}
			r, _ := trimmed(number, append(labels, ""))
			err = read(r, numbers)
		} else {
			err = t.explain(t.scanFrom(number, line, false, asText))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// hasLineBreaks reports whether a quoted cell goes on over the end of a line.
func (t *Table) hasLineBreaks() bool {
	for line := range strings.Lines(t.unread) {
		if t.hasQuotes && strings.Count(line, `"`)%2 == 1 {
			return true
		}
	}
	return false
}

// hasInnerQuotes reports whether a cell needs a parser: it has other quotation marks than a pair around it.
func hasInnerQuotes(cell string) bool {
	count := strings.Count(cell, `"`)
	return count != 0 && (count != 2 || cell[0] != '"' || cell[len(cell)-1] != '"')
}

// appendNumbers reads cells that are all plain numbers and beyond doubt. It declines others.
func (t *Table) appendNumbers(numbers []float64, cells string) (_ []float64, ok bool) {
	mark, isSure := byte(t.Decimal), t.Decimal != 0
	if !isSure {
		mark, isSure = '.', t.Separator == ',' && !t.hasQuotes
		if t.Separator != ',' && strings.Contains(cells, ",") {
			mark = ','
		}
	}
	for rune(mark) != t.Separator {
		value, length := text.LeadingNumber(cells, mark)
		if length == 0 || !isSure && IsAmbiguous(cells[:length]) {
			break
		}
		if numbers = append(numbers, value); length == len(cells) || rune(cells[length]) != t.Separator {
			return numbers, length == len(cells)
		}
		cells = cells[length+1:]
	}
	return numbers, false
}

// Len counts all rows without parsing them. It takes no cell to hold a line break.
func (t *Table) Len() (count int) {
	if t.unread == "" {
		return len(t.Rows)
	}
	for line := range strings.Lines(t.unread) {
		if line = strings.TrimLeft(line, separators+" \"\n"); line != "" && (line[0] != '#' || strings.ContainsRune(line, t.Separator)) {
			count++
		}
	}
	return count
}

// Load reads all rows into Rows.
func (t *Table) Load() error {
	if t.unread == "" {
		return nil
	}
	content := t.unread
	t.unread = ""
	return t.parse(content, math.MaxInt)
}

// LearnDecimalOfAll is [Table.LearnDecimal] for all rows from a row's number on. It takes
// a pass over them, so it waits until a number is ambiguous.
func (t *Table) LearnDecimalOfAll(first int, counts func(column int) bool) {
	rows := func(yield func(Row) bool) {
		_ = t.Each(func(r Row) error { // The reader of the rows names any fault.
			if r.Number >= first && !yield(r) {
				return errEnough
			}
			return nil
		})
	}
	t.learnLater = func() { t.learnDecimal(rows, counts) }
}
