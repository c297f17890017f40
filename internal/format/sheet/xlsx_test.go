package sheet_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
)

// shown is a number with the format that it is shown in.
type shown struct {
	value  float64
	format string
}

// formula is written without a result.
type formula string

// mergedUp stands for a cell that is merged with the one above.
const mergedUp = "^"

type testSheet struct {
	title string
	rows  [][]any
}

func workbookOf(t testing.TB, sheets ...testSheet) string {
	t.Helper()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	check(book.SetSheetName("Sheet1", sheets[0].title))
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet.title)
		check(err)
		for i, row := range sheet.rows {
			for j, value := range row {
				cell := fmt.Sprintf("%c%d", 'B'+j, 2+i)
				if value == mergedUp {
					check(book.MergeCell(sheet.title, fmt.Sprintf("%c%d", 'B'+j, 1+i), cell))
					continue
				}
				if text, ok := value.(formula); ok {
					check(book.SetCellFormula(sheet.title, cell, string(text)))
					continue
				}
				if number, ok := value.(shown); ok {
					style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &number.format})
					check(err)
					check(book.SetCellStyle(sheet.title, cell, cell, style))
					value = number.value
				}
				check(book.SetCellValue(sheet.title, cell, value))
			}
		}
	}
	content, err := book.WriteToBuffer()
	check(err)
	return content.String()
}

var (
	stopsSheet = testSheet{"Monday", [][]any{
		{"Name", "Lat", "Lon", "Demand", "From", "To", "Service"},
		{"Depot", shown{52.1, "0"}, 5.057, nil, shown{5.5 / 24, "hh:mm"}, shown{46377 + 17./24, "yyyy-mm-dd hh:mm"}},
		{"Café Noël", 52.229, -5.5, shown{1250.5, `#,##0 "kg"`}, shown{9. / 24, "h AM/PM"}, "13:30", shown{10. / 1440, "mm:ss"}},
		{},
		{"Smith, Jones", "51,9", 5.25, 20.000000000000004, nil, shown{0.5, "[h]:mm"}, 7.5},
	}}
	fleetSheet = testSheet{"Sheet2", [][]any{{"Type", "Capacity", "Open route"}, {"van", 1.125, true}}}
)

func TestWorkbookKeepsDigitsAndReadsTimes(t *testing.T) {
	filetest.WantInstance(t, filetest.MustRead(t, workbookOf(t, stopsSheet), filetest.Options(t, filetest.SampleOptions)), filetest.CSVInstance)
}

func TestWorkbookSheets(t *testing.T) {
	source := filetest.MustRead(t, workbookOf(t,
		testSheet{"Read me", [][]any{{"Ask Anna"}}},
		fleetSheet,
		testSheet{"Orders", [][]any{{"id", "demand"}, {"depot"}, {shown{7, "000"}, 1}}},
		testSheet{"Distances (km)", [][]any{{nil, "depot", "007"}, {"depot", 0, 1.234}, {"007", 3, 0}}},
	), format.Options{})
	filetest.WantInstance(t, source, `{"depots": [{"id": "depot"}], "customers": [{"id": "007", "demand": 1}],
		"vehicleTypes": [{"id": "van", "capacity": 1.125, "openRoute": true}], "costs": {"values": [0, 1.234, 3, 0]}}`)
	filetest.WantNote(t, source, `ignored 1 sheet: "Read me"`)
	if got, want := source.Locate("customers[0].demand"), `f, sheet "Orders", row 4`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}

	week := workbookOf(t, stopsSheet, testSheet{"Tuesday", stopsSheet.rows[:3]})
	_, err := format.Read(filetest.File(week), filetest.Options(t, filetest.SampleOptions))
	filetest.WantError(t, err, `the sheets "Monday", "Tuesday" all list stops; choose one with --sheet`)
	if got := filetest.MustRead(t, week, filetest.Options(t, filetest.SampleOptions+" sheet=tuesday")).Instance.GetCustomers(); len(got) != 1 {
		t.Errorf("got %v", got)
	}
}

func TestWorkbookFaults(t *testing.T) {
	for want, demand := range map[string]any{
		`row 3: column "demand": "1.250" may mean 1250`: "1.250",
		`"2026-05-01" is not a number`:                  shown{46143, "d-mmm"}, // What Excel makes of 1.5 in some countries.
	} {
		_, err := format.Read(filetest.File(workbookOf(t, testSheet{"S", [][]any{{"id", "demand"}, {"a", demand}}})), format.Options{})
		filetest.WantError(t, err, want)
	}
	merged := workbookOf(t, testSheet{"S", [][]any{{"id", "demand", "due"}, {"a", 1, "09:00"}, {"b", 1, mergedUp}}})
	_, err := format.Read(filetest.File(merged), format.Options{})
	filetest.WantError(t, err, `row 3: column "due": it is merged`)

	large := workbookOf(t, testSheet{"S", slices.Repeat(stopsSheet.rows[:1], 200)})
	_, err = format.Read(filetest.File(large), format.Options{Limits: &pb.Limits{MaxMessageBytes: 2 * int64(len(large))}})
	filetest.WantError(t, err, "limit")
}
