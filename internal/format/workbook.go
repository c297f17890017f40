package format

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// part is something that a sheet or a second file adds to the stops.
type part struct {
	// titles holds the keys of the names that its sheet may have.
	titles  []string
	file    *File
	columns schema
	// tooLarge is known from the stops, before a table is read for nothing.
	tooLarge error
	read     func(*table) error
}

// parts takes the titles of any further sheets that list vehicles.
func (r *reader) parts(fleets []string) []part {
	tooLarge := r.checkMatrix(locations(r.Instance))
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

// readSideFiles reads the files that the options name.
func (r *reader) readSideFiles() error {
	for _, p := range r.parts(nil) {
		if p.file == nil {
			continue
		}
		if p.tooLarge != nil {
			return fmt.Errorf("%s: %w", p.file.Name, p.tooLarge)
		}
		t, err := r.openTable(*p.file, p.columns)
		if err != nil {
			return err
		}
		if err := p.read(t); err != nil {
			return err
		}
	}
	return nil
}

// readWorkbook reads the sheet of stops, and any sheets of vehicles and matrices
// that no file replaces.
func (r *reader) readWorkbook(file File) error {
	book, err := r.openWorkbook(file)
	if err != nil {
		return err
	}
	stops, fleets, err := r.findSheets(book)
	if err != nil {
		return err
	}
	t, hidden, err := book.sheet(stops, r.maxStopRows())
	if err != nil {
		return err
	}
	if len(t.rows) > r.maxStopRows() {
		return t.wrap(whole, r.checkCustomers(len(t.rows)))
	}
	if hidden > 0 {
		r.notef("%s: the plan includes %s that a filter hides.", t.name, Count(hidden, "row"))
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
			return fmt.Errorf("%s: %w", file.Name, p.tooLarge)
		case len(titles) > 1:
			return fmt.Errorf("%s: the sheets %s seem to hold the same thing; keep one", file.Name, someOf(titles))
		}
		if t, _, err = book.sheet(titles[0], math.MaxInt); err != nil {
			return err
		}
		if err := p.read(t); err != nil {
			return err
		}
		unused = slices.DeleteFunc(unused, func(title string) bool { return title == titles[0] })
	}
	if len(unused) > 0 {
		r.notef("%s: ignored %s: %s.", file.Name, Count(len(unused), "sheet"), someOf(unused))
	}
	return nil
}

func (p part) isTitled(title string) bool {
	key, _ := headerKey(title)
	return slices.Contains(p.titles, key)
}

// findSheets tells from their headers which sheet lists the stops, and gives the
// keys of the titles of any that list vehicles.
func (r *reader) findSheets(book *workbook) (stops string, fleets []string, _ error) {
	var candidates []string
	titles := book.visibleSheets()
	for _, title := range titles {
		top, _, err := book.sheet(title, headerRows)
		if err != nil {
			return "", nil, err
		}
		if r.stopColumns().finds(top, "demand") {
			if r.Sheet == "" || strings.EqualFold(r.Sheet, title) {
				candidates = append(candidates, title)
			}
		} else if fleetSchema.finds(top, "capacity") {
			key, _ := headerKey(title)
			fleets = append(fleets, key)
		}
	}
	switch {
	case len(candidates) == 1:
		return candidates[0], fleets, nil
	case len(candidates) > 1:
		return "", nil, fmt.Errorf("%s: the sheets %s all list stops; choose one with --sheet", book.name, someOf(candidates))
	}
	// Reading the likeliest sheet says best what it lacks.
	for _, title := range titles {
		if r.Sheet == "" || strings.EqualFold(r.Sheet, title) {
			return title, fleets, nil
		}
	}
	return "", nil, fmt.Errorf("%s: it has no sheet %s, only %s", book.name, quote(r.Sheet), someOf(titles))
}
