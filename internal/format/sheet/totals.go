package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// isTotal reports whether a row adds up those above. A customer may be called Total too,
// but has a place, and does not order what all others do.
func (r *Reader) isTotal(row table.Row, above float64) bool {
	const digits = 9
	l := r.orders
	first, _ := row.Span()
	id, name := l.cell(row, roleID).text, l.cell(row, roleName).text
	isNowhere := !slices.ContainsFunc(l.all(roleLat, roleX, roleCoordinates), func(c *column) bool { return !l.at(row, c).isBlank() })
	addsUp := func() bool {
		demand := l.at(row, r.demand.amount)
		if demand.isBlank() {
			return above == 0
		}
		number, _ := cutUnit(demand.text)
		sum, err := demand.parse(number)
		return err == nil && text.Significant(sum, digits) == text.Significant(above, digits)
	}
	if isNowhere && l.isPlaced() {
		isUnnamed := id == "" && name == "" && above > 0
		return slices.ContainsFunc(row.Cells, mentionsTotal) || isUnnamed && addsUp()
	}
	if table.SaysTotal(row.Cells[first]) || table.SaysTotal(id) || table.SaysTotal(name) {
		latitude, _ := parseDegrees(l.cell(row, roleLat).text)
		return isNowhere || addsUp() || math.Abs(latitude) > pole
	}
	return false
}

// mentionsTotal also knows such labels as "Mill Total" and "Total pallets".
func mentionsTotal(cell string) bool {
	words := strings.Fields(cell)
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	_, isUnit := text.UnitNamed(table.Key(last))
	return table.SaysTotal(last) || table.SaysTotal(words[0]) && (isUnit || lexicon[table.Key(last)] != "")
}
