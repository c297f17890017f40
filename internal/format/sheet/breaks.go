package sheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

var breakRoles = []table.Role{roleBreak, roleBreakStart, roleBreakEnd, roleBreakLatest, roleBreakDuration}

// writtenBreak is a break in one cell. Its length may be "".
type writtenBreak struct {
	ends
	length string
}

var (
	// breakLength takes few hours only, since "12h" and "11-1h" are times of day.
	breakLength  = regexp.MustCompile(`(?i)(?:^|[\pZ(,;/])(\d+\pZ?(?:minutes|minuten|minutos|mins?|m)|[0-3](?:[.,]\d+)?\pZ?(?:hours?|hrs?|h|std))\b\.?`)
	breakFillers = regexp.MustCompile(`(?i)[()@]|\b(?:at|for|within|in|um|zwischen|break|lunch)\b`)
)

// splitBreaks splits a cell such as "12:00-12:30", "12:00-13:00 30 min" or "30 min at 12:00".
func splitBreaks(value string) (breaks []writtenBreak, ok bool) {
	lengths := breakLength.FindAllStringSubmatch(value, mostWindows)
	value = strings.Trim(breakFillers.ReplaceAllString(breakLength.ReplaceAllString(value, ","), " "), ",;/: ")
	spans, ok := splitWindows(repeatedSeparators.ReplaceAllString(value, ","))
	if lengths != nil && isClock(value) {
		spans, ok = []ends{{from: value}}, true
	}
	if !ok || len(lengths) > 1 && len(lengths) != len(spans) || lengths != nil && spans == nil {
		return nil, false
	}
	for i, span := range spans {
		if breaks = append(breaks, writtenBreak{ends: span}); lengths != nil {
			breaks[i].length = lengths[i%len(lengths)][1]
		}
	}
	return breaks, true
}

var repeatedSeparators = regexp.MustCompile(`(?:\pZ+and)?\pZ*[,;/][,;/\pZ]*(?:and\pZ+)?`)

// breaks reads the breaks of a vehicle's row.
func (l *list) breaks(row table.Row) (breaks []*pb.Break) {
	for _, number := range l.numbers(breakRoles...) {
		at := func(role table.Role) cell { return l.numbered(row, role, number) }
		whole, start, end, latest, length := at(roleBreak), at(roleBreakStart), at(roleBreakEnd), at(roleBreakLatest), at(roleBreakDuration)
		duration, before := length.handling(), len(breaks)
		add := func(w *pb.TimeWindow, duration float64, endsByLatestStart bool) {
			switch {
			case w == nil:
			case duration == 0 && (w.End == nil || w.GetStart() == 0 || endsByLatestStart):
				l.fail(row.Number, "a break needs a length, or both its start and its end")
			default:
				breaks = append(breaks, newBreak(w, duration, endsByLatestStart))
			}
		}
		for _, written := range whole.breaks() {
			add(window(whole, whole, written.ends), cmp.Or(whole.part(written.length).handling(), duration), false)
		}
		if !latest.isBlank() {
			end = latest
		}
		if !isZeroOrNo(start.text) || !isZeroOrNo(end.text) {
			add(window(start, end, ends{start.text, end.text}), duration, !latest.isBlank() || duration > 0 && !end.isBlank() && end.phrase.Has("window"))
		}
		if !start.isBlank() && start.unit.Of != "" && !isClock(start.text) && end.isBlank() {
			start.askOnce("a break after so much work is not supported; give the times between which it starts, or %s", l.assign(start.column, roleIgnore))
		}
		if len(breaks) == before && duration > 0 && whole.isBlank() && start.isBlank() && end.isBlank() {
			length.askOnce("a break needs a time at which it may start; add columns Break from and Break to, or give %s", l.assign(length.column, roleIgnore))
		}
	}
	return slices.DeleteFunc(breaks, func(b *pb.Break) bool { return b.GetDuration() == 0 })
}

func (c cell) breaks() []writtenBreak {
	if c.isBlank() || isZeroOrNo(c.text) {
		return nil
	}
	written, ok := splitBreaks(c.text)
	if !ok {
		c.fail("%s is not a break, such as 12:00-12:30 or 30 min 11:30-13:30", text.Quote(c.text))
	}
	return written
}

// newBreak turns the span in which a break lies into the window in which it starts.
func newBreak(w *pb.TimeWindow, duration float64, endsByLatestStart bool) *pb.Break {
	switch {
	case duration == 0: // It fills its span.
		duration, w.End = w.GetEnd()-w.GetStart(), new(w.GetStart())
	case w.End == nil:
		w.End = new(w.GetStart())
	case !endsByLatestStart && w.GetEnd()-duration >= w.GetStart():
		w.End = new(w.GetEnd() - duration)
	}
	return &pb.Break{Window: w, Duration: duration}
}
