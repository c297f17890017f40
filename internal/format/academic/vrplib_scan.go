package academic

import (
	"slices"
	"strings"
	"unicode"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// vrplibFile is a TSPLIB-style file cut into its keywords, which may come in any
// order.
type vrplibFile struct {
	source.Origin
	entries map[string]vrplibEntry
	// hasEOF is set if the file has the optional closing line.
	hasEOF bool
	// last is the keyword of the last entry.
	last string
	// dimension is the number of nodes, once that is known to be within the limits.
	dimension int
}

// vrplibEntry is a keyword's value, or all the lines of a section.
type vrplibEntry struct {
	line int
	text string
}

// The keywords that are understood, and those that cannot change the problem.
var (
	vrplibKeywords = strings.Fields(`NAME TYPE DIMENSION VEHICLES DISTANCE SERVICE_TIME RELEASE_TIME SCALE
		EDGE_WEIGHT_TYPE EDGE_WEIGHT_FORMAT EDGE_WEIGHT_SECTION DEPOT_SECTION
		NODE_COORD_SECTION DISPLAY_DATA_SECTION DEMAND_SECTION TIME_WINDOW_SECTION SERVICE_TIME_SECTION
		RELEASE_TIME_SECTION PRIZE_SECTION`)
	vrplibRemarks = strings.Fields(`COMMENT BEST_KNOWN OPTIMUM NODE_COORD_TYPE DISPLAY_DATA_TYPE EDGE_WEIGHT_UNIT_OF_MEASUREMENT`)
	vrplibAliases = map[string]string{
		"SALESMEN": "VEHICLES", "TIME_WINDOWS_SECTION": "TIME_WINDOW_SECTION", "SERVICE_TIMES_SECTION": "SERVICE_TIME_SECTION",
		"RELEASE_TIMES_SECTION": "RELEASE_TIME_SECTION", "PRIZES_SECTION": "PRIZE_SECTION",
	}
)

func scanVRPLIB(at source.Origin, content string) (*vrplibFile, error) {
	f := &vrplibFile{Origin: at, entries: map[string]vrplibEntry{}}
	number, end, sectionStart := 0, 0, 0
	for raw := range strings.Lines(content) {
		number, end = number+1, end+len(raw)
		line := strings.TrimSpace(raw)
		if line == "" || line[0] == '#' {
			continue
		}
		if f.hasEOF {
			return nil, at.Errorf(number, "%s follows EOF", text.Quote(line))
		}
		keyword, value := splitKeyword(line)
		if keyword == "" {
			if !strings.HasSuffix(f.last, "_SECTION") {
				return nil, at.Errorf(number, "%s is in no section", text.Quote(line))
			}
			f.entries[f.last] = vrplibEntry{f.entries[f.last].line, content[sectionStart:end]}
			continue
		}
		_, repeated := f.entries[keyword]
		switch {
		case keyword == "EOF":
			f.hasEOF = true
			continue
		case slices.Contains(vrplibRemarks, keyword):
		case !slices.Contains(vrplibKeywords, keyword) && !isVehicleKeyword(keyword):
			return nil, at.Errorf(number, "%s is not supported, and may change the problem", text.Quote(keyword))
		case repeated:
			return nil, at.Errorf(number, "%s is given twice", keyword)
		}
		f.last, f.entries[keyword] = keyword, vrplibEntry{number, value}
		// A section's data may start on the keyword's own line.
		sectionStart = end - len(raw) + len(strings.TrimRightFunc(raw, unicode.IsSpace)) - len(value)
	}
	if !f.hasEOF && !strings.HasSuffix(content, "\n") && !strings.HasSuffix(strings.TrimSpace(content), "-1") {
		return nil, at.Errorf(number, "it seems cut off: it ends in the middle of a line, without EOF")
	}
	return f, nil
}

// splitKeyword splits "KEYWORD : value". The keyword is "" for a line of data.
func splitKeyword(line string) (keyword, value string) {
	isSeparator := func(c rune) bool { return c == ':' || c == '=' || unicode.IsSpace(c) }
	end := strings.IndexFunc(line, isSeparator)
	if end < 0 {
		end = len(line)
	}
	if !unicode.IsLetter(rune(line[0])) || text.IsInfinity(line[:end]) {
		return "", line
	}
	keyword = strings.ToUpper(line[:end])
	if usual, ok := vrplibAliases[keyword]; ok {
		keyword = usual
	}
	return keyword, strings.TrimLeftFunc(line[end:], isSeparator)
}

func (f *vrplibFile) has(keyword string) bool {
	_, ok := f.entries[keyword]
	return ok
}

// word returns the first word of a keyword's value, in upper case.
func (f *vrplibFile) word(keyword string) string {
	for word := range strings.FieldsSeq(f.entries[keyword].text) {
		return strings.ToUpper(strings.Trim(word, `"`))
	}
	return ""
}

// number returns a keyword's value, or 0 if it is absent.
func (f *vrplibFile) number(keyword string) (float64, error) {
	if !f.has(keyword) {
		return 0, nil
	}
	value, err := text.ParseAmount(f.entries[keyword].text)
	return value, f.fault(keyword, err)
}

// count is number for a whole number.
func (f *vrplibFile) count(keyword string) (int, error) {
	value, err := f.number(keyword)
	if err != nil {
		return 0, err
	}
	count, err := text.ToCount(value)
	return count, f.fault(keyword, err)
}

// fault blames an error on a keyword, and returns nil for nil.
func (f *vrplibFile) fault(keyword string, err error) error {
	if err == nil {
		return nil
	}
	return f.Errorf(f.entries[keyword].line, "%s: %v", keyword, err)
}

// vrplibRow is a line of a section that has one for each node or vehicle.
type vrplibRow struct {
	line   int
	values []float64
}

// anyWidth is that of a section whose rows are lists of nodes.
const anyWidth = -1

// rows reads a section that must have count rows, each of a number and then width
// values. It returns them by number.
func (f *vrplibFile) rows(section string, count, width int) (map[int]vrplibRow, error) {
	entry, rows := f.entries[section], map[int]vrplibRow{}
	for line, content := range text.Lines(entry.text, entry.line) {
		if content == "-1" {
			continue
		}
		row := text.Fields(content, 1+width)
		if width == anyWidth {
			if row = text.Fields(content, 1+f.dimension); len(row) > 1+f.dimension {
				return nil, f.Errorf(line, "a row of %s lists more than the %d nodes that there are", section, f.dimension)
			}
		} else if len(row) != 1+width {
			return nil, f.Errorf(line, "a row of %s has %d numbers, but found %s", section, 1+width, text.Quote(content))
		}
		values, err := text.ParseNumbers(row)
		if err != nil {
			return nil, f.Wrap(line, err)
		}
		id, err := text.ToCount(values[0])
		if err != nil {
			return nil, f.Wrap(line, err)
		}
		if earlier, repeated := rows[id]; repeated {
			return nil, f.Errorf(line, "%s already has a row for %d, on line %d", section, id, earlier.line)
		}
		if len(rows) == count {
			return nil, f.Errorf(line, "%s has more than the %d rows that the file states", section, count)
		}
		rows[id] = vrplibRow{line, values[1:]}
	}
	if len(rows) < count {
		return nil, f.Errorf(entry.line, "%s is cut off: it has %d of %d rows", section, len(rows), count)
	}
	return rows, nil
}
