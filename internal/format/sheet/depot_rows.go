package sheet

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// likelyDepots are names that make a depot of a row only if no other is one.
var likelyDepots = strings.Fields("base home hq headquarters yard plant factory origin source start distribution bodega cedis fabrica werk")

func hasWord(name string, test func(word string) bool) bool {
	for word := range strings.FieldsFuncSeq(name, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsMark(c) }) {
		if test(table.Key(word)) {
			return true
		}
	}
	return false
}

func saysDepot(name string) bool {
	return hasWord(name, func(word string) bool { return lexicon[word] == "depot" })
}

func among(lines []*line, test func(*line) bool) []*line {
	return slices.DeleteFunc(slices.Clone(lines), func(s *line) bool { return !test(s) })
}

// findDepots returns the rows of the orders that are depots.
func (r *Reader) findDepots(lines []*line) map[*line]bool {
	found := r.namedDepots(lines)
	if len(r.Depots) == 0 {
		found = r.guessDepots(lines)
	}
	isDepot := map[*line]bool{}
	for _, s := range found {
		isDepot[s] = true
	}
	return isDepot
}

func (r *Reader) namedDepots(lines []*line) (found []*line) {
	for _, id := range r.Depots {
		named := among(lines, func(s *line) bool { return s.written == id || s.label == id })
		if len(named) == 0 {
			r.orders.fail(source.Whole, "%s names %s, which matches no row", source.Depot, text.Quote(id))
		}
		found = append(found, named...)
	}
	return found
}

func (r *Reader) guessDepots(lines []*line) []*line {
	l := r.orders
	idle := among(lines, func(s *line) bool {
		return s.GetDemand() == 0 && !slices.ContainsFunc(r.loads, func(m measure) bool { return !isZeroOrNo(cmp.Or(s.row.Cell(m.amount.index), "0")) })
	})
	isTyped := func(s *line) bool { return saysDepot(l.cell(s.row, roleType).text) }
	found := among(lines, func(s *line) bool {
		mark := l.cell(s.row, roleIsDepot)
		return saysDepot(mark.text) || mark.says(true) || s.GetDemand() == 0 && isTyped(s)
	})
	if len(found) == 0 {
		// A "Home Depot" that orders something is a customer.
		found = among(idle, func(s *line) bool {
			return saysDepot(s.written) || saysDepot(s.label) || r.depotNamed(s.written) != nil
		})
	}
	if len(found) > 0 || r.hasOtherDepots() {
		return found
	}
	if typed := among(lines, func(s *line) bool { return table.Key(l.cell(s.row, roleType).text) == "depot" }); len(typed) > 0 {
		return typed
	}
	if likely := r.likelyDepot(lines, idle); likely != nil {
		r.Notef("%s was taken for the depot.", l.Place(likely.row.Number))
		return []*line{likely}
	}
	r.askForDepot(slices.Concat(idle, among(lines[:min(1, len(lines))], func(s *line) bool { return saysDepot(s.written + " " + s.label) })))
	return nil
}

func (r *Reader) hasOtherDepots() bool {
	return r.depots != nil || r.DepotAt != nil || r.orders.has(roleDepotLat) || r.fleet.isPlaced()
}

// likelyDepot returns the one row without an order, if it has a name like a depot's or leads
// the list as benchmarks have it. Otherwise it returns nil.
func (r *Reader) likelyDepot(lines, idle []*line) *line {
	isZero := func(number string) bool { return isNumber(number) && isZeroOrNo(number) }
	isNumberZero := func(s *line) bool {
		return isZero(strings.TrimLeftFunc(s.written, func(c rune) bool { return !unicode.IsDigit(c) }))
	}
	if len(lines) > 0 && isNumberZero(lines[0]) && saysDepot(lines[0].label) {
		return lines[0]
	}
	if r.demand.amount == nil {
		return nil
	}
	named := among(idle, func(s *line) bool {
		return hasWord(s.written+" "+s.label+" "+r.orders.cell(s.row, roleType).text, func(word string) bool { return slices.Contains(likelyDepots, word) })
	})
	if len(idle) != 1 || len(named) == 0 && idle[0] != lines[0] {
		return nil
	}
	// Among so many, a customer without an order is seldom the first by chance.
	const many = 10
	takesNoTime := func(s *line) bool { return isZero(cmp.Or(r.orders.cell(s.row, roleService).text, "0")) }
	if len(named) == 1 || isNumberZero(idle[0]) || len(lines) >= many && isZero(idle[0].row.Cell(r.demand.amount.index)) ||
		len(lines) > 2 && takesNoTime(lines[0]) && !slices.ContainsFunc(lines[1:], takesNoTime) {
		return idle[0]
	}
	return nil
}

func (r *Reader) askForDepot(candidates []*line) {
	form := "LAT,LON"
	if r.orders.has(roleX) {
		form = "X,Y"
	}
	elsewhere := source.Say("give its place with %s, or list depots in %s", source.DepotAt.As(form), source.DepotFile.As("FILE"))
	switch {
	case len(candidates) > 0 && r.demand.amount != nil:
		r.orders.fail(source.Whole, "no row is marked as the depot: give %s if that is it, or %v", source.Depot.To(candidates[0].written), elsewhere)
	case r.maybeDepots != "":
		r.orders.fail(source.Whole, "no row is the depot: give %s if that sheet lists depots, or %v", source.Table.To(string(Depots)+"="+r.maybeDepots), elsewhere)
	default:
		r.orders.fail(source.Whole, "no row is the depot: %v, or add a row named Depot", elsewhere)
	}
}
