package sheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// list is a table with a row for each order, depot or vehicle.
type list struct {
	*table.Table
	kind    Kind
	reader  *Reader
	above   []table.Row
	header  table.Row
	body    []table.Row
	columns []*column
	// unitsOf is the column whose units stand in a column of their own, or nil.
	unitsOf *column
	// street is the column of addresses, which tells the customers apart where they have no names, or nil.
	street *column
}

// column is a column of a list.
type column struct {
	index  int
	header string
	phrase table.Phrase
	// values are the first ones that are not blank.
	values []string

	// role is "" until one is found.
	role table.Role
	// number tells apart the columns of the second window or break, from 1.
	number int
	unit   text.Unit
	// measure names the goods that its amounts count, if no unit or known word does.
	measure text.Dimension
	// times is the column by which its amounts are multiplied, or nil.
	times *column

	// chosen is set if an option gave the role, and loose if only a part of the header did.
	chosen, loose bool
	// misfit is set if the values do not bear the role out, and unsure if the column raised a question.
	misfit, unsure bool
	// alias is set for a further column of the vehicles' names.
	alias bool
	// faults has those of its cells, by their text.
	faults map[string]*fault
}

// newList finds a table's header. A list without one has no columns.
func (r *Reader) newList(t *table.Table, kind Kind) *list {
	l := &list{Table: t, kind: kind, reader: r}
	index, known := t.FindHeader(r.headers(kind))
	if known == 0 {
		return l
	}
	l.above, l.header, l.body = t.Rows[:index], t.Rows[index], t.Below(index)
	if len(l.body) > 0 && continuesHeader(l.body[0]) {
		l.header, l.body = joinHeaders(l.header, l.body[0]), l.body[1:]
	}
	_, width := l.header.Span()
	for _, row := range l.body {
		_, end := row.Span()
		width = max(width, end)
	}
	if width > table.WidestHeader {
		l.fail(source.Whole, "it has values beyond the limit of %d columns; delete those", table.WidestHeader)
	}
	for i := range min(width, table.WidestHeader) {
		header := strings.Join(strings.Fields(l.header.Cell(i)), " ")
		l.columns = append(l.columns, &column{index: i, header: header, phrase: readHeader(header)})
	}
	l.sample()
	return l
}

// sample gives each column its first values.
func (l *list) sample() {
	const enough, longest = 200, 400
	for _, c := range l.columns {
		c.values = nil
		for _, row := range l.body {
			if value := row.Cell(c.index); !table.IsBlank(value) {
				if c.values = append(c.values, value[:min(len(value), longest)]); len(c.values) == enough {
					break
				}
			}
		}
	}
}

// continuesHeader reports whether a row has only units, or the starts and ends that
// stand under a header such as Window.
func continuesHeader(row table.Row) bool {
	units, parts := strings.Fields("goods time distance speed cost"), strings.Fields("start end to earliest latest open close lat lon")
	filled := slices.DeleteFunc(slices.Clone(row.Cells), table.IsBlank)
	return len(filled) > 0 && !slices.ContainsFunc(filled, func(cell string) bool {
		p := readHeader("(" + strings.Trim(cell, "()[]") + ")")
		return isNumber(cell) || p.Number != 0 || len(p.Aside) > 0 || len(filled) == 1 && len(cell) == 1 && row.Cells[0] == cell ||
			slices.ContainsFunc(p.Words, func(word string) bool {
				return !slices.Contains(units, word) && !strings.HasPrefix(word, "per-") && (!slices.Contains(parts, word) || len(filled) == 1)
			})
	})
}

// joinHeaders makes one row of two. An upper cell also covers the empty ones to its right.
func joinHeaders(upper, lower table.Row) table.Row {
	joined := table.Row{Number: lower.Number, Cells: make([]string, max(len(upper.Cells), len(lower.Cells)))}
	above := ""
	for i := range joined.Cells {
		if above = cmp.Or(upper.Cell(i), above); table.IsBlank(lower.Cell(i)) {
			joined.Cells[i] = upper.Cell(i)
		} else {
			joined.Cells[i] = above + " (" + strings.Trim(lower.Cell(i), "()[]") + ")"
		}
	}
	return joined
}

