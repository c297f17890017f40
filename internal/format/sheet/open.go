package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Opens reports whether a text starts like a table of orders.
func Opens(content string) bool { return table.Heads(content, orderWords) }

// OpenCSV takes a CSV file for the orders.
func (r *Reader) OpenCSV(name, content string) (err error) {
	r.tables[Orders], err = table.ParseCSV(r.Builder, name, content, r.headers(Orders), table.MaxRows(r.Builder))
	return err
}

// OpenWorkbook takes a workbook's sheet of orders, and those of its other sheets that no
// file replaces.
func (r *Reader) OpenWorkbook(book *table.Workbook) error {
	kinds, tops, err := r.kindsOf(book)
	if err != nil {
		return err
	}
	orders, err := r.chooseOrders(book, kinds, tops)
	if err != nil {
		return err
	}
	unused := slices.DeleteFunc(book.Sheets(), func(title string) bool { return slices.Contains(book.VisibleSheets(), title) })
	for i, top := range tops {
		switch kind := kinds[i]; {
		case i == orders:
			err = r.openSheet(book, top.Sheet, Orders)
		case kind == Ignored || kind == Orders || r.file(kind) != nil:
			r.passOver(top, kind)
			unused = append(unused, top.Sheet)
		case r.tables[kind] != nil:
			r.Fail(source.Lines(book.Name()).Errorf(source.Whole, "the sheets %s seem to hold the same thing; give %s for one",
				text.SomeOf([]string{r.tables[kind].Sheet, top.Sheet}), source.Table.To(string(Ignored)+"="+top.Sheet)))
		default:
			err = r.openSheet(book, top.Sheet, kind)
		}
		if err != nil {
			return err
		}
	}
	if len(unused) > 0 {
		r.Notef("%s: ignored %s: %s.", book.Name(), text.Count(len(unused), "sheet"), text.SomeOf(unused))
	}
	return nil
}

// chooseOrders returns the index of the sheet of orders.
func (r *Reader) chooseOrders(book *table.Workbook, kinds []Kind, tops []*table.Table) (int, error) {
	titles, at := book.VisibleSheets(), source.Lines(book.Name())
	if r.Sheet != "" {
		if i := slices.IndexFunc(titles, func(title string) bool { return strings.EqualFold(title, r.Sheet) }); i >= 0 {
			return i, nil
		}
		return 0, at.Errorf(source.Whole, "it has no sheet %s, only %s", text.Quote(r.Sheet), text.SomeOf(titles))
	}
	var candidates []string
	likeliest, most := 0, -1
	for i, top := range tops {
		if ChosenKind(r.Options, top.Sheet) == Orders {
			return i, nil
		}
		// Without a sheet of orders, reading the likeliest says best what it lacks.
		if _, known := top.FindHeader(r.headers(Orders)); kinds[i] == Ignored && known > most {
			likeliest, most = i, known
		} else if kinds[i] == Orders {
			candidates = append(candidates, top.Sheet)
		}
	}
	if len(candidates) > 1 {
		r.Fail(at.Errorf(source.Whole, "the sheets %s all list stops; choose one with %s", text.SomeOf(candidates), source.Sheet.To(candidates[0])))
	}
	if len(candidates) > 0 {
		return slices.Index(kinds, Orders), nil
	}
	return likeliest, nil
}

func (r *Reader) openSheet(book *table.Workbook, title string, kind Kind) error {
	most := table.MaxRows(r.Builder)
	if kind == Costs || kind == TravelTimes {
		most = math.MaxInt
	}
	t, hidden, err := book.Sheet(title, most)
	switch {
	case err != nil:
		return err
	case len(t.Rows) > most:
		return t.Wrap(source.Whole, r.CheckCustomers(len(t.Rows)))
	case hidden > 0 && most < math.MaxInt:
		r.Notef("%s: the plan includes %s that a filter hides.", t.Name(), text.Count(hidden, "row"))
	}
	r.tables[kind] = t
	return nil
}

// passOver records a sheet that is not read, and asks about one that seems to hold rules.
func (r *Reader) passOver(top *table.Table, kind Kind) {
	r.passed = append(r.passed, Preview{Origin: top.Origin, Kind: Ignored})
	if kind != Ignored || ChosenKind(r.Options, top.Sheet) != "" {
		return
	}
	orders, fleet := r.trial(top, Orders), r.trial(top, Fleet)
	if orders.isPlaced() {
		r.maybeDepots = top.Sheet
	}
	rules := slices.Concat(
		orders.all(roleStart, roleEnd, roleWindow, roleService, roleSkills, roleAllowed, roleMaxVisits),
		fleet.all(append([]table.Role{roleMaxDuration, roleMaxTrips}, breakRoles...)...))
	if rules = where(rules, func(c *column) bool { return !c.misfit && len(c.values) > 0 }); len(rules) > 0 && max(len(orders.columns), len(fleet.columns)) > 1 {
		r.Fail(top.Errorf(source.Whole, "its column %s looks like a rule that a plan could break; move it to the orders or the fleet, or give %s to plan without the sheet",
			text.Quote(rules[0].header), source.Table.To(string(Ignored)+"="+top.Sheet)))
	} else if i := slices.IndexFunc(top.Rows, isSetting); i >= 0 {
		first, _ := top.Rows[i].Span()
		r.Fail(top.Errorf(top.Rows[i].Number, "%s looks like a rule that a plan could break; make it a column of the orders or the fleet, or give %s to plan without the sheet",
			text.Quote(top.Rows[i].Cells[first]), source.Table.To(string(Ignored)+"="+top.Sheet)))
	}
}

// isSetting reports whether a row has the name of a rule, and beside it a number or a time.
func isSetting(row table.Row) bool {
	const withUnit = 3
	first, _ := row.Span()
	if value := row.Cell(first + 1); row.Filled() > withUnit || value == "" || !isSpan(value) && !isTimes(value) || saysNoLimit(value) {
		return false
	}
	p := readHeader(row.Cells[first])
	return p.Has("max", "minimum", "shift", "break", "service", "unloading", "loading", "window") && !p.Has(idleWords...)
}

// file returns the file that an option gives for a kind of table, or nil.
func (r *Reader) file(kind Kind) *source.File {
	return map[Kind]*source.File{Depots: r.DepotFile, Fleet: r.Fleet, Costs: r.Costs, TravelTimes: r.TravelTimes}[kind]
}

// open returns the table of a kind, from its file or else from the workbook. It returns nil
// if there is none, or it is at fault.
func (r *Reader) open(kind Kind) *table.Table {
	if file := r.file(kind); file != nil {
		r.Fail(r.openFile(*file, kind))
	}
	return r.tables[kind]
}

func (r *Reader) openFile(file source.File, kind Kind) error {
	if source.IsZip(file.Data) {
		book, err := table.OpenWorkbook(r.Builder, file)
		if err != nil {
			return err
		}
		kinds, tops, err := r.kindsOf(book)
		if err != nil {
			return err
		}
		return r.openSheet(book, tops[max(0, slices.Index(kinds, kind))].Sheet, kind)
	}
	content, err := r.Decode(file)
	if err != nil {
		return err
	}
	if vocabularies[kind] == nil {
		r.tables[kind], err = table.ParseTop(r.Builder, file.Name, content, arcSchema)
	} else {
		r.tables[kind], err = table.ParseCSV(r.Builder, file.Name, content, r.headers(kind), table.MaxRows(r.Builder))
	}
	return err
}
