// Package sheet reads orders, depots, vehicles and matrices from tables.
package sheet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// part is something that a sheet or a second file adds to the stops.
type part struct {
	// titles holds the keys of the names that its sheet may have.
	titles  []string
	file    *source.File
	columns table.Schema
	// tooLarge is known from the stops, before a table is read for nothing.
	tooLarge error
	read     func(*table.Table) error
}

// parts takes the titles of any further sheets that list vehicles.
func (r *Reader) parts(fleets []string) []part {
	tooLarge := r.CheckMatrix(source.Locations(r.Instance))
	return []part{
		{
			strings.Fields("costs cost distances distance matrix costmatrix distancematrix entfernungen distancias"),
			r.Costs, pairSchema, tooLarge, r.readCosts,
		},
		{
			strings.Fields("traveltimes traveltime times durations timematrix drivingtimes drivetimes fahrzeiten"),
			r.TravelTimes, pairSchema, tooLarge, r.readTravelTimes,
		},
		{
			append(strings.Fields("vehicles vehicle vehicletypes fleet trucks vans fahrzeuge vehicules vehiculos"), fleets...),
			r.Fleet, fleetSchema, nil, r.readFleet,
		},
	}
}

// ReadSideFiles reads the files that the options name.
func (r *Reader) ReadSideFiles() error {
	for _, p := range r.parts(nil) {
		if p.file == nil {
			continue
		}
		if p.tooLarge != nil {
			return source.Say("%s: %v", p.file.Name, p.tooLarge)
		}
		t, err := table.Open(r.Builder, *p.file, p.columns)
		if err != nil {
			return err
		}
		if err := p.read(t); err != nil {
			return err
		}
	}
	return nil
}

// ReadWorkbook reads the sheet of stops, and any sheets of vehicles and matrices
// that no file replaces.
func (r *Reader) ReadWorkbook(file source.File) error {
	book, err := table.OpenWorkbook(r.Builder, file)
	if err != nil {
		return err
	}
	stops, fleets, err := r.findSheets(book)
	if err != nil {
		return err
	}
	t, hidden, err := book.Sheet(stops, table.MaxRows(r.Builder))
	if err != nil {
		return err
	}
	if len(t.Rows) > table.MaxRows(r.Builder) {
		return t.Wrap(source.Whole, r.CheckCustomers(len(t.Rows)))
	}
	if hidden > 0 {
		r.Notef("%s: the plan includes %s that a filter hides.", t.Name(), text.Count(hidden, "row"))
	}
	if err := r.readStops(t); err != nil {
		return err
	}

	unused := slices.DeleteFunc(book.GetSheetList(), func(title string) bool { return title == stops })
	for _, p := range r.parts(fleets) {
		titles := slices.DeleteFunc(slices.Clone(unused), func(title string) bool { return !p.isTitled(title) })
		switch {
		case p.file != nil || len(titles) == 0:
			continue
		case p.tooLarge != nil:
			return source.Say("%s: %v", file.Name, p.tooLarge)
		case len(titles) > 1:
			return fmt.Errorf("%s: the sheets %s seem to hold the same thing; keep one", file.Name, text.SomeOf(titles))
		}
		if t, _, err = book.Sheet(titles[0], math.MaxInt); err != nil {
			return err
		}
		if err := p.read(t); err != nil {
			return err
		}
		unused = slices.DeleteFunc(unused, func(title string) bool { return title == titles[0] })
	}
	if len(unused) > 0 {
		r.Notef("%s: ignored %s: %s.", file.Name, text.Count(len(unused), "sheet"), text.SomeOf(unused))
	}
	return nil
}

func (p part) isTitled(title string) bool {
	key, _ := table.HeaderKey(title)
	return slices.Contains(p.titles, key)
}

// findSheets tells from their headers which sheet lists the stops, and gives the
// keys of the titles of any that list vehicles.
func (r *Reader) findSheets(book *table.Workbook) (stops string, fleets []string, _ error) {
	var candidates []string
	titles := book.VisibleSheets()
	for _, title := range titles {
		top, _, err := book.Sheet(title, table.HeaderRows)
		if err != nil {
			return "", nil, err
		}
		if r.stopColumns().Finds(top, "demand") {
			if r.Sheet == "" || strings.EqualFold(r.Sheet, title) {
				candidates = append(candidates, title)
			}
		} else if fleetSchema.Finds(top, "capacity") {
			key, _ := table.HeaderKey(title)
			fleets = append(fleets, key)
		}
	}
	switch {
	case len(candidates) == 1:
		return candidates[0], fleets, nil
	case len(candidates) > 1:
		return "", nil, source.Say("%s: the sheets %s all list stops; choose one with %s", book.Name(), text.SomeOf(candidates), source.Sheet)
	}
	// Reading the likeliest sheet says best what it lacks.
	for _, title := range titles {
		if r.Sheet == "" || strings.EqualFold(r.Sheet, title) {
			return title, fleets, nil
		}
	}
	return "", nil, fmt.Errorf("%s: it has no sheet %s, only %s", book.Name(), text.Quote(r.Sheet), text.SomeOf(titles))
}

// Reader holds what the sheets of one instance have in common.
type Reader struct {
	*source.Builder
	// amountUnit is the first unit of goods that a header stated.
	amountUnit statedUnit
}
