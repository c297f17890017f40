package format

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// readJSON reads the protobuf JSON of an Instance.
func (r *reader) readJSON(at origin, text string) error {
	matrices, err := r.surveyJSON(at, text)
	if err != nil {
		return err
	}
	if err := unmarshalJSON(at, without(text, matrices), r.Instance); err != nil {
		return err
	}
	for _, m := range matrices {
		jsonMatrices[m.key](r.Instance).Values = m.values
	}
	r.isJSON, r.perHour = true, r.Instance.GetClockTimes()
	return nil
}

// surveyJSON records the line of each element of the top-level lists, and
// refuses lists past the limits before they are built. It returns the matrices
// that it could read itself, and leaves errors of syntax to the parser.
func (r *reader) surveyJSON(at origin, text string) (matrices []plainMatrix, _ error) {
	const inInstance, inList, inMatrix = 1, 2, 3
	side := int(r.Limits.GetMaxMatrixLocations())
	var key, last string
	line, depth, elements, values := 1, 0, 0, 0
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\n':
			line++
		case '"':
			start := i + 1
			i = closingQuote(text, i)
			if last = text[start:min(i, len(text))]; depth == inInstance {
				key, elements, values = last, 0, 1
			}
		case 'n':
			// Protobuf reads null as 0, but it is how exports write a missing value.
			if strings.HasPrefix(text[i:], "null") && depth > inList && slices.Contains(neverNull, last) {
				return nil, at.errorf(line, "%s is null; give a number", last)
			}
		case '{', '[':
			if depth++; depth == inList+1 && text[i] == '{' {
				if elements++; elements > int(r.Limits.GetMaxCustomers()) {
					return nil, at.errorf(line, "it has more %s than the limit of %d", Printable(key), elements-1)
				}
				if list, known := jsonLists[key]; known {
					r.mark(list, at, line)
				}
			} else if depth == inMatrix && last == "values" && jsonMatrices[key] != nil {
				if m, ok := readPlainMatrix(key, text, i, side*side); ok {
					matrices, line, i = append(matrices, m), line+m.lines, m.end-1
				}
			}
		case '}', ']':
			depth--
		case ',':
			if values++; depth == inMatrix && elements == 0 && values > side*side {
				return nil, at.wrap(line, r.checkMatrix(side+1))
			}
		}
	}
	return matrices, nil
}

var neverNull = []string{"x", "y", "latitude", "longitude", "demand"}

// jsonLists gives the field name for each way to spell a list of Instance.
var jsonLists = map[string]string{
	"depots": "depots", "customers": "customers", "vehicleTypes": "vehicle_types", "vehicle_types": "vehicle_types",
}

// protoPrefix matches how protojson starts an error. It varies its spaces on purpose.
var protoPrefix = regexp.MustCompile(`^proto:\pZ(?:syntax error )?(?:\(line (\d+):\d+\): )?`)

func unmarshalJSON(at origin, text string, message proto.Message) error {
	err := protojson.Unmarshal([]byte(text), message)
	if err == nil {
		return nil
	}
	line, cause := whole, err.Error()
	if match := protoPrefix.FindStringSubmatch(cause); match != nil {
		line, _ = strconv.Atoi(match[1])
		cause = cause[len(match[0]):]
	}
	if strings.Contains(cause, "unexpected EOF") {
		cause = "the file is cut off"
	}
	return at.errorf(line, "bad JSON: %.200s", cause)
}

// closingQuote returns where the JSON string that opens at start ends, which is past
// the text if it never does.
func closingQuote[T string | []byte](text T, start int) int {
	i := start + 1
	for ; i < len(text) && text[i] != '"'; i++ {
		if text[i] == '\\' {
			i++
		}
	}
	return i
}
