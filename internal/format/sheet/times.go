package sheet

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// times has what the times of all lists have shown so far. What a plain number means
// shows only in them as a whole.
type times struct {
	onClock bool
	// date and offset are the first that were stated.
	date   string
	offset *float64
	// changesOffset is set once another offset was seen.
	changesOffset bool
	// plain are the times above 0 that have no unit, and long the like service times of hours.
	plain, long []plainTime
}

type plainTime struct {
	cell
	written string
	value   float64
}

var (
	// dottedClock and packedClock match 8.30 and 830.
	dottedClock = regexp.MustCompile(`^([01]?\d|2[0-4])[.,]([0-5]\d)$`)
	packedClock = regexp.MustCompile(`^([01]?\d|2[0-4])([0-5]\d)$`)
)

// moment reads a time in the cell. It returns nil if that is blank or bad.
func (c cell) moment(written string, isEnd bool) *float64 {
	if table.IsBlank(written) {
		return nil
	}
	r := c.list.reader
	if m, ok := text.ParseClock(c.asClock(written)); ok {
		return c.onClock(m, written, isEnd)
	}
	value, err := c.parseAmount(written)
	switch {
	case err != nil && saysAnyTime(written):
		return nil
	case err != nil && !isNumber(written):
		err = fmt.Errorf("%s is neither a number nor a time such as 08:30", text.Quote(written))
	case len(written) == len("0830") && written[0] == '0' && packedClock.MatchString(written) && value != 0:
		c.askOnce("%s may be a number or a time; write %s:%s or %s, or give %s",
			text.Quote(written), written[:2], written[2:], text.Exact(value), source.TimesIn.To("clock"))
		return nil
	}
	if !c.check(err) {
		return nil
	}
	unit := cmp.Or(c.unit, r.TimeUnit)
	span := text.Span{Length: value}.In(unit)
	if unit.To(text.Minute, 1) == text.MinutesPerDay { // A part of a day is written to a few digits only.
		span.Length = text.Second.To(text.Minute, math.Round(text.Minute.To(text.Second, span.Length)))
	}
	const year = 365 * text.MinutesPerDay
	switch {
	case !span.InMinutes && value > 0:
		r.times.plain = append(r.times.plain, plainTime{c, written, value})
	case span.Length > year && span.InMinutes:
		return c.onClock(fromUnix(span.Length), written, isEnd)
	case c.unit.Of == "" && span.Length != value:
		return c.onClock(text.Moment{Minutes: span.Length}, written, isEnd)
	case span.Length != value:
		c.inMinutes()
	}
	return &span.Length
}

// findBareClock takes times without a colon for clock times, where all of them are like 0830
// or, on Earth, like 8-12.
func (r *Reader) findBareClock() {
	var values []string
	for _, l := range r.lists() {
		for _, c := range where(append(l.all(numberedRoles...), l.all(roleRelease)...), func(c *column) bool { return c.role != roleBreakDuration && c.unit.Of == "" }) {
			values = append(values, slices.DeleteFunc(l.distinct(c), func(value string) bool { return isTimes(value) || !strings.ContainsAny(value, "0123456789") })...)
		}
	}
	allMatch := func(form *regexp.Regexp) bool {
		return !slices.ContainsFunc(values, func(value string) bool { return !form.MatchString(value) })
	}
	isPadded := func(value string) bool { return value[0] == '0' && !strings.HasPrefix(value, "00") }
	if len(values) > 0 && r.TimeUnit.Of == "" && !r.BareClock && (allMatch(paddedClocks) && slices.ContainsFunc(values, isPadded) || r.PerHour && allMatch(hourRanges)) {
		r.BareClock = true
		r.Notef("Times such as %s were taken for clock times.", text.Quote(values[0]))
	}
}

var (
	paddedClocks = regexp.MustCompile(`^(?:(?:[01]\d|2[0-4])[0-5]\d(?:\D+|$))+$`)
	hourRanges   = regexp.MustCompile(`^(?:(?:0?[5-9]|1\d|2[0-3])\pZ?[-–]\pZ?(?:0?[6-9]|1\d|2[0-4])(?:[,;/&\pZ]+|$))+$`)
)

