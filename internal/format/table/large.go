package table

import (
	"math"
	"strings"
)

// Each calls read with every row, also where Rows has only the top ones, until it
// returns an error. The cells of a row are valid only during the call.
func (t *Table) Each(read func(Row) error) error {
	if t.unread != "" {
		return t.explain(t.scan(t.unread, false, read))
	}
	for _, r := range t.Rows {
		if err := read(r); err != nil {
			return err
		}
	}
	return nil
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

// LearnDecimalOfAll is [Table.LearnDecimal] for all rows from a row's number on.
func (t *Table) LearnDecimalOfAll(first int, counts func(column int) bool) {
	t.learnDecimal(func(yield func(Row) bool) {
		_ = t.Each(func(r Row) error { // The reader of the rows names any fault.
			if r.Number >= first && !yield(r) {
				return errEnough
			}
			return nil
		})
	}, counts)
}
