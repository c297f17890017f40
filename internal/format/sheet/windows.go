package sheet

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/table"
	"github.com/splitroute/splitroute/internal/format/text"
)

// windowReader reads the times in a table of stops. Whether they are clock times
// shows only in the table as a whole.
type windowReader struct {
	clockTimes, hasUnits bool
	date                 string
	// latestPlain is the largest time that is a plain number, and atPlain is where
	// it stands.
	latestPlain float64
	atPlain     *table.Record
	plainRole   string
}

var rangeDash = regexp.MustCompile(`(?i)\pZ*(?:[-–—]|\pZ(?:to|bis)\pZ)\pZ*`)

// window returns nil if the row has none.
func (w *windowReader) window(c *table.Record) *pb.TimeWindow {
	var start, end *float64
	last := "end"
	if c.IsBlank("window") {
		start, end = w.moment(c, "start"), w.moment(c, "end")
	} else if ends := rangeDash.Split(c.Text("window"), 3); len(ends) == 2 {
		start, end, last = w.parse(c, "window", ends[0]), w.parse(c, "window", ends[1]), "window"
	} else {
		c.Fail("window", fmt.Errorf("%s is not one window, such as 08:00-12:00", text.Quote(c.Text("window"))))
	}
	if start == nil && end == nil {
		return nil
	}
	window := &pb.TimeWindow{Start: *cmp.Or(start, new(0.0)), End: end}
	if w.clockTimes && end != nil && *end < window.Start {
		if *end == 0 {
			*end = text.MinutesPerDay
		} else {
			c.Fail(last, fmt.Errorf("the window ends at %s, before it starts at %s; for the next day write %s",
				text.Clock(*end), text.Clock(window.Start), text.Clock(*end+text.MinutesPerDay)))
		}
	}
	return window
}

func (w *windowReader) moment(c *table.Record, role string) *float64 {
	if c.IsBlank(role) {
		return nil
	}
	return w.parse(c, role, c.Text(role))
}

// parse reads a clock time or a plain number.
func (w *windowReader) parse(c *table.Record, role, content string) *float64 {
	if content == "" {
		return nil
	}
	if minutes, date, ok := text.ParseClock(content); ok {
		if w.date = cmp.Or(w.date, date); date != "" && date != w.date {
			c.Fail(role, fmt.Errorf("%s is not on %s like the rows above; plan one day, and write 30:00 for 06:00 the next", text.Quote(content), w.date))
		}
		w.clockTimes = true
		return &minutes
	}
	value, err := c.NumberIn(role)(content)
	if err != nil && !table.IsAmbiguous(content) {
		err = fmt.Errorf("%s is neither a number nor a time such as 08:30", text.Quote(content))
	} else if len(content) == len("0830") && content[0] == '0' && text.IsDigits(content) && value != 0 {
		err = fmt.Errorf("%s may be a number or a time; write %s:%s or %s", text.Quote(content), content[:2], content[2:], text.Exact(value))
	}
	c.Fail(role, err)
	span := text.Span{Length: value}.In(c.Unit(role))
	if span.InMinutes {
		w.hasUnits = w.hasUnits || span.Length != value
	} else if value > w.latestPlain {
		w.latestPlain, w.atPlain, w.plainRole = value, c, role
	}
	return &span.Length
}

func (w *windowReader) service(c *table.Record) float64 {
	const implausible = 5 * text.MinutesPerHour
	span := c.Length("service")
	if span.Length >= implausible && strings.Count(c.Text("service"), ":") == 1 {
		c.Fail("service", fmt.Errorf("%s may be hours or minutes; write a number of minutes", text.Quote(c.Text("service"))))
	}
	// Minutes need no converting, so they do not make a speed necessary.
	if plain, err := c.NumberIn("service")(c.Text("service")); span.InMinutes && (err != nil || plain != span.Length) {
		w.hasUnits = true
	}
	return span.Length
}

// finish settles the unit of time, and refuses numbers that may be in another.
func (w *windowReader) finish(r *Reader) error {
	r.Instance.ClockTimes = w.clockTimes
	r.PerHour = r.PerHour || w.clockTimes || w.hasUnits
	c := w.atPlain
	switch {
	case c == nil:
		return nil
	case w.clockTimes:
		c.Fail(w.plainRole, errors.New(text.Exact(w.latestPlain)+" is a plain number among clock times; write it like 08:30"))
	case r.PerHour && w.latestPlain <= text.HoursPerDay:
		c.Fail(w.plainRole, errors.New(text.Exact(w.latestPlain)+" may be hours or minutes; write times like 08:30, or end the header with (h) or (min)"))
	}
	return c.Err
}
