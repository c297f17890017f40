package render

import (
	"cmp"
	"io"
	"strconv"
	"strings"

	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/text"
	"github.com/splitroute/splitroute/internal/roster"
)

// The widths of columns, in characters.
const (
	hidden      = 0
	narrowWidth = 6.5
	numberWidth = 9.5
	labelWidth  = 15
	nameWidth   = 24
	proseWidth  = 70
)

// writeWorkbook writes a summary, the orders left, and a sheet for each vehicle.
func writeWorkbook(w io.Writer, v *view) error {
	b := newBook(w)
	v.addSummary(b)
	v.addShortfalls(b)
	columns := v.stepColumns()
	for _, vehicle := range v.Vehicles {
		v.addVehicle(b, columns, vehicle)
	}
	return b.close()
}

// sheetColumn is a field, with its value in the row of a T.
type sheetColumn[T any] struct {
	field
	value func(T) any
}

func fieldsOf[T any](columns []sheetColumn[T]) (fields []field) {
	for _, c := range columns {
		fields = append(fields, c.field)
	}
	return fields
}

func valuesOf[T any](columns []sheetColumn[T], item T) (values []any) {
	for _, c := range columns {
		values = append(values, c.value(item))
	}
	return values
}

func (v *view) addSummary(b *book) {
	type vehicle = *roster.Vehicle
	columns := []sheetColumn[vehicle]{
		{field{"Vehicle", nameWidth, true}, func(c vehicle) any { return c.Title() }},
		{field{"Cost", numberWidth, false}, func(c vehicle) any { return rounded(c.Cost()) }},
		{field{"Trips", narrowWidth, false}, func(c vehicle) any { return len(c.Trips) }},
		{field{"Stops", narrowWidth, false}, func(c vehicle) any { return c.Stops() }},
		{field{"Delivered", numberWidth, false}, func(c vehicle) any { return withoutNoise(c.Delivered()) }},
		{field{cmp.Or(v.unit, "Distance"), numberWidth, false}, func(c vehicle) any { return rounded(c.Distance()) }},
	}
	if v.timed {
		columns = append(columns,
			sheetColumn[vehicle]{field{"Start", numberWidth, false}, func(c vehicle) any { return v.timeCell(c.Start()) }},
			sheetColumn[vehicle]{field{"End", numberWidth, false}, func(c vehicle) any { return v.timeCell(c.End()) }})
	}
	p := b.newPage(plan.SummarySheet, fieldsOf(columns))
	p.line(look{}, cmp.Or(v.Instance.GetName(), "Delivery plan"))
	p.line(look{font: bold}, "Cost", rounded(v.Solution.GetCost()))
	for _, part := range v.costs() {
		p.line(look{}, "  "+part.kind, rounded(part.amount))
	}
	p.line(look{}, "Shared orders", v.SharedOrders())
	p.line(look{}, "Orders left or short", len(v.Solution.GetUnserved()))
	p.header()
	for _, each := range v.Vehicles {
		p.record(look{}, valuesOf(columns, each)...)
	}
	p.line(look{})
	for _, note := range v.result.GetNotes() {
		p.line(look{}, note)
	}
	p.add()
}

func (v *view) addShortfalls(b *book) {
	p := b.newPage(plan.UnservedSheet, []field{
		{"Order", labelWidth, true}, {"Name", nameWidth, true}, {"Missing", numberWidth, false}, {"Ordered", numberWidth, false},
		{"Reason", proseWidth, true}, {"Certainty", labelWidth, true}, {"Phone", labelWidth, true},
	})
	if len(v.Solution.GetUnserved()) == 0 {
		p.line(look{}, "Every order is delivered in full.")
	}
	p.header()
	for _, short := range v.Solution.GetUnserved() {
		order := v.Order(short.GetCustomerId())
		p.record(look{}, short.GetCustomerId(), nameBeside(order), short.GetQuantity(), order.GetDemand(), short.GetExplanation(), certainty(short), contactOf(order).Phone)
	}
	p.add()
}

// addVehicle writes the sheet that package plan reads back.
func (v *view) addVehicle(b *book, columns []sheetColumn[tripStep], vehicle *roster.Vehicle) {
	p := b.newPage(vehicle.Name(), fieldsOf(columns))
	p.line(look{}, strings.Join(v.dayFacts(vehicle), ", "))
	var number any
	if vehicle.Number != 0 {
		number = vehicle.Number
	}
	// The empty cells leave the labels room.
	p.line(look{}, plan.TypeLabel, nil, nil, vehicle.Type.GetId())
	p.line(look{align: "left"}, plan.NumberLabel, nil, nil, number)
	p.header()
	for _, trip := range vehicle.Trips {
		for _, step := range trip.Steps() {
			p.record(look{shaded: step.Activity == roster.Loading}, valuesOf(columns, tripStep{trip, step})...)
		}
	}
	p.add()
}

func (v *view) timeCell(t float64) any {
	if v.Instance.GetClockTimes() {
		return clockTime(t)
	}
	return rounded(t)
}

// rounded returns the number that the other outputs show.
func rounded(value float64) float64 {
	shown, _ := strconv.ParseFloat(text.Rounded(value), 64)
	return shown
}