// asClock puts the colon into a time such as 830, 8.30 or 8, if an option says that those
// are clock times.
func (c cell) asClock(written string) string {
	if !c.list.reader.BareClock {
		return written
	}
	for _, form := range []*regexp.Regexp{dottedClock, packedClock} {
		if match := form.FindStringSubmatch(written); match != nil {
			return match[1] + ":" + match[2]
		}
	}
	// A spreadsheet keeps 8.30 as 8.3.
	if hours, tens, _ := strings.Cut(strings.Replace(written, ",", ".", 1), "."); len(hours) <= len("24") && text.IsDigits(hours+tens) && len(tens) <= 1 {
		return hours + ":" + (tens + "00")[:2]
	}
	return written
}

func fromUnix(minutes float64) text.Moment {
	days := math.Floor(minutes / text.MinutesPerDay)
	date := time.Unix(0, 0).UTC().AddDate(0, 0, int(min(days, math.MaxInt32))).Format(time.DateOnly)
	const digits = 7 // What is left of a spreadsheet's digits beside the date.
	return text.Moment{Minutes: text.Significant(minutes-days*text.MinutesPerDay, digits), Date: date}
}

// inMinutes notes that the instance's times are minutes, which only a spreadsheet's can become.
func (c cell) inMinutes() bool {
	_, err := c.list.reader.InTimeUnits(text.Span{InMinutes: true})
	return c.check(err)
}

// onClock returns a moment as minutes after the first day's midnight, on the first offset's clock.
func (c cell) onClock(m text.Moment, written string, isEnd bool) *float64 {
	t := &c.list.reader.times
	if !c.inMinutes() {
		return nil
	}
	t.onClock, t.date, t.offset = true, cmp.Or(t.date, m.Date), cmp.Or(t.offset, m.Offset)
	if m.Offset != nil && *m.Offset != *t.offset {
		m.Minutes, t.changesOffset = m.Minutes-*m.Offset+*t.offset, true
	}
	if m.Date != "" && m.Date != t.date {
		if !isEnd || !isDayAfter(m.Date, t.date) {
			c.askOnce("%s is not on %s like the rows above; plan one day, and write 30:00 for 06:00 the next", text.Quote(written), t.date)
			return nil
		}
		m.Minutes += text.MinutesPerDay
	}
	return new(max(0, m.Minutes))
}

func isDayAfter(date, before string) bool {
	day, err := time.Parse(time.DateOnly, before)
	return err == nil && day.AddDate(0, 0, 1).Format(time.DateOnly) == date
}

// span reads a length of time, in the header's unit if the cell states none.
func (c cell) span() text.Span {
	if c.isUnlimited() {
		return text.Span{}
	}
	span, err := text.ParseSpan(c.text, c.parseAmount)
	c.check(err)
	return span.In(cmp.Or(c.unit, c.list.reader.unitOfSpans()))
}

// unitOfSpans is that of lengths of time which state none. Those who give times of day in
// hours still give service in minutes.
func (r *Reader) unitOfSpans() text.Unit {
	if r.TimeUnit.To(text.Minute, 1) > 1 {
		return text.Unit{}
	}
	return r.TimeUnit
}

// handling reads a time that is spent at a stop.
func (c cell) handling() float64 {
	const doubtful, impossible = 5 * text.MinutesPerHour, 12 * text.MinutesPerHour
	span := c.span()
	switch plain, _ := parseLoosely(cmp.Or(c.text, "0")); {
	case span.InMinutes && span.Length >= doubtful && strings.Count(c.text, ":") == 1:
		c.fail("%s may be hours or minutes; write a number of minutes", text.Quote(c.text))
	case span.InMinutes && span.Length >= impossible:
		c.askOnce("%s is %s hours, which nobody spends at a stop; mend it, or if the column is something else give %s",
			text.Quote(c.text), text.Rounded(span.Length/text.MinutesPerHour), c.list.assign(c.column, roleIgnore))
	case span.InMinutes && span.Length != plain: // Minutes need no converting, so they do not make a speed necessary.
		c.inMinutes()
	case !span.InMinutes && span.Length >= doubtful:
		c.list.reader.times.long = append(c.list.reader.times.long, plainTime{c, c.text, span.Length})
	}
	return span.Length
}

