package plan

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// The words by which a workbook of drivers' sheets is read back.
const (
	// SummarySheet and UnservedSheet are the titles of the sheets that are no vehicle's.
	SummarySheet  = "Summary"
	UnservedSheet = "Not delivered"
	// TypeLabel and NumberLabel start the rows that say whose sheet it is.
	TypeLabel   = "Vehicle type"
	NumberLabel = "Vehicle number"
	// ExactStart heads the column of the trips' starts with all their digits.
	ExactStart = "Exact start"
)

var vehicleSchema = table.Schema{
	table.Column("route", "trip"),
	table.Column("stop", "stop"),
	table.Column("customer", "order"),
	table.Column("quantity", "quantity"),
	table.Column("start", "start"),
	table.Column("exact-start", "exactstart"),
}

// IsRoster reports whether a workbook has the sheets that every one of drivers' sheets has.
func IsRoster(book *table.Workbook) bool {
	return slices.Contains(book.Sheets(), SummarySheet) && slices.Contains(book.Sheets(), UnservedSheet)
}

// readWorkbook reads a sheet for each vehicle, or else a first sheet that is laid
// out as the CSV file is.
func readWorkbook(b *source.Builder, file source.File, plan *Plan) error {
	book, err := table.OpenWorkbook(b, file)
	if err != nil {
		return err
	}
	isRoster := IsRoster(book)
	trips := newTrips(b)
	var others []*table.Table
	for _, title := range book.VisibleSheets() {
		t, _, err := book.Sheet(title, math.MaxInt)
		switch {
		case err != nil:
			return err
		case title != SummarySheet && title != UnservedSheet && isVehicleSheet(t):
			isRoster = true
			if err := trips.readVehicle(t, plan); err != nil {
				return err
			}
		default:
			others = append(others, t)
		}
	}
	if !isRoster {
		return readTable(b, others[0], plan)
	}
	for _, t := range others {
		if t.Sheet != SummarySheet && t.Sheet != UnservedSheet && len(t.Rows) > 0 {
			b.Notef("%s was ignored: it lacks the rows %q and %q.", t.Name(), TypeLabel, NumberLabel)
		}
	}
	return nil
}

func isVehicleSheet(t *table.Table) bool {
	_, kindRow := labelled(t, TypeLabel)
	_, numberRow := labelled(t, NumberLabel)
	return kindRow != source.Whole && numberRow != source.Whole
}

// labelled returns the value beside a label that starts one of the top rows, and
// that row's number.
func labelled(t *table.Table, label string) (value string, number int) {
	for _, row := range t.Rows[:min(len(t.Rows), table.HeaderRows)] {
		if first, end := row.Span(); row.Filled() <= 2 && strings.EqualFold(row.Cell(first), label) {
			return strings.Join(row.Cells[first+1:end], ""), row.Number
		}
	}
	return "", source.Whole
}

// readVehicle reads a vehicle's sheet. A row with an order is a visit, and a trip's
// first row gives its start if it is none.
func (t *trips) readVehicle(sheet *table.Table, plan *Plan) error {
	kind, _ := labelled(sheet, TypeLabel)
	number := 0
	if written, row := labelled(sheet, NumberLabel); written != "" {
		var err error
		if number, err = text.ParseCount(written); err != nil {
			return sheet.Wrap(row, fmt.Errorf("the vehicle number: %w", err))
		}
	}
	s, err := vehicleSchema.Apply(sheet)
	if err != nil {
		return err
	}
	if !s.Has("route") || !s.Has("customer") || !s.Has("quantity") {
		return sheet.Errorf(source.Whole, "a vehicle's sheet needs the columns Trip, Order and Quantity")
	}
	sheet.LearnDecimal(s.Body, s.IsOneOf("quantity"))
	for _, body := range s.Body {
		c := s.Record(body)
		isVisit := c.Text("customer") != ""
		if !isVisit && c.IsBlank("route") {
			continue // A remark, or a total.
		}
		key := tripKey{name: c.Text("route")}
		isFirst := t.gathered[key] == nil
		trip := t.named(c, key)
		trip.VehicleType, trip.Vehicle = t.typeIDs.id(kind), int32(number)
		switch {
		case isVisit:
			t.addVisit(c, trip)
		case !c.IsBlank("quantity"):
			c.Fail("customer", errors.New("it is empty"))
		case isFirst:
			t.addStart(c, trip)
		}
		if c.Err != nil {
			return c.Err
		}
	}
	for _, trip := range t.gathered {
		if !slices.IsSortedFunc(trip.Visits, trip.byStop) {
			t.Notef("%s: the visits were taken in the order of the column Stop, which is not that of the rows.", sheet.Name())
			break
		}
	}
	t.moveTo(plan)
	return nil
}
