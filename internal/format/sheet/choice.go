package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// choice is one value of the option [source.Column]: [TABLE.]ROLE[:UNIT]=HEADER.
type choice struct {
	written string
	// kind is "" for the first table that has both the role and the header.
	kind Kind
	role table.Role
	unit string
	// header is "" to give the role to no column.
	header string
	used   bool
}

func (r *Reader) parseChoices() {
	for _, written := range r.Columns {
		role, header, paired := strings.Cut(written, "=")
		c := &choice{written: written, header: strings.TrimSpace(header)}
		role, c.unit, _ = strings.Cut(strings.ToLower(strings.TrimSpace(role)), ":")
		if kind, rest, scoped := strings.Cut(role, "."); scoped {
			c.kind, role = Kind(kind), rest
		}
		c.role = table.Role(role)
		if paired && slices.ContainsFunc(Kinds, c.suits) {
			r.choices = append(r.choices, c)
			continue
		}
		r.Fail(source.Say("%s %s is not ROLE=HEADER with a role such as id, lat, lon, demand, start, end or service", source.Column, text.Quote(written)))
	}
}

// PassesOver reports whether a setting has a column or a table left out of the plan.
func PassesOver(s source.Setting) bool {
	use, _, _ := strings.Cut(s.Value, "=")
	role := table.Role(use[strings.IndexByte(use, '.')+1:])
	return s.Option == source.Column && (role == roleIgnore || role == roleDetail) || s.Option == source.Table && Kind(use) == Ignored
}

// suits reports whether the choice could be meant for a kind of table.
func (c *choice) suits(kind Kind) bool {
	if vocabularies[kind] == nil || c.kind != "" && c.kind != kind {
		return false
	}
	_, known := vocabularies[kind].meaning(c.role)
	return known
}

// chosenHeaders knows a vocabulary's headers, and those that the options name.
type chosenHeaders struct {
	*vocabulary
	choices []*choice
	// seen has the role of each cell that was tried, since the rows of a table repeat many.
	seen map[string]table.Role
}

func (r *Reader) headers(kind Kind) table.Headers {
	return chosenHeaders{vocabularies[kind], r.choices, map[string]table.Role{}}
}

func (h chosenHeaders) Count(cells []string) int {
	others := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool {
		return cell != "" && slices.ContainsFunc(h.choices, func(c *choice) bool { return strings.EqualFold(c.header, cell) })
	})
	return len(cells) - len(others) + h.count(others, h.seen)
}

// applyChoices gives columns the roles that the options name. A later choice overrides
// an earlier one.
func (l *list) applyChoices(choices []*choice) {
	for _, chosen := range choices {
		c := l.find(chosen.header)
		if c == nil || chosen.used || !chosen.suits(l.kind) {
			continue
		}
		chosen.used = true
		c.role, c.chosen, c.unit, c.measure, c.number = "", true, text.Unit{}, "", 1
		switch rivals := l.all(chosen.role); {
		case slices.Contains(numberedRoles, chosen.role):
			for c.number = max(1, c.phrase.Number); slices.ContainsFunc(rivals, func(rival *column) bool { return rival.number == c.number }); {
				c.number++
			}
		case !slices.Contains(repeatedRoles, chosen.role) && rivals != nil:
			rivals[0].role, rivals[0].chosen = "", false
		}
		c.role = chosen.role
		if chosen.unit != "" {
			l.chooseUnit(c, chosen)
		}
	}
}

func (l *list) chooseUnit(c *column, chosen *choice) {
	unit, known := text.UnitNamed(chosen.unit, dimensionsOf(c.role)...)
	switch isGoods := slices.Contains(goodsRoles, c.role); {
	case known && unit.Of.IsGoods() == isGoods:
		c.unit = unit
	case isGoods:
		c.measure = text.Dimension(chosen.unit)
	default:
		l.reader.Fail(source.Say("%s %s: %s is no unit for that role", source.Column, text.Quote(chosen.written), text.Quote(chosen.unit)))
	}
}

// isWithheld reports whether an option gives a role to no column.
func (l *list) isWithheld(role table.Role) bool {
	return slices.ContainsFunc(l.reader.choices, func(c *choice) bool {
		return c.header == "" && c.role == role && (c.kind == l.kind || c.kind == "" && (l.kind == Orders || !c.suits(Orders)))
	})
}

func (r *Reader) refuseUnusedChoices() {
	for _, c := range r.choices {
		if !c.used && c.header != "" {
			r.Fail(source.Say("%s names %s, but there is no such header", source.Column, text.Quote(c.header)))
		}
	}
}
