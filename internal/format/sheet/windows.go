package sheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// mostWindows is how many windows an order may have.
const mostWindows = 16

// ends are the start and the end of a window as they are written. Either may be "".
type ends struct{ from, to string }

var (
	rangeDash       = regexp.MustCompile(`(?i)\pZ*(?:[-–—~]|\.\.|\pZ(?:to|till|until|and|bis|tot|a|à)\pZ)\pZ*`)
	windowSeparator = regexp.MustCompile(`(?i)\pZ*(?:[,;|/&+\n]|\pZ(?:and|or|und|oder|en|y|et)\pZ)\pZ*`)
	opensWith       = regexp.MustCompile(`(?i)^(?:after|from|not before|earliest|ab|von|nach|vanaf|après|dès|à partir de|desde(?: las)?|después de(?: las)?|dopo le|>=?|≥)?\pZ*(\S.*?)\pZ*(?:onwards?|or later|earliest|\+)?$`)
	closesWith      = regexp.MustCompile(`(?i)^(?:before|by|until|till|up to|pre-?|not after|no later than|latest|bis|vor|spätestens|voor|avant|hasta(?: las)?|antes de(?: las)?|entro le|<=?|≤)?\pZ*(\S.*?)\pZ*(?:(?:at the )?latest|or earlier)?$`)
	rangeOpening    = regexp.MustCompile(`(?i)^(?:between|from|von|van|de)\pZ+`)
	betweenWindows  = regexp.MustCompile(`([-–]\d\d?:\d\d)\pZ+(\d\d?:\d\d[-–])`)
	betweenLists    = regexp.MustCompile(`[)\]],\pZ*[(\[]`) // as in [[480, 540], [840, 900]]
	meridiem        = regexp.MustCompile(`(?i)[ap]\.?\pZ?m\.?$`)

	partsOfDay = map[string]ends{
		"am": {to: "12:00"}, "morning": {to: "12:00"}, "mornings": {to: "12:00"}, "vormittag": {to: "12:00"}, "vormittags": {to: "12:00"},
		"matin": {to: "12:00"}, "ochtend": {to: "12:00"}, "apresmidi": {from: "12:00"},
		"pm": {from: "12:00"}, "afternoon": {from: "12:00"}, "afternoons": {from: "12:00"}, "nachmittag": {from: "12:00"}, "nachmittags": {from: "12:00"},
	}
)

func saysAnyTime(value string) bool {
	const longest = 20
	return len(value) < longest && !strings.Contains(value, ":") &&
		slices.Contains([]string{"any", "anytime", "allday", "flexible", "nowindow", "24hours", "ganztags", "inf"}, table.Key(value)) || value == "24/7"
}

func isTime(value string) bool { return isNumber(value) || isClock(value) }

// splitWindows splits a cell into its windows, of which there are none if any time will do.
func splitWindows(value string) (windows []ends, ok bool) {
	const longest = 1000
	if saysAnyTime(value) || strings.EqualFold(value, "24h") || len(value) > longest {
		return nil, len(value) <= longest
	}
	isListed := strings.HasPrefix(value, "[") || strings.HasPrefix(value, "(")
	value = strings.Trim(value, "()[] ")
	if window, ok := splitWindow(value); ok {
		return []ends{window}, true
	}
	if lists := betweenLists.Split(value, mostWindows); len(lists) > 1 && !strings.ContainsAny(lists[len(lists)-1], "[(") {
		for _, list := range lists {
			more, ok := splitWindows("[" + list)
			if windows = append(windows, more...); !ok {
				return nil, false
			}
		}
		return windows, true
	}
	parts := windowSeparator.Split(betweenWindows.ReplaceAllString(value, "$1;$2"), -1)
	if len(parts) == 2 && isTime(parts[0]) && isTime(parts[1]) && (isListed || !isNumber(value)) { // as in (480, 600)
		return []ends{{parts[0], parts[1]}}, true
	}
	for _, part := range parts {
		window, ok := splitWindow(strings.Trim(part, "()[] "))
		if !ok {
			return nil, false
		}
		windows = append(windows, window)
	}
	return windows, true
}

func splitWindow(value string) (_ ends, ok bool) {
	if part, known := partsOfDay[strings.TrimSuffix(table.Key(value), "only")]; known {
		return part, true
	}
	if match := opensWith.FindStringSubmatch(value); match != nil && match[1] != value && isTime(match[1]) {
		return ends{from: match[1]}, true
	}
	if match := closesWith.FindStringSubmatch(value); match != nil && match[1] != value && isTime(match[1]) {
		return ends{to: match[1]}, true
	}
	value = rangeOpening.ReplaceAllString(value, "")
	// A date has dashes too, so each is tried.
	for _, dash := range rangeDash.FindAllStringIndex(value, -1) {
		from, to := value[:dash[0]], value[dash[1]:]
		if from+to != "" && (from == "" || isTime(from)) && (to == "" || isTime(to)) {
			return ends{likeItsEnd(from, to), to}, true
		}
	}
	return ends{}, false
}

