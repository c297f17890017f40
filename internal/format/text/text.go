// Package text reads and writes numbers, clock times and names as people do.
package text

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Lines yields the number and the trimmed text of each line that is neither
// blank nor a comment. The text's first line has the number first.
func Lines(text string, first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := first
		for line := range strings.Lines(text) {
			if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
			number++
		}
	}
}

// Words yields each word of the lines, with the number of its line.
func Words(text string, first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for number, line := range Lines(text, first) {
			for word := range strings.FieldsSeq(line) {
				if !yield(number, word) {
					return
				}
			}
		}
	}
}

// Fields splits a line into words, but stops after one more than most, so that
// a runaway line costs nothing.
func Fields(line string, most int) (found []string) {
	for word := range strings.FieldsSeq(line) {
		if found = append(found, word); len(found) > most {
			break
		}
	}
	return found
}

// ParsePlain reads the commonest numbers quickly: digits, with at most one point
// among them. It declines all others.
func ParsePlain(word string) (float64, bool) { return ParseWithMark(word, '.') }

// ParseWithMark is [ParsePlain] with another decimal mark.
func ParseWithMark(word string, mark byte) (float64, bool) {
	value, length := LeadingNumber(word, mark)
	return value, length > 0 && length == len(word)
}

// LeadingNumber reads the digits that a text starts with, and any more after a decimal mark.
// It returns how many bytes that took, which is 0 if there are none.
func LeadingNumber(text string, mark byte) (value float64, length int) {
	isDigit := func(i int) bool { return i < len(text) && '0' <= text[i] && text[i] <= '9' }
	digits, decimals := int64(0), 0
	for ; isDigit(length); length++ {
		digits = digits*10 + int64(text[length]-'0')
	}
	if isDigit(length+1) && text[length] == mark {
		for length++; isDigit(length); length++ {
			digits, decimals = digits*10+int64(text[length]-'0'), decimals+1
		}
	}
	// So many digits, and a power of ten, are exact. Their quotient is then rounded rightly.
	if length <= SheetDigits {
		return float64(digits) / math.Pow10(decimals), length
	}
	value, err := strconv.ParseFloat(strings.Replace(text[:length], string(mark), ".", 1), 64)
	if err != nil {
		return 0, 0
	}
	return value, length
}

// ParseNumber reads a finite decimal number, as programs write them.
func ParseNumber(word string) (float64, error) {
	if value, plain := ParsePlain(word); plain {
		return value, nil
	}
	value, err := strconv.ParseFloat(word, 64)
	if err == nil && !math.IsNaN(value) && !math.IsInf(value, 0) && !strings.ContainsAny(word, "xX_") {
		return value + 0, nil // Adding zero turns -0 into 0.
	}
	if strings.Contains(word, ",") {
		return 0, fmt.Errorf("%s is not a number; this format takes decimal points and no commas", Quote(word))
	}
	return 0, fmt.Errorf("%s is not a number", Quote(word))
}

// ParseNumbers is [ParseNumber] for each word.
func ParseNumbers(words []string) ([]float64, error) {
	values := make([]float64, len(words))
	for i, word := range words {
		var err error
		if values[i], err = ParseNumber(word); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// ParseCount reads a whole number that is not negative.
func ParseCount(word string) (int, error) {
	value, err := ParseNumber(word)
	if err != nil {
		return 0, err
	}
	return ToCount(value)
}

// ToCount returns a number that must be whole and not negative.
func ToCount(value float64) (int, error) {
	if value < 0 || value > math.MaxInt32 || value != math.Trunc(value) {
		return 0, fmt.Errorf("%g is not a whole number from 0 to %d", value, math.MaxInt32)
	}
	return int(value), nil
}

// Exact writes a number with all its digits and no exponent.
func Exact(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

// Rounded writes a cost or a time for people: with at most two decimals, or three
// digits if it is below 1.
func Rounded(value float64) string {
	if math.Abs(value) < 1 {
		return Exact(Significant(value, 3))
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', 2, 64), "0"), ".")
}

// Significant rounds a number to so many digits.
func Significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64)
	return rounded
}

// Quote shows a piece of a file in a message.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		return strconv.Quote(strings.ToValidUTF8(text[:longest], "") + "…")
	}
	return strconv.Quote(text)
}

// Printable replaces with escapes the characters that could steer a terminal or
// reorder a line, so that a name stays text.
func Printable(text string) string {
	if !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' || c > '~' }) {
		return text
	}
	var safe strings.Builder
	for _, c := range text {
		if unicode.In(c, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			safe.WriteString(strings.Trim(strconv.QuoteRuneToASCII(c), "'"))
		} else {
			safe.WriteRune(c)
		}
	}
	return safe.String()
}

// Count writes a number with its noun: "1 route", "2 routes".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// SomeOf lists names in a message, cutting a long list short.
func SomeOf(names []string) string {
	const most = 12
	quoted := make([]string, min(len(names), most))
	for i := range quoted {
		quoted[i] = Quote(names[i])
	}
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), len(names)-most)
	}
	return strings.Join(quoted, ", ")
}

// ParseAmount reads a number that is finite and not negative.
func ParseAmount(text string) (float64, error) {
	value, err := ParseNumber(text)
	if err == nil && value < 0 {
		return 0, errors.New("must not be negative")
	}
	return value, err
}

// ParseYes reads a yes or a no.
func ParseYes(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "1", "x", "on", "✓", "ja", "wahr", "oui", "vrai", "si", "sí", "sim", "waar", "✔":
		return true, nil
	case "no", "n", "false", "0", "off", "nein", "falsch", "non", "faux", "nee", "onwaar", "não", "nao":
		return false, nil
	default:
		return false, fmt.Errorf("%s is neither yes nor no", Quote(text))
	}
}

// IsInfinity reports whether a word is inf or infinity.
func IsInfinity(word string) bool {
	return strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity")
}

// IsDigits reports whether a text is one or more digits.
func IsDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