// column returns the first column with a role, or nil. The list may be nil.
func (l *list) column(role table.Role) *column {
	if l != nil {
		for _, c := range l.columns {
			if c.role == role {
				return c
			}
		}
	}
	return nil
}

func (l *list) has(role table.Role) bool { return l.column(role) != nil }

// all returns the columns with any of the roles. The list may be nil.
func (l *list) all(roles ...table.Role) (found []*column) {
	if l != nil {
		for _, c := range l.columns {
			if slices.Contains(roles, c.role) {
				found = append(found, c)
			}
		}
	}
	return found
}

// address is how an option refers to the column: by its header, or else as "#3".
func (l *list) address(c *column) string {
	if first := slices.IndexFunc(l.columns, func(other *column) bool { return strings.EqualFold(other.header, c.header) }); c.header == "" || first != c.index {
		return "#" + strconv.Itoa(c.index+1)
	}
	return c.header
}

// find returns the column at an address, or nil.
func (l *list) find(address string) *column {
	address = strings.Join(strings.Fields(address), " ")
	for _, c := range l.columns {
		if c.header != "" && strings.EqualFold(norm.NFC.String(c.header), norm.NFC.String(address)) || address == "#"+strconv.Itoa(c.index+1) {
			return c
		}
	}
	return nil
}

// assign returns the setting that gives a column a role.
func (l *list) assign(c *column, role table.Role) source.Setting {
	return source.Column.To(l.scope() + string(role) + "=" + l.address(c))
}

// assignAny returns the form of the setting that gives some column a role.
func (l *list) assignAny(role table.Role) source.Setting {
	return source.Column.As(l.scope() + string(role) + "=HEADER")
}

func (l *list) scope() string {
	if l.kind == Orders {
		return ""
	}
	return string(l.kind) + "."
}

// ask raises a question about a whole column.
func (l *list) ask(c *column, format string, args ...any) {
	c.unsure = true
	l.reader.Fail(l.At(l.header.Number, cmp.Or(c.header, l.address(c)), source.Say(format, args...)))
}

// fail records a fault of a row, or of the table.
func (l *list) fail(row int, format string, args ...any) {
	l.reader.Fail(l.Errorf(row, format, args...))
}

// fitsMostly reports whether at least half of the column's values pass a test, which may be nil.
func (c *column) fitsMostly(fits func(string) bool) bool {
	passed := 0
	for _, value := range c.values {
		if fits == nil || fits(value) {
			passed++
		}
	}
	return 2*passed >= len(c.values)
}

// fitsAll reports whether the column has values, and all of them pass a test.
func (c *column) fitsAll(fits func(string) bool) bool {
	return len(c.values) > 0 && !slices.ContainsFunc(c.values, func(value string) bool { return !fits(value) })
}

// distinct returns the different values of a column in all rows, in their order.
func (l *list) distinct(c *column) (values []string) {
	seen := map[string]bool{}
	for _, row := range l.body {
		if value := row.Cell(c.index); !table.IsBlank(value) && !seen[value] {
			seen[value], values = true, append(values, value)
		}
	}
	return values
}

// filled counts the rows in which a column is not blank.
func (l *list) filled(c *column) (count int) {
	for _, row := range l.body {
		if !table.IsBlank(row.Cell(c.index)) {
			count++
		}
	}
	return count
}

// sum adds up the plain numbers of a column.
func (l *list) sum(c *column) (sum float64) {
	for _, row := range l.body {
		number, _ := parseLoosely(row.Cell(c.index))
		sum += number
	}
	return sum
}

func where(columns []*column, test func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(columns), func(c *column) bool { return !test(c) })
}

// without returns the columns that fail a test, and has the others passed over.
func without(columns []*column, test func(*column) bool) (kept []*column) {
	for _, c := range columns {
		if test(c) {
			c.role = roleIgnore
		} else {
			kept = append(kept, c)
		}
	}
	return kept
}
