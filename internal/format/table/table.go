// Package table reads CSV files and workbooks as cells, and gives their columns roles.
package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Table is a CSV file or one sheet of a workbook.
type Table struct {
	source.Origin
	// Title is the name of the sheet.
	Title string
	// Rows leaves out those that are empty.
	Rows []Row
	// Separator is that of a CSV file, and 0 for a sheet.
	Separator rune
	// Decimal is the decimal mark, and 0 while nothing has shown it.
	Decimal rune
	// endsMidLine is set for a CSV file whose last line has no line break.
	endsMidLine bool
	// textCells tells a sheet's text from its numbers, which always have decimal
	// points. It is nil for a CSV file.
	textCells func() map[cellAt]bool
	// markup is a sheet's XML, which alone shows merged cells and formulas.
	markup []byte
}

type Row struct {
	// Number is the line of the file or the row of the sheet.
	Number int
	Cells  []string
}

// add trims the cells of a row, and keeps it unless it is empty or a comment.
func (t *Table) add(number int, cells []string) {
	isPadding := func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' }
	for i := range cells {
		cells[i] = strings.TrimFunc(cells[i], isPadding)
	}
	added := Row{number, cells}
	if filled := added.Filled(); filled > 1 || filled == 1 && !strings.HasPrefix(cells[0], "#") {
		t.Rows = append(t.Rows, added)
	}
}

// Cell returns "" beyond the end of the row.
func (r Row) Cell(column int) string {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return ""
}

// Filled counts the cells that are not empty.
func (r Row) Filled() (count int) {
	for _, cell := range r.Cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// Span returns the first column that is filled, and the one after the last.
func (r Row) Span() (first, end int) {
	end = len(r.Cells)
	for end > 0 && r.Cells[end-1] == "" {
		end--
	}
	return slices.IndexFunc(r.Cells, func(cell string) bool { return cell != "" }), end
}

var (
	// eitherWay matches 1,234 and 1.234, whose mark may be a decimal one or not.
	eitherWay = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped matches, for each decimal mark, a number with its thousands set apart.
	grouped = map[rune]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{3})+|(['’\pZ]\d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|(['’\pZ]\d{3})+)(,\d*)?$`),
	}
)

// parseMarked reads a number that is written with the given decimal mark.
func parseMarked(content string, mark rune) (float64, bool) {
	content = strings.Replace(content, "−", "-", 1)
	// Most cells are plain, and spare the pattern.
	if before, after, _ := strings.Cut(content, string(mark)); (!text.IsDigits(before) || after != "" && !text.IsDigits(after)) && grouped[mark].MatchString(content) {
		content = strings.Map(func(c rune) rune {
			if c == mark || c == '-' || unicode.IsDigit(c) {
				return c
			}
			return -1
		}, content)
	}
	if mark == ',' {
		if strings.Contains(content, ".") {
			return 0, false
		}
		content = strings.Replace(content, ",", ".", 1)
	}
	if strings.Contains(content, ",") {
		return 0, false
	}
	value, err := text.ParseNumber(content)
	return value, err == nil
}

func IsAmbiguous(content string) bool {
	const markToEnd = len(",234")
	return len(content) > markToEnd && !text.IsDigits(content[len(content)-markToEnd:]) && eitherWay.MatchString(content)
}

// LearnDecimal settles the decimal mark from the given cells, if those that can be
// read only one way agree.
func (t *Table) LearnDecimal(rows []Row, counts func(column int) bool) {
	if t.Decimal != 0 {
		return
	}
	var points, commas bool
	for _, r := range rows {
		for column, cell := range r.Cells {
			if !counts(column) || !strings.ContainsAny(cell, ".,") || IsAmbiguous(cell) {
				continue
			}
			if !commas && strings.Contains(cell, ",") {
				_, commas = parseMarked(cell, ',')
			}
			if !points && t.Separator != 0 { // A workbook stores all numbers with points.
				_, points = parseMarked(cell, '.')
			}
		}
	}
	if points && !commas {
		t.Decimal = '.'
	} else if commas && !points {
		t.Decimal = ','
	}
}

// Parse reads the text of a cell, or a part of it, as a number.
func (t *Table) Parse(content string, r Row, column int) (float64, error) {
	marks := ".,"
	if IsAmbiguous(content) {
		switch {
		case t.textCells != nil && !t.textCells()[cellAt{r.Number, column}]:
		case t.Decimal != 0:
			marks = string(t.Decimal)
		case (t.Separator == ',' || t.Separator == ' ') && strings.Contains(content, "."):
		default:
			return 0, source.Say("%s may mean %s or %s; give %s or %s",
				text.Quote(content), strings.NewReplacer(",", "", ".", "").Replace(content), strings.Replace(content, ",", ".", 1),
				source.Decimal.To("point"), source.Decimal.To("comma"))
		}
	}
	return ParseEither(content, marks)
}

// ParseEither reads a number with the first of the decimal marks that fits.
func ParseEither(content, marks string) (float64, error) {
	for _, mark := range marks {
		if value, ok := parseMarked(content, mark); ok {
			return value, nil
		}
	}
	return 0, fmt.Errorf("%s is not a number", text.Quote(content))
}
