package sheet

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// templateSheets show every rule that a workbook can state, on a small day.
var templateSheets = []struct {
	title string
	rows  [][]any
}{
	{"Orders", [][]any{
		{
			"Order no", "Customer", "Address", "Latitude", "Longitude", "Pallets", "Weight (kg)", "Window", "Service (min)", "Unloading (min/pallet)",
			"Release time", "Needs", "Max visits", "Min delivery", "Penalty per pallet", "Phone", "Notes",
		},
		{"A-101", "Brook Farm", "1 Brook Lane", 52.155, 5.39, 14, 9800, "07:00-12:00", 10, 2, nil, "crane", nil, nil, nil, "555 0101", "Gate at the back"},
		{"A-102", "Brook Farm", "1 Brook Lane", 52.155, 5.39, 2, 600, "07:00-12:00", 10, 2, "08:00", nil, nil, nil, nil, "555 0101"},
		{"A-103", "Hill Stores", "20 Hill Road", 52.225, 5.17, 5, 2500, "08:00-10:00, 13:00-16:00", 15, 2, nil, nil, 1, nil, nil, "555 0102"},
		{"A-104", "Quay Works", "3 The Quay", 52.01, 4.71, 9, 4500, nil, 10, 2, nil, nil, nil, 2, 80, "555 0103", "Ring first"},
	}},
	{"Fleet", [][]any{
		{
			"Type", "Count", "Capacity (pallets)", "Payload (kg)", "Has", "Speed (km/h)", "Shift start", "Shift end", "Max trips", "Break from", "Break to",
			"Break (min)", "Fixed cost", "Cost per km", "Cost per hour", "Max km", "Max stops", "Depot", "End depot", "Open route",
		},
		{"truck", 1, 12, 9000, "crane", 50, "06:00", "17:00", 3, "11:30", "13:30", 30, 90, 1.1, 30, nil, nil, "Yard", nil, "no"},
		{"van", 2, 4, 1400, nil, 60, "07:00", "17:00", 4, "11:30", "13:30", 30, 40, 0.5, 26, 400, 20, "Yard", nil, "no"},
	}},
	{"Depots", [][]any{
		{"Name", "Latitude", "Longitude", "Open", "Close", "Loading (min)", "Loading (min/pallet)"},
		{"Yard", 52.114, 5.057, "06:00", "18:00", 10, 1},
	}},
}

// Template returns a workbook to fill in, which is read as it stands with no options.
func Template() ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	errs := []error{err, book.SetSheetName(book.GetSheetName(0), templateSheets[0].title)}
	for _, sheet := range templateSheets {
		_, err := book.NewSheet(sheet.title)
		errs = append(errs, err, book.SetRowStyle(sheet.title, 1, 1, bold),
			book.SetPanes(sheet.title, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
		for i, row := range sheet.rows {
			errs = append(errs, book.SetSheetRow(sheet.title, "A"+strconv.Itoa(i+1), &row))
		}
		for i := range sheet.rows[0] {
			name, err := excelize.ColumnNumberToName(i + 1)
			errs = append(errs, err, book.SetColWidth(sheet.title, name, name, columnWidth(sheet.rows, i)))
		}
	}
	content, err := book.WriteToBuffer()
	if err := errors.Join(append(errs, err)...); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func columnWidth(rows [][]any, column int) float64 {
	const margin = 3
	widest := 0
	for _, row := range rows {
		if column < len(row) {
			widest = max(widest, len(fmt.Sprint(row[column])))
		}
	}
	return float64(widest + margin)
}
