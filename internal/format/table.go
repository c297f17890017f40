package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// table is a CSV file or one sheet of a workbook.
type table struct {
	origin
	// title is the name of the sheet.
	title string
	// rows leaves out those that are empty.
	rows []row
	// separator is that of a CSV file, and 0 for a sheet.
	separator rune
	// decimal is the decimal mark, and 0 while nothing has shown it.
	decimal rune
	// endsMidLine is set for a CSV file whose last line has no line break.
	endsMidLine bool
	// textCells tells a sheet's text from its numbers, which always have decimal
	// points. It is nil for a CSV file.
	textCells func() map[cellAt]bool
	// markup is a sheet's XML, which alone shows merged cells and formulas.
	markup []byte
}

type row struct {
	// number is the line of the file or the row of the sheet.
	number int
	cells  []string
}

// add trims the cells of a row, and keeps it unless it is empty or a comment.
func (t *table) add(number int, cells []string) {
	isPadding := func(c rune) bool { return unicode.IsSpace(c) || c == '\u200b' || c == '\ufeff' }
	for i := range cells {
		cells[i] = strings.TrimFunc(cells[i], isPadding)
	}
	added := row{number, cells}
	if filled := added.filled(); filled > 1 || filled == 1 && !strings.HasPrefix(cells[0], "#") {
		t.rows = append(t.rows, added)
	}
}

// cell returns "" beyond the end of the row.
func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// filled counts the cells that are not empty.
func (r row) filled() (count int) {
	for _, cell := range r.cells {
		if cell != "" {
			count++
		}
	}
	return count
}

// span returns the first column that is filled, and the one after the last.
func (r row) span() (first, end int) {
	end = len(r.cells)
	for end > 0 && r.cells[end-1] == "" {
		end--
	}
	return slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }), end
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
func parseMarked(text string, mark rune) (float64, bool) {
	text = strings.Replace(text, "−", "-", 1)
	// Most cells are plain, and spare the pattern.
	if before, after, _ := strings.Cut(text, string(mark)); (!isDigits(before) || after != "" && !isDigits(after)) && grouped[mark].MatchString(text) {
		text = strings.Map(func(c rune) rune {
			if c == mark || c == '-' || unicode.IsDigit(c) {
				return c
			}
			return -1
		}, text)
	}
	if mark == ',' {
		if strings.Contains(text, ".") {
			return 0, false
		}
		text = strings.Replace(text, ",", ".", 1)
	}
	if strings.Contains(text, ",") {
		return 0, false
	}
	value, err := parseNumber(text)
	return value, err == nil
}

func isDigits(text string) bool {
	return text != "" && strings.IndexFunc(text, func(c rune) bool { return c < '0' || c > '9' }) < 0
}

func isAmbiguous(text string) bool {
	const markToEnd = len(",234")
	return len(text) > markToEnd && !isDigits(text[len(text)-markToEnd:]) && eitherWay.MatchString(text)
}

// learnDecimal settles the decimal mark from the given cells, if those that can be
// read only one way agree.
func (t *table) learnDecimal(rows []row, counts func(column int) bool) {
	if t.decimal != 0 {
		return
	}
	var points, commas bool
	for _, r := range rows {
		for column, cell := range r.cells {
			if !counts(column) || !strings.ContainsAny(cell, ".,") || isAmbiguous(cell) {
				continue
			}
			if !commas && strings.Contains(cell, ",") {
				_, commas = parseMarked(cell, ',')
			}
			if !points && t.separator != 0 { // A workbook stores all numbers with points.
				_, points = parseMarked(cell, '.')
			}
		}
	}
	if points && !commas {
		t.decimal = '.'
	} else if commas && !points {
		t.decimal = ','
	}
}

// parse reads the text of a cell, or a part of it, as a number.
func (t *table) parse(text string, r row, column int) (float64, error) {
	marks := ".,"
	if isAmbiguous(text) {
		switch {
		case t.textCells != nil && !t.textCells()[cellAt{r.number, column}]:
		case t.decimal != 0:
			marks = string(t.decimal)
		case (t.separator == ',' || t.separator == ' ') && strings.Contains(text, "."):
		default:
			return 0, fmt.Errorf("%s may mean %s or %s; give --decimal point or --decimal comma",
				quote(text), strings.NewReplacer(",", "", ".", "").Replace(text), strings.Replace(text, ",", ".", 1))
		}
	}
	return parseEither(text, marks)
}

// parseEither reads a number with the first of the decimal marks that fits.
func parseEither(text, marks string) (float64, error) {
	for _, mark := range marks {
		if value, ok := parseMarked(text, mark); ok {
			return value, nil
		}
	}
	return 0, fmt.Errorf("%s is not a number", quote(text))
}
