package vrp

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// amount formats a quantity for a message.
func (in *Instance) amount(quantity int64) string {
	return strconv.FormatFloat(in.Amount(quantity), 'f', -1, 64)
}

// moment formats a time for a message. Seconds are rounded up, so that a small
// miss still shows.
func (in *Instance) moment(time float64) string {
	if !in.ClockTimes || time > math.MaxInt32 {
		return number(time)
	}
	seconds := int64(math.Ceil((time - TimeTolerance/2) * 60))
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}

// number formats a duration or cost for a message, with enough digits to show a
// miss by more than TimeTolerance.
func number(value float64) string {
	return strconv.FormatFloat(value, 'g', 13, 64)
}

func describe(in *Instance, location int) string {
	if location < len(in.Depots) {
		return fmt.Sprintf("depot %q", in.Site(location).ID)
	}
	return fmt.Sprintf("customer %q", in.Site(location).ID)
}

func ofType(kind *VehicleType) string {
	if kind.ID == "" {
		return ""
	}
	return fmt.Sprintf(" of type %q", kind.ID)
}

func (in *Instance) holdWords(h hold) string {
	return fmt.Sprintf(h.words, in.moment(h.until), h.subject)
}

// rough formats a measure for a sentence in which its last digits do not matter.
func rough(value float64) string {
	const hundredths = 100
	if value < 1 {
		return strconv.FormatFloat(value, 'g', 3, 64)
	}
	return strconv.FormatFloat(math.Round(value*hundredths)/hundredths, 'f', -1, 64)
}

// plural gives, for example, "1 trip" and "2 trips".
func plural[N int | int64](count N, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
