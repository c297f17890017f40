package sheet_test

import (
	"archive/zip"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/sheet"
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

// edited returns a workbook with one of its parts changed.
func edited(t testing.TB, book, part string, edit func(string) string) string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	content, err := fs.ReadFile(archive, part)
	if err != nil {
		t.Fatal(err)
	}
	var changed strings.Builder
	out := zip.NewWriter(&changed) // Writing to memory cannot fail.
	for _, entry := range archive.File {
		if entry.Name != part {
			_ = out.Copy(entry)
		}
	}
	entry, _ := out.Create(part)
	_, _ = io.WriteString(entry, edit(string(content)))
	_ = out.Close()
	return changed.String()
}

const firstSheet = "xl/worksheets/sheet1.xml"

func TestABrokenWorkbookIsNeverASmallerInstance(t *testing.T) {
	book, options := workbookOf(t, stopsSheet), filetest.Options(t, filetest.SampleOptions)
	for name, edit := range map[string]func(string) string{
		"cut off":        func(xml string) string { return strings.Split(xml, `<row r="6"`)[0] },
		"a bare &":       func(xml string) string { return strings.Replace(xml, `<row r="6"`, `& <row r="6"`, 1) },
		"a lost tag":     func(xml string) string { return strings.Replace(xml, `</row><row r="4"`, `<row r="4"`, 1) },
		"a missing text": func(xml string) string { return strings.Replace(xml, `t="s"><v>7<`, `t="s"><v>700<`, 1) },
	} {
		t.Run(name, func(t *testing.T) {
			filetest.WantRefusal(t, edited(t, book, firstSheet, edit), options, "the sheet is damaged")
		})
	}
	filetest.WantRefusal(t, book[:len(book)/2], options, "damaged or cut off")
}

func TestNamespacePrefixesChangeNothing(t *testing.T) {
	prefixed := func(xml string) string {
		return strings.Replace(regexp.MustCompile(`<(/?)(\w)`).ReplaceAllString(xml, "<${1}s:$2"), "xmlns=", "xmlns:s=", 1)
	}
	options := filetest.Options(t, filetest.SampleOptions)
	filetest.WantInstance(t, filetest.MustRead(t, edited(t, workbookOf(t, stopsSheet), firstSheet, prefixed), options), filetest.CSVInstance)
	uncomputed := workbookOf(t, testSheet{"S", [][]any{{"id", "x", "y", "qty"}, {"depot", 0, 0}, {"a", 1, 1, formula("2+2")}}})
	filetest.WantRefusal(t, edited(t, uncomputed, firstSheet, prefixed), options, "its formula has no stored result")
}

func TestAWorkbookThatUnpacksToAGreatDealIsRefused(t *testing.T) {
	add := func(before, more string) func(string) string {
		return func(xml string) string { return strings.Replace(xml, before, more+before, 1) }
	}
	book := workbookOf(t, stopsSheet)
	for want, large := range map[string]string{
		"for a file of its size": edited(t, book, "xl/styles.xml", add("</cellXfs>", strings.Repeat("<xf/>", 1<<20))),
		"more styles":            edited(t, book, "xl/styles.xml", add("</cellXfs>", strings.Repeat("<xf/>", 140_000))),
		"far to the right":       edited(t, book, firstSheet, add("</sheetData>", strings.Repeat(`<row><c r="XFD9"><v>1</v></c></row>`, 100))),
		"too long":               edited(t, book, firstSheet, add("</sheetData>", "<row "+strings.Repeat(" ", 1<<20+1<<14)+"/>")),
	} {
		filetest.WantRefusal(t, large, format.Options{}, want)
	}
}

func TestHowACellIsShownSaysWhatItIs(t *testing.T) {
	book := workbookOf(t,
		testSheet{"S", [][]any{{"id", "x", "y", "load", "by"}, {"depot", 0, 0}, {"a", 1, 1, shown{2, `0.0 "t"`}, shown{9.5 / 24, `h\.mm`}}}},
		testSheet{"Vans", [][]any{{"Payload (kg)"}, {3000}}})
	sample{has: has("demand:2,window:{end:570}", "capacity:3}")}.check(t, filetest.MustRead(t, book, filetest.Options(t, "speed=60")))
}

func TestASheetOfRulesIsNotPassedOver(t *testing.T) {
	book := workbookOf(t, stopsSheet, testSheet{"Rota", [][]any{{"Who", "Shift start", "Break"}, {"Anna", "06:00", "12:00-12:30"}}})
	filetest.WantRefusal(t, book, filetest.Options(t, filetest.SampleOptions), "--table ignore=Rota")
	filetest.MustRead(t, book, filetest.Options(t, filetest.SampleOptions+" table=ignore=Rota"))
}

func TestTheTemplateNeedsNoOptions(t *testing.T) {
	template, err := sheet.Template()
	if err != nil {
		t.Fatal(err)
	}
	seen := format.Inspect([]format.File{{Name: "template", Data: template}}, format.Options{})
	if seen.Questions != nil || len(seen.Tables) != 3 {
		t.Fatal(seen.Questions, seen.Tables)
	}
	for _, preview := range seen.Tables {
		for _, column := range preview.Columns {
			if column.Role == "ignore" {
				t.Errorf("%q has no role", column.Header)
			}
		}
	}
	sample{has: has(
		"site:Brook Farm", "releaseTime:480", "serviceTimePerAmount:2", "loads:{kg:9800}", "skills:[crane]", "unservedPenalty:80",
		"maxTrips:3,shift:{start:360,end:1020},breaks:[{window:{start:690,end:780},duration:30}],loadLimits:{kg:9000}",
		"costPerDistance:1.1,costPerTime:0.5", "maxDistance:400,maxStops:20", "loadingTime:10,loadingTimePerAmount:1",
	)}.check(t, seen.Source)
}

func TestAFormulaNeedsItsResult(t *testing.T) {
	rows := [][]any{{"name", "x", "y", "qty", "note"}, {"depot", 0, 0, 0, formula("1+1")}, {"a", 1, 1, 4}}
	filetest.MustRead(t, workbookOf(t, testSheet{"Stops", rows}), filetest.Options(t, "capacity=9"))
	rows[2][3] = formula("2+2")
	filetest.WantRefusal(t, workbookOf(t, testSheet{"Stops", rows}), filetest.Options(t, "capacity=9"), `row 4: column "qty": its formula has no stored result`)
}

func TestASheetOfSettingsIsNotPassedOver(t *testing.T) {
	orders := testSheet{"Today", [][]any{{"name", "x", "y", "qty"}, {"a", 1, 1, 4}}}
	yard := testSheet{"Yard", [][]any{{"name", "x", "y"}, {"Mill", 0, 0}}}
	options := filetest.Options(t, "capacity=9")
	filetest.MustRead(t, workbookOf(t, orders, yard, testSheet{"Settings", [][]any{{"Week", 8}}}), options)
	filetest.WantRefusal(t, workbookOf(t, orders, yard, testSheet{"Settings", [][]any{{"Max driving hours", 8}}}), options, `"Max driving hours" looks like a rule`)
}