// likeItsEnd completes the start of "1:00-4:00 PM" or "8-12h" from its end.
func likeItsEnd(from, to string) string {
	end, endIsClock := text.ParseClock(to)
	if half := meridiem.FindString(to); half != "" && !meridiem.MatchString(from) {
		for _, suffix := range []string{half, "am"} {
			if start, ok := text.ParseClock(from + suffix); ok && start.Minutes <= end.Minutes {
				return from + suffix
			}
		}
	}
	if endIsClock && isNumber(from) && len(from) <= len("12.30") && isClock(from+" uhr") {
		return from + " uhr"
	}
	return from
}

// limitWindows refuses the columns of more windows or breaks than a row can have.
func (l *list) limitWindows() {
	if numbers := l.numbers(numberedRoles...); len(numbers) > mostWindows {
		l.fail(l.header.Number, "it has columns for more than the limit of %d windows or breaks", mostWindows)
		without(l.all(numberedRoles...), func(c *column) bool { return c.number > numbers[mostWindows-1] })
	}
}

// windows reads all the windows of a row, in order of time and with any that overlap joined.
func (l *list) windows(row table.Row) []*pb.TimeWindow {
	return l.spans(row, roleStart, roleEnd, roleWindow)
}

// spans is windows for any roles of a start, an end, and both in one cell.
func (l *list) spans(row table.Row, starts, finishes, wholes table.Role) (windows []*pb.TimeWindow) {
	for _, number := range l.numbers(starts, finishes, wholes) {
		start, end, both := l.numbered(row, starts, number), l.numbered(row, finishes, number), l.numbered(row, wholes, number)
		written := ends{start.text, end.text}
		if meridiem.MatchString(end.text) && isClock(start.text) {
			written.from = likeItsEnd(start.text, end.text)
		}
		byEnds := window(start, end, written)
		if byEnds != nil && !both.isBlank() {
			both.askOnce("the row has a window both here and by its start or end; give %s to keep those", l.assign(both.column, roleIgnore))
		}
		windows = append(append(windows, byEnds), both.windows()...)
	}
	windows = slices.DeleteFunc(windows, func(w *pb.TimeWindow) bool { return w == nil })
	slices.SortStableFunc(windows, func(a, b *pb.TimeWindow) int { return cmp.Compare(a.GetStart(), b.GetStart()) })
	joined := windows[:0]
	for _, w := range windows {
		if len(joined) == 0 || endOf(joined[len(joined)-1]) < w.GetStart() {
			joined = append(joined, w)
		} else if last := joined[len(joined)-1]; endOf(w) > endOf(last) {
			last.End = w.End
		}
	}
	return joined
}

// whileOpen takes the times at which a customer is closed out of its windows.
func (l *list) whileOpen(row table.Row, windows []*pb.TimeWindow) []*pb.TimeWindow {
	for _, closed := range l.spans(row, roleBreakStart, roleBreakEnd, roleBreak) {
		if len(windows) == 0 {
			windows = []*pb.TimeWindow{{}}
		}
		var open []*pb.TimeWindow
		for _, w := range windows {
			if w.GetStart() < closed.GetStart() {
				open = append(open, &pb.TimeWindow{Start: w.GetStart(), End: new(min(endOf(w), closed.GetStart()))})
			}
			if endOf(w) > endOf(closed) {
				open = append(open, &pb.TimeWindow{Start: max(w.GetStart(), endOf(closed)), End: w.End})
			}
		}
		if windows = open; open == nil {
			l.fail(row.Number, "the customer is closed for all of its window")
			break
		}
	}
	return windows
}

func endOf(w *pb.TimeWindow) float64 { return *cmp.Or(w.End, new(math.Inf(1))) }

// oneWindow is windows for a depot or a shift. It returns nil if the row has none.
func (l *list) oneWindow(row table.Row, whose string) *pb.TimeWindow {
	windows := l.windows(row)
	if len(windows) > 1 {
		l.fail(row.Number, "%s has one span of hours, and not %d", whose, len(windows))
	}
	if len(windows) == 0 {
		return nil
	}
	return windows[0]
}

// windows reads a cell that has both ends of each. Any may be nil.
func (c cell) windows() (windows []*pb.TimeWindow) {
	if c.isBlank() {
		return nil
	}
	written, ok := splitWindows(c.text)
	if !ok {
		c.fail("%s is not a window, such as 08:00-12:00, before 10:00 or AM", text.Quote(c.text))
	}
	for _, w := range written {
		windows = append(windows, window(c, c, w))
	}
	return windows
}

// window reads the ends that two cells hold. It returns nil if both are blank.
func window(first, last cell, written ends) *pb.TimeWindow {
	start, end := first.moment(written.from, false), last.moment(written.to, true)
	if start == nil && end == nil {
		return nil
	}
	w := &pb.TimeWindow{Start: *cmp.Or(start, new(0.0)), End: end}
	switch {
	case end == nil || *end >= w.Start:
	case !first.list.reader.times.onClock:
		last.fail("the window ends at %s, before it starts at %s", text.Exact(*end), text.Exact(w.Start))
	case *end == 0:
		*end = text.MinutesPerDay
	default:
		last.fail("the window ends at %s, before it starts at %s; for the next day write %s",
			text.Clock(*end), text.Clock(w.Start), text.Clock(*end+text.MinutesPerDay))
	}
	return w
}
