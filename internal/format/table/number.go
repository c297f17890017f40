package table

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

var (
	// grouped matches, for each decimal mark, a number with its thousands set apart.
	grouped = map[rune]*regexp.Regexp{
		'.': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{2,3})*,\d{3}|(['’\pZ]\d{3})+)(\.\d*)?$`),
		',': regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((\.\d{3})+|(['’\pZ]\d{3})+)(,\d*)?$`),
	}
)

// parseMarked reads a number that is written with the given decimal mark.
func parseMarked(content string, mark rune) (float64, bool) {
	if value, plain := text.ParseWithMark(content, byte(mark)); plain {
		return value, true
	}
	content = strings.Replace(content, "−", "-", 1)
	if grouped[mark].MatchString(content) {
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
	value, err := text.ParseNumber(content)
	return value, err == nil
}

// IsAmbiguous reports whether a number's one mark may be a decimal one or not, as in 1,234.
func IsAmbiguous(content string) bool {
	const group = 3
	mark := len(content) - group - 1
	if mark < 1 || content[mark] != '.' && content[mark] != ',' {
		return false
	}
	before := content[:mark]
	if before[0] == '-' || before[0] == '+' {
		before = before[1:]
	}
	return len(before) <= group && text.IsDigits(before) && before[0] != '0' && text.IsDigits(content[mark+1:])
}

// LearnDecimal settles the decimal mark from the cells that count, if those that can
// be read only one way agree.
func (t *Table) LearnDecimal(rows []Row, counts func(column int) bool) {
	t.learnDecimal(slices.Values(rows), counts)
}

func (t *Table) learnDecimal(rows iter.Seq[Row], counts func(column int) bool) {
	if t.Decimal != 0 {
		return
	}
	var points, commas bool
	for r := range rows {
		for column, cell := range r.Cells {
			if !counts(column) || !strings.ContainsAny(cell, ".,") {
				continue
			}
			if cell = strings.TrimFunc(cell, func(c rune) bool { return !unicode.IsDigit(c) }); IsAmbiguous(cell) || !strings.ContainsAny(cell, ".,") {
				continue
			}
			if !commas && strings.Contains(cell, ",") {
				_, commas = parseMarked(cell, ',')
			}
			if !points && t.Separator != 0 && strings.Contains(cell, ".") { // A workbook stores all numbers with points.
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
		// Between commas, only a quoted cell could show a decimal comma.
		if learn := t.learnLater; learn != nil && (t.Separator != ',' || t.hasQuotes) {
			t.learnLater = nil
			learn()
		}
		switch {
		case t.Separator == 0 && !t.ambiguousText[cellAt{r.Number, column}]:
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
	for i := range len(marks) {
		if value, plain := text.ParseWithMark(content, marks[i]); plain {
			return value, nil
		}
	}
	for _, mark := range marks {
		if value, ok := parseMarked(content, mark); ok {
			return value, nil
		}
	}
	return 0, fmt.Errorf("%s is not a number", text.Quote(content))
}
