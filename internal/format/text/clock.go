package text

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	MinutesPerHour = 60
	HoursPerDay    = 24
	MinutesPerDay  = HoursPerDay * MinutesPerHour
)

// TimeUnits holds the minutes in each unit.
var TimeUnits = map[string]float64{
	"h": 60, "hr": 60, "hrs": 60, "hour": 60, "hours": 60, "std": 60,
	"m": 1, "min": 1, "mins": 1, "minute": 1, "minutes": 1, "minuten": 1,
	"s": 1. / 60, "sec": 1. / 60, "secs": 1. / 60, "second": 1. / 60, "seconds": 1. / 60,
}

// Span is a length of time.
type Span struct {
	Length float64
	// InMinutes is set if the text stated a unit, and is false for a plain number.
	InMinutes bool
}

// In gives a plain number the unit that its header states, if that is one of time.
func (s Span) In(unit string) Span {
	if minutes := TimeUnits[unit]; minutes != 0 && !s.InMinutes {
		return Span{Significant(s.Length*minutes, 15), true}
	}
	return s
}

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d{1,4})(?::|\pZ?h\pZ?)([0-5]\d?)(?::([0-5]\d(?:\.\d+)?)|\pZ?m|\pZ?min)?$`)
	withUnit        = regexp.MustCompile(`^([\d.,]+)\pZ?([a-z]+)\.?$`)
)

// ParseSpan reads 90, 1:30, 1h30, 1.5 h or 90 min.
func ParseSpan(text string, parsePlain func(string) (float64, error)) (Span, error) {
	if IsDigits(text) {
		length, err := parsePlain(text)
		return Span{Length: length}, err
	}
	lower, unit := strings.ToLower(text), ""
	if match := hoursAndMinutes.FindStringSubmatch(lower); match != nil {
		return Span{toMinutes(match[1], match[2], match[3]), true}, nil
	}
	if match := withUnit.FindStringSubmatch(lower); match != nil && TimeUnits[match[2]] != 0 {
		text, unit = match[1], match[2]
	}
	length, err := parsePlain(text)
	return Span{Length: length}.In(unit), err
}

// toMinutes adds up digits that a pattern has matched. Any may be empty.
func toMinutes(hours, minutes, seconds string) float64 {
	value := func(digits string) float64 {
		parsed, _ := strconv.ParseFloat(digits, 64)
		return parsed
	}
	return value(hours)*MinutesPerHour + value(minutes) + value(seconds)/60
}

var (
	datePrefix = regexp.MustCompile(`^(\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4})(?:t|,?\pZ+)`)
	clock24    = regexp.MustCompile(`^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\pZ?(?:h|uhr)?|\pZ?h\pZ?([0-5]\d)?|(?:\.([0-5]\d))?\pZ?uhr)$`)
	clock12    = regexp.MustCompile(`^(0?[1-9]|1[0-2])(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\pZ?([ap])\.?\pZ?m\.?$`)
)

// ParseClock reads a time of day as minutes after midnight, with any date that
// stands before it. Hours may pass 24, for the next day.
func ParseClock(text string) (minutes float64, date string, ok bool) {
	text = strings.ToLower(text)
	if match := datePrefix.FindStringSubmatch(text); match != nil {
		date, text = match[1], text[len(match[0]):]
	}
	if match := clock24.FindStringSubmatch(text); match != nil {
		return toMinutes(match[1], cmp.Or(match[2], match[4], match[5]), match[3]), date, true
	}
	match := clock12.FindStringSubmatch(text)
	if match == nil {
		return 0, "", false
	}
	const noon = MinutesPerDay / 2
	if minutes = math.Mod(toMinutes(match[1], match[2], match[3]), noon); match[4] == "p" {
		minutes += noon
	}
	return minutes, date, true
}

// Clock writes minutes after midnight as parseClock reads them.
func Clock(minutes float64) string {
	rounded := int64(math.Round(minutes))
	return fmt.Sprintf("%02d:%02d", rounded/MinutesPerHour, rounded%MinutesPerHour)
}
