package text

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// The lengths of an hour and a day.
const (
	MinutesPerHour = 60
	HoursPerDay    = 24
	MinutesPerDay  = HoursPerDay * MinutesPerHour
	Noon           = MinutesPerDay / 2
)

// Span is a length of time.
type Span struct {
	Length float64
	// InMinutes is set if the text stated a unit, and is false for a plain number.
	InMinutes bool
}

// In gives a plain number the unit that its header states, if that is one of time.
func (s Span) In(unit Unit) Span {
	if unit.Of == Time && !s.InMinutes {
		return Span{unit.To(Minute, s.Length), true}
	}
	return s
}

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d{1,4})(?::|\pZ?h(?:rs?|ours?)?\pZ?)([0-5]\d?)(?::([0-5]\d(?:\.\d+)?)|\pZ?m(?:ins?|inutes)?|\pZ?h)?$`)
	withUnit        = regexp.MustCompile(`^([\d.,]+)\pZ?([a-z]+)\.?$`)
	isoDuration     = regexp.MustCompile(`^pt(?:(\d+)h)?(?:(\d+)m)?(?:(\d+)s)?$`)
)

// ParseSpan reads 90, 1:30, 1h30, 1.5 h, 90 min or PT1H30M.
func ParseSpan(text string, parsePlain func(string) (float64, error)) (Span, error) {
	var unit Unit
	if _, plain := ParsePlain(text); !plain {
		lower := strings.ToLower(text)
		for _, form := range []*regexp.Regexp{hoursAndMinutes, isoDuration} {
			if match := form.FindStringSubmatch(lower); match != nil {
				return Span{toMinutes(match[1], match[2], match[3]), true}, nil
			}
		}
		if match := withUnit.FindStringSubmatch(lower); match != nil {
			if stated, known := UnitNamed(match[2], Time); known {
				text, unit = match[1], stated
			}
		}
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

// Moment is a time of day, with what its text said beside that.
type Moment struct {
	// Minutes are counted from midnight. They pass a day's for the next day.
	Minutes float64
	// Date is as it was written, or "".
	Date string
	// Offset is how many minutes the clock is ahead of UTC, or nil.
	Offset *float64
}

const datePattern = `\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{1,2}[- ]\pL{3,9}[- ]\d{2,4}|\pL{3,9} \d{1,2},? \d{4}`

var (
	dateAlone  = regexp.MustCompile(`^(?:` + datePattern + `)$`)
	datePrefix = regexp.MustCompile(`^(` + datePattern + `)(?:t|,?\pZ+)`)
	zoneSuffix = regexp.MustCompile(`\pZ?(?:z|utc|gmt|([-+])(\d\d):?(\d\d)?)$`)
	clock24    = regexp.MustCompile(`^(\d{1,3})(?::([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\pZ?(?:h|hrs|uhr|uur)?|\pZ?[hu]\pZ?([0-5]\d)?|(?:\.([0-5]\d))?\pZ?(?:uhr|uur))$`)
	clock12    = regexp.MustCompile(`^(0?[1-9]|1[0-2])(?:[:.]([0-5]\d)(?::([0-5]\d))?)?\pZ?([ap])\.?\pZ?m\.?$`)
	namedTimes = map[string]float64{"noon": Noon, "midday": Noon, "12 noon": Noon, "midnight": MinutesPerDay}
)

// IsDate reports whether a text is a date with no time.
func IsDate(text string) bool { return dateAlone.MatchString(text) }

// ParseClock reads a time of day, with any date before it. Only after a date may
// an offset from UTC follow, since 08:00-12:00 is a window.
func ParseClock(text string) (m Moment, ok bool) {
	if _, plain := ParsePlain(text); plain {
		return m, false
	}
	text = strings.ToLower(text)
	if match := datePrefix.FindStringSubmatch(text); match != nil {
		m.Date, text = match[1], text[len(match[0]):]
		if zone := zoneSuffix.FindStringSubmatch(text); zone != nil {
			m.Offset, text = new(toMinutes(zone[2], zone[3], "")), strings.TrimSuffix(text, zone[0])
			if zone[1] == "-" {
				*m.Offset = -*m.Offset
			}
		}
	}
	if match := clock24.FindStringSubmatch(text); match != nil {
		m.Minutes = toMinutes(match[1], cmp.Or(match[2], match[4], match[5]), match[3])
		return m, true
	}
	if match := clock12.FindStringSubmatch(text); match != nil {
		if m.Minutes = math.Mod(toMinutes(match[1], match[2], match[3]), Noon); match[4] == "p" {
			m.Minutes += Noon
		}
		return m, true
	}
	m.Minutes, ok = namedTimes[text]
	return m, ok
}

// Clock writes minutes after midnight as [ParseClock] reads them.
func Clock(minutes float64) string {
	rounded := int64(math.Round(minutes))
	return fmt.Sprintf("%02d:%02d", rounded/MinutesPerHour, rounded%MinutesPerHour)
}