// checkTimes asks about plain numbers that may not be in the instance's unit of time.
func (r *Reader) checkTimes() {
	t := &r.times
	if r.orders != nil {
		r.Instance.ClockTimes = t.onClock
	}
	if t.changesOffset {
		r.Notef("The times have several offsets from UTC. The plan shows all with the first.")
	}
	for _, plain := range [][]plainTime{r.plainTimesOf(Orders, Depots), r.plainTimesOf(Fleet)} {
		if len(plain) > 0 && r.askAboutPlainTimes(plain) {
			return
		}
	}
	if len(t.long) > 0 && r.PerHour && source.HasDeadlines(r.Instance) {
		long := t.long[0]
		long.askOnce("%s minutes is very long for a stop; give %s if it is seconds, or %s if it is meant", long.written,
			long.list.assign(long.column, long.role+":s"), long.list.assign(long.column, long.role+":min"))
	}
}

func (r *Reader) plainTimesOf(kinds ...Kind) []plainTime {
	return slices.DeleteFunc(slices.Clone(r.times.plain), func(p plainTime) bool { return !slices.Contains(kinds, p.list.kind) })
}

// askAboutPlainTimes reports whether it raised a question.
func (r *Reader) askAboutPlainTimes(plain []plainTime) bool {
	const longestHorizon, unixMilliseconds = 2 * text.MinutesPerDay, 1e11
	slices.SortStableFunc(plain, func(a, b plainTime) int { return cmp.Compare(a.value, b.value) })
	usual, last := plain[(len(plain)-1)/2], plain[len(plain)-1]
	all := func(test func(plainTime) bool) bool {
		return !slices.ContainsFunc(plain, func(p plainTime) bool { return !test(p) })
	}
	in := source.TimesIn.To
	switch {
	case all(isDotted) && (r.PerHour || slices.ContainsFunc(plain, func(p plainTime) bool { return strings.HasSuffix(p.written, "0") })):
		last.askOnce("%s may be a clock time or a number; give %s, or %s", last.written, in("clock"), in("hours"))
	case r.times.onClock:
		last.askOnce("%s is a plain number among clock times; write it like 08:30, or give %s or %s", text.Exact(last.value), in("clock"), in("minutes"))
	case !r.PerHour:
		return false
	case all(isSerial):
		last.askOnce("%s looks like a spreadsheet's time, which counts days; give %s, or else %s", last.written, in("days"), in("minutes"))
	case last.value <= text.HoursPerDay:
		last.askOnce("%s may be hours or minutes; write times like 08:30, or give %s or %s", text.Exact(last.value), in("hours"), in("minutes"))
	case all(isPacked) && !all(func(p plainTime) bool { return math.Mod(p.value, quarterHour) == 0 }):
		last.askOnce("%s may be a clock time or minutes; give %s or %s", last.written, in("clock"), in("minutes"))
	case usual.value > unixMilliseconds:
		usual.askOnce("%s looks like milliseconds since 1970; give %s", usual.written, in("ms"))
	case usual.value > longestHorizon && strings.Trim(usual.written, "9") != "":
		usual.askOnce("%s minutes is %s days away; give %s if times are in seconds, or else %s",
			usual.written, text.Rounded(usual.value/text.MinutesPerDay), in("seconds"), in("minutes"))
	default:
		return false
	}
	return true
}

// isDayInSeconds reports whether a number is, in seconds, some half hours of a working day.
func isDayInSeconds(value float64) bool {
	const halfHour, fewest, most = 1800, 4, 48
	halves := value / halfHour
	return halves == math.Trunc(halves) && fewest <= halves && halves <= most
}

const quarterHour = 15

// isSerial reports whether a number is a part of a day, alone or after a date of this century.
func isSerial(p plainTime) bool {
	const year2000, year2100 = 36526, 73051
	return p.value < 1 || year2000 < p.value && p.value < year2100 && p.value != math.Trunc(p.value)
}

func isDotted(p plainTime) bool { return dottedClock.MatchString(p.written) }

// isPacked reports whether a number could be a quarter of an hour on the clock, as 1330.
func isPacked(p plainTime) bool {
	const hundred = 100
	return packedClock.MatchString(p.written) && math.Mod(math.Mod(p.value, hundred), quarterHour) == 0
}
