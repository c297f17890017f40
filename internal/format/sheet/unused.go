package sheet

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

var ruleInProse = regexp.MustCompile(`(?i)\b\d\d?(?::[0-5]\d|\pZ?(?:[ap]m|uhr))\b|\bonly\b`)

// noteRulesInProse points out remarks such as "before 10:00", which the plan does not keep to.
func (l *list) noteRulesInProse() {
	for _, c := range where(l.all(roleDetail), func(c *column) bool { return c.phrase.Has("note") && !c.chosen }) {
		if remarks := slices.DeleteFunc(l.distinct(c), func(value string) bool { return !ruleInProse.MatchString(value) }); len(remarks) > 0 {
			l.reader.Notef("%s: %s is for the driver, and the plan does not keep to it: %s.", l.Name(), text.Quote(c.header), text.SomeOf(remarks))
		}
	}
}

// noteIgnored names the columns that were passed over, and any row above the header that
// holds more than a title would.
func (l *list) noteIgnored() {
	const inTitle = 2
	if slices.ContainsFunc(l.above, func(row table.Row) bool { return row.Filled() > inTitle }) {
		l.reader.Notef("%s was taken for the header, and what is above it was ignored.", l.Place(l.header.Number))
	}
	for _, c := range l.columns {
		if c.loose && c.role != roleIgnore && c.role != roleDetail && c.role != roleID {
			l.reader.Notef("%s: %s was taken for the %s.", l.Name(), text.Quote(c.header), c.role)
		}
	}
	var ignored []string
	for _, c := range l.all(roleIgnore) {
		if !c.chosen && !c.unsure && len(c.values) > 0 {
			ignored = append(ignored, cmp.Or(c.header, fmt.Sprintf("column %d", c.index+1)))
		}
	}
	if ignored != nil {
		l.reader.Notef("%s: ignored %s: %s.", l.Name(), text.Count(len(ignored), "column"), text.SomeOf(ignored))
	}
}
