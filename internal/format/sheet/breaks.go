package sheet

import (
	"slices"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/table"
)

var breakRoles = []table.Role{roleBreak, roleBreakStart, roleBreakEnd, roleBreakLatest, roleBreakDuration}

// breaks reads the breaks of a vehicle's row.
func (l *list) breaks(row table.Row) (breaks []*pb.Break) {
	for _, number := range l.numbers(breakRoles...) {
		at := func(role table.Role) cell { return l.numbered(row, role, number) }
		start, end, latest, length := at(roleBreakStart), at(roleBreakEnd), at(roleBreakLatest), at(roleBreakDuration)
		if !latest.isBlank() {
			end = latest
		}
		duration := length.handling()
		windows := slices.DeleteFunc(append(at(roleBreak).windows(), window(start, end, ends{start.text, end.text})),
			func(w *pb.TimeWindow) bool { return w == nil })
		if len(windows) == 0 && duration > 0 {
			length.askOnce("a break needs a time at which it may start; add columns Break from and Break to, or give %s", l.assign(length.column, roleIgnore))
		}
		for _, w := range windows {
			rest := &pb.Break{Window: w, Duration: duration}
			switch {
			case duration == 0 && (w.End == nil || !latest.isBlank() || start.isBlank() && !end.isBlank()):
				l.fail(row.Number, "a break needs a length, or both its start and its end")
			case duration == 0: // It fills its span.
				rest.Duration, w.End = w.GetEnd()-w.GetStart(), new(w.GetStart())
			case w.End == nil:
				w.End = new(w.GetStart())
			case latest.isBlank() && w.GetEnd()-duration >= w.GetStart(): // It lies within its span.
				w.End = new(w.GetEnd() - duration)
			}
			if rest.GetDuration() > 0 {
				breaks = append(breaks, rest)
			}
		}
	}
	return breaks
}
