package sheet

import (
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// rows returns those of the body that can be read, and records the faults of the others
// and of the cells that hold less than they seem to.
func (l *list) rows() (rows []table.Row) {
	for _, flaw := range l.Flaws(l.header) {
		if flaw.Column < 0 || flaw.Column >= len(l.columns) {
			continue
		}
		// A column of formulas without results seems empty, and so has no role.
		if c := l.columns[flaw.Column]; c.role != roleIgnore && c.role != roleDetail || len(c.values) == 0 && !c.chosen && c.phrase.Has(ruleWords...) {
			l.at(table.Row{Number: flaw.Row}, c).check(flaw.Cause)
		}
	}
	l.learnDecimal()
	for _, row := range l.body {
		if err := l.Slipped(row, l.header); err != nil {
			l.reader.Fail(err)
		} else {
			rows = append(rows, row)
		}
	}
	return rows
}

func (l *list) learnDecimal() {
	in := func(roles ...table.Role) func(int) bool {
		return func(index int) bool { return index < len(l.columns) && slices.Contains(roles, l.columns[index].role) }
	}
	numeric := slices.Concat(goodsRoles, []table.Role{
		roleX, roleY, roleService, roleServicePerAmount, roleLoading, roleLoadingPerAmount, roleStart, roleEnd, rolePenalty,
		roleFixedCost, roleCostPerDistance, roleCostPerTime, roleMaxDuration, roleMaxDistance, roleSpeed, roleSpeedFactor,
	})
	if l.Separator != ';' { // Latitudes are often pasted in from a map, with points.
		numeric = append(numeric, roleLat, roleLon)
	}
	l.LearnDecimal(l.body, in(numeric...))
	if l.Decimal == 0 && l.Separator == ';' {
		if l.LearnDecimal(l.body, in(roleLat, roleLon)); l.Decimal == '.' {
			l.Decimal = 0
		}
	}
}

// keepChosenRows applies the option [source.Only]. A blank cell keeps its row, which may
// be a depot's.
func (l *list) keepChosenRows(only []string) {
	wanted := map[*column][]string{}
	for _, condition := range only {
		header, value, paired := strings.Cut(condition, "=")
		c := l.find(header)
		if value = strings.TrimSpace(value); c == nil || !paired || !slices.ContainsFunc(l.distinct(c), func(v string) bool { return strings.EqualFold(v, value) }) {
			l.fail(source.Whole, "%s %s is not HEADER=VALUE with a header and a value that it has", source.Only, text.Quote(condition))
			continue
		}
		wanted[c] = append(wanted[c], strings.ToLower(value))
	}
	before := len(l.body)
	for c, values := range wanted {
		l.body = slices.DeleteFunc(l.body, func(row table.Row) bool {
			return !table.IsBlank(row.Cell(c.index)) && !slices.Contains(values, strings.ToLower(row.Cell(c.index)))
		})
		c.role, c.chosen = roleIgnore, true
	}
	if len(wanted) > 0 {
		l.reader.Notef("%s: %s left out %s.", l.Name(), source.Only, text.Count(before-len(l.body), "row"))
		l.sample()
	}
}

// runsDownwards reports whether the first column has the headers of a depot or a vehicle, and no row has.
func (l *list) runsDownwards() bool {
	var first []string
	for _, row := range l.Rows[:min(len(l.Rows), table.HeaderRows)] {
		first = append(first, row.Cell(0))
	}
	headers := l.reader.headers(l.kind)
	_, across := l.FindHeader(headers)
	return l.kind != Orders && across <= 1 && headers.Count(first) > 2
}
