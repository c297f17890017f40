package sheet

import (
	"cmp"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Preview shows how a table was read.
type Preview struct {
	source.Origin
	Kind Kind
	// Rows counts those below the header. It and Columns are empty for a table that is no list.
	Rows    int
	Columns []Column
}

// Column shows how a column was read.
type Column struct {
	Header string
	Role   table.Role
	// Unit is what its numbers were taken to be in, or "".
	Unit string
	// Values are its first few that are not blank.
	Values []string
	// Unsure is set if it raised a question.
	Unsure bool

	address string
}

// Assign returns the setting that gives a role to the column at an index of Columns.
func (p Preview) Assign(column int, role table.Role) source.Setting {
	return source.Column.To(string(p.Kind) + "." + string(role) + "=" + p.Columns[column].address)
}

// Use returns the setting that has the table read as another kind.
func (p Preview) Use(kind Kind) source.Setting {
	return source.Table.To(string(kind) + "=" + cmp.Or(p.Sheet, p.File))
}

// Previews shows each table that was opened.
func (r *Reader) Previews() (previews []Preview) {
	const shown, longest = 3, 60
	for _, l := range r.lists() {
		if l.columns == nil && len(l.Rows) > 1 {
			l = l.underFirstRow()
		}
		p := Preview{Origin: l.Origin, Kind: l.kind, Rows: len(l.body)}
		for _, c := range l.columns {
			if c.header == "" && len(c.values) == 0 {
				continue
			}
			column := Column{Header: c.header, Role: cmp.Or(c.role, roleIgnore), Unit: l.unitOf(c), Unsure: c.unsure, address: l.address(c)}
			for _, value := range c.values[:min(shown, len(c.values))] {
				column.Values = append(column.Values, clip(value, longest))
			}
			p.Columns = append(p.Columns, column)
		}
		previews = append(previews, p)
	}
	return append(previews, r.passed...)
}

// underFirstRow shows a table in which no header is known, so that roles can be given to its columns.
func (l *list) underFirstRow() *list {
	shown := &list{Table: l.Table, kind: l.kind, reader: l.reader, header: l.Rows[0], body: l.Rows[1:]}
	for i, header := range shown.header.Cells[:min(len(shown.header.Cells), table.WidestHeader)] {
		shown.columns = append(shown.columns, &column{index: i, header: strings.Join(strings.Fields(header), " "), unsure: true})
	}
	shown.sample()
	return shown
}

func (l *list) unitOf(c *column) string {
	switch isTime := slices.Contains(timeRoles, c.role); {
	case c.role == roleIgnore, c.role == roleDetail:
		return ""
	case c.role == roleCostPerDistance && c.unit.Of != "", c.role == roleCostPerTime && c.unit.Of != "":
		return "per " + c.unit.Name
	case c.role == roleSpeed && c.unit.Of == text.Length:
		return c.unit.Name + "/" + cmp.Or(c.phrase.Per, "h")
	case c.unit.Of != "":
		return c.unit.Name
	case c.role == roleLat, c.role == roleLon:
		return "degrees"
	case isTime && len(c.values) > 0 && !c.fitsMostly(isNumber):
		return "h:mm"
	case isTime && c.role != roleCostPerTime && l.reader.PerHour:
		if slices.Contains(numberedRoles, c.role) && c.role != roleBreakDuration {
			return cmp.Or(l.reader.TimeUnit, text.Minute).Name
		}
		return cmp.Or(l.reader.unitOfSpans(), text.Minute).Name
	default:
		return string(c.measure)
	}
}
