package table

import (
	"bytes"
	"encoding/xml"
	"path"
	"regexp"
	"strconv"

	"github.com/xuri/excelize/v2"
)

// The library tells which cells are text, formulas or merged only by building a
// whole sheet in memory, empty cells included. These functions read the sheet's XML
// instead.

// markup returns the XML of a sheet, or nil if it is not in the usual place.
func (w *Workbook) markup(title string) []byte {
	load := func(name string) []byte {
		content, _ := w.Pkg.Load(name)
		data, _ := content.([]byte)
		return data
	}
	var links struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:",attr"`
		}
	}
	_ = xml.Unmarshal(load("xl/_rels/workbook.xml.rels"), &links) // Without links nothing is found.
	for _, Headed := range w.WorkBook.Sheets.Sheet {
		for _, link := range links.Relationship {
			if Headed.Name != title || link.ID != Headed.ID {
				continue
			}
			if path.IsAbs(link.Target) {
				return load(link.Target[1:])
			}
			return load(path.Join("xl", link.Target))
		}
	}
	return nil
}

// cellAt is a row's number and a column's index.
type cellAt struct{ row, column int }

// textCells returns the cells that are stored as text.
func textCells(markup []byte) map[cellAt]bool {
	content, at := map[cellAt]bool{}, cellAt{}
	decoder := xml.NewDecoder(bytes.NewReader(markup))
	for token, err := decoder.RawToken(); err == nil; token, err = decoder.RawToken() {
		element, _ := token.(xml.StartElement)
		var place, kind string
		for _, attribute := range element.Attr {
			switch attribute.Name.Local {
			case "r":
				place = attribute.Value
			case "t":
				kind = attribute.Value
			}
		}
		// A row or a cell that does not state its place follows the one before.
		switch element.Name.Local {
		case "row":
			at = cellAt{at.row + 1, -1}
			if number, err := strconv.Atoi(place); err == nil {
				at.row = number
			}
		case "c":
			at.column++
			if column, _, err := excelize.CellNameToCoordinates(place); err == nil {
				at.column = column - 1
			}
			if kind != "" && kind != "n" {
				content[at] = true
			}
		}
	}
	return content
}

// uncomputedCell matches a formula that has no stored result, as programs other than
// spreadsheets write them. An empty result of the type "str" is a computed one.
var uncomputedCell = regexp.MustCompile(`<c ([^>]*)><f(?:[^>]*/>|[^>]*>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>`)

var cellName = regexp.MustCompile(`\br=["']([A-Z]+\d+)`)

// uncomputed returns the cells whose formulas were never worked out.
func uncomputed(markup []byte) (cells []cellAt) {
	if !bytes.Contains(markup, []byte("<f")) {
		return nil
	}
	for _, match := range uncomputedCell.FindAllSubmatch(markup, -1) {
		name := cellName.FindSubmatch(match[1])
		if name == nil || bytes.Contains(match[1], []byte(`t="str"`)) && bytes.Contains(match[0], []byte("<v")) {
			continue
		}
		if column, Row, err := excelize.CellNameToCoordinates(string(name[1])); err == nil {
			cells = append(cells, cellAt{Row, column - 1})
		}
	}
	return cells
}

var mergedRange = regexp.MustCompile(`mergeCell ref=["']([A-Z]+\d+):[A-Z]+(\d+)`)

// mergedDown returns the top cell of each merged range that spans several rows.
func mergedDown(markup []byte) (tops []cellAt) {
	for _, match := range mergedRange.FindAllSubmatch(markup, -1) {
		column, Row, err := excelize.CellNameToCoordinates(string(match[1]))
		if err == nil && strconv.Itoa(Row) != string(match[2]) {
			tops = append(tops, cellAt{Row, column - 1})
		}
	}
	return tops
}
