package text

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var (
	plainInteger = regexp.MustCompile(`^(0|[1-9]\d{0,10})$`)
	// convertible matches what a spreadsheet turns into a number, a date or a truth value.
	convertible = regexp.MustCompile(`(?i)^(true|false|([^\pL]|\de[-+]?\d|[ap]m\b|` +
		`(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?)+)$`)
)

// Cell returns a name as a CSV cell that a spreadsheet keeps as text: after an
// apostrophe, if it would otherwise be run as a formula or turned into a value.
func Cell(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	runs := strings.ContainsRune(`=+-@'＝＋－＠`, first) || unicode.IsSpace(first) || unicode.IsControl(first)
	converts := convertible.MatchString(name) && (strings.ContainsAny(name, "0123456789") || len(name) > 3) && !plainInteger.MatchString(name)
	if runs || converts {
		return "'" + name
	}
	return name
}
