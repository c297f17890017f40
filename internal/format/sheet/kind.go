package sheet

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/jsondoc"
	"github.com/splitroute/splitroute/internal/format/roadtable"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
)

// Kind is what a table holds.
type Kind string

// The kinds of table. Their names are what the option [source.Table] takes.
const (
	Orders      Kind = "orders"
	Depots      Kind = "depots"
	Fleet       Kind = "fleet"
	Costs       Kind = "costs"
	TravelTimes Kind = "travel-times"
	Ignored     Kind = "ignore"
)

// Kinds lists the kinds of table.
var Kinds = []Kind{Orders, Depots, Fleet, Costs, TravelTimes, Ignored}

// The keys of the titles that sheets of matrices have.
var (
	costTitles = strings.Fields("costs cost distances distance matrix costmatrix distancematrix entfernungen distancias")
	timeTitles = strings.Fields("traveltimes traveltime times durations timematrix traveltimematrix durationmatrix drivingtimes drivetimes fahrzeiten")
)

// ChosenKind returns the kind that an option gives to a file or a sheet, or "".
func ChosenKind(options source.Options, name string) (kind Kind) {
	for _, choice := range options.Tables {
		if chosen, of, _ := strings.Cut(choice, "="); strings.EqualFold(strings.TrimSpace(of), name) {
			kind = Kind(strings.ToLower(chosen))
		}
	}
	return kind
}

// kindOf tells from its title and its top rows what a table holds. It returns Ignored if it cannot.
func (r *Reader) kindOf(top *table.Table, title string) Kind {
	if chosen := ChosenKind(r.Options, title); slices.Contains(Kinds, chosen) {
		return chosen
	}
	if top.Sheet == "" {
		title = strings.TrimSuffix(path.Base(filepath.ToSlash(title)), path.Ext(title))
	}
	key, _ := table.KeyAndUnit(title)
	called := readHeader(title)
	orders, fleet := r.trial(top, Orders), r.trial(top, Fleet)
	hasAmounts := slices.ContainsFunc(orders.all(roleDemand, roleLoad), func(c *column) bool { return !c.misfit })
	limits := fleet.all(roleCapacity, roleLoadLimit)
	saysCapacity := slices.ContainsFunc(limits, func(c *column) bool { return c.chosen || c.phrase.Has("capacity", "payload", "max") })
	isCalled := func(words ...string) bool { return called.Has(words...) && !called.Has("order", "customer", "visits") }
	switch {
	case slices.Contains(costTitles, key) && !saysCapacity:
		return Costs
	case slices.Contains(timeTitles, key):
		return TravelTimes
	case isCalled("vehicle", "vehicles", "driver") && limits != nil && (saysCapacity || !orders.isPlaced()):
		return Fleet
	case (isCalled("depot") || slices.Contains(likelyDepots, key) && orders.isPlaced()) && !hasAmounts && len(orders.columns) > 0:
		return Depots
	case saysCapacity && (!hasAmounts || !orders.isPlaced() && (fleet.has(roleVehicle) || fleet.has(roleVehicleType)) && !orders.hasCustomers()):
		return Fleet
	case hasAmounts:
		return Orders
	case top.Sheet == "" && looksLikeMatrix(top) && called.Has("time", "duration"):
		return TravelTimes
	case top.Sheet == "" && looksLikeMatrix(top):
		return Costs
	default:
		return Ignored
	}
}

func (l *list) hasCustomers() bool {
	return slices.ContainsFunc(l.columns, func(c *column) bool { return c.phrase.Has("customer", "order", "demand") && !c.phrase.Has("max") })
}

// trial classifies the columns of a table without a trace.
func (r *Reader) trial(t *table.Table, kind Kind) *list {
	trial := NewReader(source.NewBuilder(r.Options))
	l := trial.newList(t, kind)
	l.classify()
	return l
}

// looksLikeMatrix reports whether a table lists arcs, or has numbers and a diagonal of zeros.
func looksLikeMatrix(top *table.Table) bool {
	if listsArcs(top) {
		return true
	}
	for _, skipped := range []int{0, 1} { // A row and a column of labels, or none.
		rows := top.Rows[min(skipped, len(top.Rows)):]
		if len(rows) > 1 && hasZeroDiagonal(rows, skipped) && len(top.Rows[0].Cells) >= len(rows) {
			return true
		}
	}
	return false
}

// KindOf tells what a file holds, so that several can be given in any order. A workbook
// that has orders holds orders.
func KindOf(file source.File, options source.Options) Kind {
	if chosen := ChosenKind(options, file.Name); slices.Contains(Kinds, chosen) {
		return chosen
	}
	if roadtable.IsIn(file) {
		return Costs
	}
	r := NewReader(source.NewBuilder(options))
	if jsondoc.IsObject(file) {
		content, _ := r.Decode(file) // Reading the file names any fault.
		for key := range jsondoc.Keys(content) {
			if key == "customers" || key == "jobs" {
				return Orders
			}
		}
	}
	if !source.IsZip(file.Data) {
		top, err := table.Open(r.Builder, file, anyHeaders{r})
		if err != nil {
			return Ignored
		}
		return r.kindOf(top, file.Name)
	}
	book, err := table.OpenWorkbook(r.Builder, file)
	if err != nil {
		return Ignored
	}
	kinds, _, _ := r.kindsOf(book) // Reading the workbook names any fault.
	if len(kinds) == 1 && kinds[0] == Ignored {
		if top, _, err := book.Sheet(book.VisibleSheets()[0], table.HeaderRows); err == nil {
			top.Sheet = ""
			return r.kindOf(top, file.Name)
		}
	}
	for _, kind := range Kinds {
		if slices.Contains(kinds, kind) {
			return kind
		}
	}
	return Ignored
}

// anyHeaders knows the headers of every kind of table.
type anyHeaders struct{ *Reader }

func (a anyHeaders) Count(cells []string) int {
	return max(a.headers(Orders).Count(cells), a.headers(Fleet).Count(cells), arcSchema.Count(cells))
}

// kindsOf returns the kind and the top rows of each sheet that is not hidden.
func (r *Reader) kindsOf(book *table.Workbook) (kinds []Kind, tops []*table.Table, _ error) {
	// Each column is tried in every role, and against the others of its sheet.
	const mostColumns = 20_000
	columns := 0
	for _, title := range book.VisibleSheets() {
		top, _, err := book.Sheet(title, table.HeaderRows)
		if err != nil {
			return nil, nil, err
		}
		if columns += min(top.Width(), table.WidestHeader); columns > mostColumns {
			return nil, nil, source.Lines(book.Name()).Errorf(source.Whole, "its sheets have more than the limit of %d columns in all; hide those that are not needed", mostColumns)
		}
		kinds, tops = append(kinds, r.kindOf(top, title)), append(tops, top)
	}
	return kinds, tops, nil
}
