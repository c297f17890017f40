package format

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strings"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// windowReader reads the times in a table of stops. Whether they are clock times
// shows only in the table as a whole.
type windowReader struct {
	clockTimes, hasUnits bool
	date                 string
	// latestPlain is the largest time that is a plain number, and atPlain is where
	// it stands.
	latestPlain float64
	atPlain     *record
	plainRole   string
}

var rangeDash = regexp.MustCompile(`(?i)\pZ*(?:[-–—]|\pZ(?:to|bis)\pZ)\pZ*`)

// window returns nil if the row has none.
func (w *windowReader) window(c *record) *pb.TimeWindow {
	var start, end *float64
	last := "end"
	if c.isBlank("window") {
		start, end = w.moment(c, "start"), w.moment(c, "end")
	} else if ends := rangeDash.Split(c.text("window"), 3); len(ends) == 2 {
		start, end, last = w.parse(c, "window", ends[0]), w.parse(c, "window", ends[1]), "window"
	} else {
		c.fail("window", fmt.Errorf("%s is not one window, such as 08:00-12:00", quote(c.text("window"))))
	}
	if start == nil && end == nil {
		return nil
	}
	window := &pb.TimeWindow{Start: *cmp.Or(start, new(0.0)), End: end}
	if w.clockTimes && end != nil && *end < window.Start {
		if *end == 0 {
			*end = minutesPerDay
		} else {
			c.fail(last, fmt.Errorf("the window ends at %s, before it starts at %s; for the next day write %s",
				clock(*end), clock(window.Start), clock(*end+minutesPerDay)))
		}
	}
	return window
}

func (w *windowReader) moment(c *record, role string) *float64 {
	if c.isBlank(role) {
		return nil
	}
	return w.parse(c, role, c.text(role))
}

// parse reads a clock time or a plain number.
func (w *windowReader) parse(c *record, role, text string) *float64 {
	if text == "" {
		return nil
	}
	if minutes, date, ok := parseClock(text); ok {
		if w.date = cmp.Or(w.date, date); date != "" && date != w.date {
			c.fail(role, fmt.Errorf("%s is not on %s like the rows above; plan one day, and write 30:00 for 06:00 the next", quote(text), w.date))
		}
		w.clockTimes = true
		return &minutes
	}
	value, err := c.numberIn(role)(text)
	if err != nil && !isAmbiguous(text) {
		err = fmt.Errorf("%s is neither a number nor a time such as 08:30", quote(text))
	} else if len(text) == len("0830") && text[0] == '0' && isDigits(text) && value != 0 {
		err = fmt.Errorf("%s may be a number or a time; write %s:%s or %s", quote(text), text[:2], text[2:], Exact(value))
	}
	c.fail(role, err)
	span := Span{Length: value}.in(c.unit(role))
	if span.InMinutes {
		w.hasUnits = w.hasUnits || span.Length != value
	} else if value > w.latestPlain {
		w.latestPlain, w.atPlain, w.plainRole = value, c, role
	}
	return &span.Length
}

func (w *windowReader) service(c *record) float64 {
	const implausible = 5 * minutesPerHour
	span := c.length("service")
	if span.Length >= implausible && strings.Count(c.text("service"), ":") == 1 {
		c.fail("service", fmt.Errorf("%s may be hours or minutes; write a number of minutes", quote(c.text("service"))))
	}
	// Minutes need no converting, so they do not make a speed necessary.
	if plain, err := c.numberIn("service")(c.text("service")); span.InMinutes && (err != nil || plain != span.Length) {
		w.hasUnits = true
	}
	return span.Length
}

// finish settles the unit of time, and refuses numbers that may be in another.
func (w *windowReader) finish(r *reader) error {
	r.Instance.ClockTimes = w.clockTimes
	r.perHour = r.perHour || w.clockTimes || w.hasUnits
	c := w.atPlain
	switch {
	case c == nil:
		return nil
	case w.clockTimes:
		c.fail(w.plainRole, errors.New(Exact(w.latestPlain)+" is a plain number among clock times; write it like 08:30"))
	case r.perHour && w.latestPlain <= hoursPerDay:
		c.fail(w.plainRole, errors.New(Exact(w.latestPlain)+" may be hours or minutes; write times like 08:30, or end the header with (h) or (min)"))
	}
	return c.err
}
