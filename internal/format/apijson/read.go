// Package apijson reads and writes the API's messages as JSON.
package apijson

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Read reads the protobuf JSON of an Instance.
func Read(b *source.Builder, at source.Origin, content string) error {
	matrices, err := surveyJSON(b, at, content)
	if err != nil {
		return err
	}
	if err := Unmarshal(at, without(content, matrices), b.Instance); err != nil {
		return err
	}
	for _, m := range matrices {
		jsonMatrices[m.key](b.Instance).Values = m.values
	}
	b.Literal, b.PerHour = true, b.Instance.GetClockTimes()
	return nil
}

// surveyJSON records the line of each element of the top-level lists, and
// refuses lists past the limits before they are built. It returns the matrices
// that it could read itself, and leaves errors of syntax to the parser.
func surveyJSON(b *source.Builder, at source.Origin, content string) (matrices []plainMatrix, _ error) {
	const inInstance, inList, inMatrix = 1, 2, 3
	side := int(b.Limits.GetMaxMatrixLocations())
	var key, last string
	line, depth, elements, values := 1, 0, 0, 0
	for i := 0; i < len(content); i++ {
		switch content[i] {
		case '\n':
			line++
		case '"':
			start := i + 1
			i = closingQuote(content, i)
			if last = content[start:min(i, len(content))]; depth == inInstance {
				key, elements, values = last, 0, 1
			}
		case 'n':
			// Protobuf reads null as 0, but it is how exports write a missing value.
			if strings.HasPrefix(content[i:], "null") && depth > inList && slices.Contains(neverNull, last) {
				return nil, at.Errorf(line, "%s is null; give a number", last)
			}
		case '{', '[':
			if depth++; depth == inList+1 && content[i] == '{' {
				if elements++; elements > int(b.Limits.GetMaxCustomers()) {
					return nil, at.Errorf(line, "it has more %s than the limit of %d", text.Printable(key), elements-1)
				}
				if list, known := jsonLists[key]; known {
					b.Mark(list, at, line)
				}
			} else if depth == inMatrix && last == "values" && jsonMatrices[key] != nil {
				if m, ok := readPlainMatrix(key, content, i, side*side); ok {
					matrices, line, i = append(matrices, m), line+m.lines, m.end-1
				}
			}
		case '}', ']':
			depth--
		case ',':
			if values++; depth == inMatrix && elements == 0 && values > side*side {
				return nil, at.Wrap(line, b.CheckMatrix(side+1))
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

// Unmarshal fills a message from its JSON, and names the line of any fault.
func Unmarshal(at source.Origin, content string, message proto.Message) error {
	err := protojson.Unmarshal([]byte(content), message)
	if err == nil {
		return nil
	}
	line, cause := source.Whole, err.Error()
	if match := protoPrefix.FindStringSubmatch(cause); match != nil {
		line, _ = strconv.Atoi(match[1])
		cause = cause[len(match[0]):]
	}
	if strings.Contains(cause, "unexpected EOF") {
		cause = "the file is cut off"
	}
	return at.Errorf(line, "bad JSON: %.200s", cause)
}

// closingQuote returns where the JSON string that opens at start ends, which is past
// the text if it never does.
func closingQuote[T string | []byte](content T, start int) int {
	i := start + 1
	for ; i < len(content) && content[i] != '"'; i++ {
		if content[i] == '\\' {
			i++
		}
	}
	return i
}

// opening allows comments, so that the parser can say that JSON has none.
var opening = regexp.MustCompile(`^(\s*//.*\n)*\s*\{`)

// Opens reports whether a text starts like a JSON object.
func Opens(head string) bool { return opening.MatchString(head) }
