package table

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/splitroute/splitroute/internal/format/text"
)

// numberFormat is what the way a number is shown says about its meaning.
type numberFormat struct {
	isDate, isTime bool
	// digits is the width to which zeros pad it, as in an id.
	digits int
	// unit is shown after it, or "".
	unit string
}

// builtInFormats has those of the numbered formats that matter.
var builtInFormats = func() map[string]numberFormat {
	formats := map[string]numberFormat{"22": {isDate: true, isTime: true}}
	for id := range strings.FieldsSeq("14 15 16 17 27 28 29 30 31 36 50 51 54 57 58") {
		formats[id] = numberFormat{isDate: true}
	}
	for id := range strings.FieldsSeq("18 19 20 21 32 33 45 46 47") {
		formats[id] = numberFormat{isTime: true}
	}
	return formats
}()

// readFormats reads the number format of each style that a cell can have.
func (w *Workbook) readFormats(part string) error {
	const mostStyles = 1 << 17 // Twice what Excel allows.
	custom, inCellStyles := map[string]numberFormat{}, false
	return w.walk(part, visitor{
		open: func(e element) error {
			switch id := e.attribute("numFmtId"); {
			case len(w.formats)+len(custom) > mostStyles:
				return fmt.Errorf("it has more styles than the limit of %d", mostStyles)
			case e.name == "cellXfs":
				inCellStyles = true
			case e.name == "numFmt" && w.formats == nil:
				custom[id] = parseFormat(e.attribute("formatCode"))
			case e.name == "xf" && inCellStyles:
				format, isCustom := custom[id]
				if !isCustom {
					format = builtInFormats[id]
				}
				w.formats = append(w.formats, format)
			}
			return nil
		},
		close: func(name string) error {
			inCellStyles = inCellStyles && name != "cellXfs"
			return nil
		},
	})
}

var (
	// literal matches what a format shows as it stands, or does not show.
	literal     = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
	elapsedTime = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	paddedID    = regexp.MustCompile(`^0{2,30}$`)
)

func parseFormat(code string) (format numberFormat) {
	code, _, _ = strings.Cut(strings.ToLower(code), ";")
	fields := literal.ReplaceAllString(code, "")
	format.isTime = elapsedTime.MatchString(code) || strings.ContainsAny(fields, "hs")
	format.isDate = strings.ContainsAny(fields, "dy") || !format.isTime && strings.Contains(fields, "m")
	if paddedID.MatchString(code) {
		format.digits = len(code)
	}
	if last := strings.LastIndexAny(code, "0#"); last >= 0 && isUnit(Key(code[last+1:])) {
		format = numberFormat{unit: Key(code[last+1:])}
	}
	return format
}

// show returns a stored number as a CSV file would hold it if nothing were rounded.
func (w *Workbook) show(stored string, format numberFormat) string {
	const lastDay = 2_958_465 // 31 December 9999
	if text.IsDigits(stored) && !format.isDate && !format.isTime {
		return strings.Repeat("0", max(0, format.digits-len(stored))) + stored
	}
	value, err := text.ParseNumber(stored)
	switch {
	case err != nil:
		return stored
	case (format.isDate || format.isTime) && 0 <= value && value <= lastDay:
		return w.showDays(value, format)
	default:
		return text.Exact(text.Significant(value, text.SheetDigits))
	}
}

// showDays writes a number of days as a time, with a date if it is too long to be
// anything else.
func (w *Workbook) showDays(days float64, format numberFormat) string {
	const secondsPerDay, secondsPerHour, longestSpan = 24 * 60 * 60, 60 * 60, 31
	seconds := int64(math.Round(days * secondsPerDay))
	date := w.epoch.AddDate(0, 0, int(seconds/secondsPerDay)).Format(time.DateOnly)
	switch {
	case !format.isTime && seconds%secondsPerDay == 0:
		return date
	case days > longestSpan:
		date, seconds = date+" ", seconds%secondsPerDay
	default:
		date = ""
	}
	return fmt.Sprintf("%s%d:%02d:%02d", date, seconds/secondsPerHour, seconds/60%60, seconds%60)
}
