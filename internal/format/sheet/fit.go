package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// These tests say whether a value has the form that a role needs.

func parseLoosely(value string) (float64, error) { return table.ParseEither(unlisted(value), ".,") }

// unlisted drops the brackets of a list of one number, as programs write it.
func unlisted(value string) string {
	if last := len(value) - 1; last > 0 && value[0] == '[' && value[last] == ']' && !strings.Contains(value, ",") {
		return value[1:last]
	}
	return value
}

func isNumber(value string) bool {
	_, err := parseLoosely(value)
	return err == nil
}

// withUnit matches a number and the word after it.
var withUnit = regexp.MustCompile(`^(.*\d)\pZ*(\pL[\pL /]*[3³]?)\.?$`)

// cutUnit splits "12 kg". A value with no unit that is known is all number.
func cutUnit(value string, of ...text.Dimension) (number string, _ text.Unit) {
	if _, plain := text.ParsePlain(value); !plain {
		if match := withUnit.FindStringSubmatch(value); match != nil {
			if unit, known := text.UnitNamed(table.Key(match[2]), of...); known {
				return match[1], unit
			}
		}
	}
	return value, text.Unit{}
}

func isAmount(value string) bool {
	number, unit := cutUnit(value)
	return isNumber(number) && unit.Of.IsGoods()
}

func isAmountOrNone(value string) bool { return isAmount(value) || saysNoLimit(value) }

func isDistance(value string) bool {
	number, _ := cutUnit(value, text.Length, text.Speed)
	return isNumber(number) || saysNoLimit(value)
}

var currency = regexp.MustCompile(`(?i)\pZ*(?:(?:\b(?:US|R|A|C))?\p{Sc}|\b(?:eur|usd|gbp|chf|inr|kr|rs)\b\.?|[.,]-$)\pZ*`)

func withoutCurrency(value string) string { return currency.ReplaceAllString(value, "") }

func isMoney(value string) bool { return isNumber(withoutCurrency(value)) }

// perUnit matches what follows a rate, as in "0.50/km".
var perUnit = regexp.MustCompile(`(?i)\pZ*(?:/|\bper\b)\pZ*(\pL+)$`)

// cutPer splits a rate from the unit that it is for, if it states one.
func cutPer(value string, of ...text.Dimension) (money string, per text.Unit) {
	if match := perUnit.FindStringSubmatch(value); match != nil {
		if unit, known := text.UnitNamed(strings.ToLower(match[1]), of...); known {
			return strings.TrimSuffix(value, match[0]), unit
		}
	}
	return value, per
}

var inCents = regexp.MustCompile(`(?i)^(.*\d)\pZ?(?:p|c|ct|¢)$`)

func isRate(value string) bool {
	money, _ := cutPer(value)
	return isMoney(inCents.ReplaceAllString(money, "$1"))
}

// isRateFor returns a test for the rates that say themselves what they are for.
func isRateFor(of text.Dimension) func(string) bool {
	return func(value string) bool {
		_, per := cutPer(value, of)
		return per.Of != "" && isRate(value)
	}
}

func isSpanForEach(value string) bool {
	span, per := cutPer(value)
	return per.Of != "" && per.Of.IsGoods() && isSpan(span)
}

func saysNoLimit(value string) bool {
	return value == "∞" || slices.Contains([]string{"unlimited", "nolimit", "any", "inf", "infinity", "unbegrenzt"}, table.Key(value))
}

var upTo = regexp.MustCompile(`(?i)^(?:up to|max\.?|<=|≤)\pZ*`)

func isLimit(value string) bool {
	return isNumber(upTo.ReplaceAllString(value, "")) || saysNoLimit(value)
}

// isFew tells a number of loads from their weight.
func isFew(value string) bool { return len(value) == 1 && text.IsDigits(value) }

func isYesNo(value string) bool {
	_, err := text.ParseYes(value)
	return err == nil
}

func isSwitchOrLimit(value string) bool { return isYesNo(value) || isLimit(value) }

func isDepotMark(value string) bool { return isYesNo(value) || lexicon[table.Key(value)] == "depot" }

func isAvailability(value string) bool {
	_, err := parseAvailability(value)
	return err == nil
}

func isSpan(value string) bool {
	_, err := text.ParseSpan(value, parseLoosely)
	return err == nil || saysNoLimit(value)
}

// isStatedSpan reports whether a value is a length of time with its unit, such as "8 h".
func isStatedSpan(value string) bool {
	span, err := text.ParseSpan(value, parseLoosely)
	return err == nil && span.InMinutes && !strings.Contains(value, ":")
}

// isShortSpan tells the 0:30 that a break lasts from the 12:30 at which it starts.
func isShortSpan(value string) bool {
	const longest = 4 * text.MinutesPerHour
	span, err := text.ParseSpan(value, parseLoosely)
	return err == nil && (!span.InMinutes || span.Length < longest)
}

func isName(value string) bool { return isWord(value) && !isMoment(value) && !isWindow(value) }

func isClock(value string) bool {
	_, ok := text.ParseClock(value)
	return ok
}

func isMoment(value string) bool { return isClock(value) || isNumber(value) || saysAnyTime(value) }

// isDate also knows a date as databases write it, with a time of midnight.
func isDate(value string) bool {
	moment, ok := text.ParseClock(value)
	return text.IsDate(value) || ok && moment.Date != "" && moment.Minutes == 0
}

// isStamp reports whether a value says when something happened.
func isStamp(value string) bool { return text.IsDate(value) || isClock(value) || isNumber(value) }

func isWindow(value string) bool {
	_, ok := splitWindows(value)
	return ok
}

// isTimes reports whether a value has times that are plainly on the clock.
func isTimes(value string) bool {
	return isClock(value) || strings.Contains(value, ":") && isWindow(value)
}

// isWindowInWords reports whether a value is a window such as "8-12 Uhr" or "before 10am".
func isWindowInWords(value string) bool {
	return isWord(value) && strings.ContainsFunc(value, unicode.IsDigit) && isWindow(value)
}

func isBreaks(value string) bool {
	_, ok := splitBreaks(value)
	return ok
}

func isDegrees(value string) bool {
	_, err := parseDegrees(value)
	return err == nil
}

func isPosition(value string) bool {
	_, _, _, ok := splitPosition(value)
	return ok
}

func isWord(value string) bool {
	return !isNumber(value) && strings.ContainsFunc(value, unicode.IsLetter)
}

func isID(value string) bool { return !strings.Contains(value, ":") || !isTimes(value) }

func isLabel(value string) bool { return !isPosition(value) && !isClock(value) }

func isZeroOrNo(value string) bool {
	number, err := parseLoosely(value)
	yes, notSwitch := text.ParseYes(value)
	return err == nil && number == 0 || notSwitch == nil && !yes
}
