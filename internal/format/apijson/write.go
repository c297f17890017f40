package apijson

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// Write writes a message as protobuf JSON, with a line for each element of a
// list of objects. The same message always gives the same bytes.
func Write(w io.Writer, message proto.Message) error {
	compact, err := compactJSON(message)
	if err != nil {
		return err
	}
	return writeLaidOut(w, compact)
}

// WriteValue is [WriteJSON] for what encoding/json can write.
func WriteValue(w io.Writer, value any) error {
	compact, err := json.Marshal(value)
	if err != nil {
		return err
	}
	return writeLaidOut(w, compact)
}

// WriteLine writes a message as one line of protobuf JSON.
func WriteLine(w io.Writer, message proto.Message) error {
	compact, err := compactJSON(message)
	if err != nil {
		return err
	}
	_, err = w.Write(append(compact, '\n'))
	return err
}

// compactJSON takes out the spaces that protojson adds at random.
func compactJSON(message proto.Message) ([]byte, error) {
	loose, err := protojson.Marshal(message)
	if err != nil {
		return nil, err
	}
	compact, from := loose[:0], 0
	for i := 0; i < len(loose); i++ {
		switch loose[i] {
		case '"':
			i = closingQuote(loose, i)
		case ' ':
			compact, from = append(compact, loose[from:i]...), i+1
		}
	}
	return append(compact, loose[from:]...), nil
}

// writeLaidOut writes compact JSON. It spreads the outermost object, and each
// value that holds a list of objects, over several lines. All else stays on one.
func writeLaidOut(w io.Writer, compact []byte) error {
	spread := spreadValues(compact)
	out := bufio.NewWriter(w)
	// Values spread from the outside in, so the innermost open one is spread while
	// depth and indent are equal.
	depth, indent, written := 0, 0, 0
	insert := func(at int, content string) {
		_, _ = out.Write(compact[written:at]) // Flush reports any error.
		_, _ = out.WriteString(content)
		written = at
	}
	newLine := func(at int) { insert(at, "\n"+strings.Repeat("  ", indent)) }
	for i := 0; i < len(compact); i++ {
		switch c := compact[i]; {
		case c == '"':
			i = closingQuote(compact, i)
		case c == '{' || c == '[':
			if depth++; spread[i] {
				indent++
				newLine(i + 1)
			}
		case c == '}' || c == ']':
			if depth--; depth < indent {
				indent--
				newLine(i)
			}
		case c == ',' && depth == indent:
			newLine(i + 1)
		case c == ':' && depth == indent:
			insert(i+1, " ")
		}
	}
	insert(len(compact), "\n")
	return out.Flush()
}

// spreadValues returns the offset at which each value to spread opens.
func spreadValues(compact []byte) map[int]bool {
	spread := map[int]bool{0: len(compact) > len("{}")}
	var open []int
	for i := 0; i < len(compact); i++ {
		switch compact[i] {
		case '"':
			i = closingQuote(compact, i)
		case '{', '[':
			if open = append(open, i); bytes.HasPrefix(compact[i:], []byte("[{")) {
				for _, start := range open {
					spread[start] = true
				}
			}
		case '}', ']':
			open = open[:len(open)-1]
		}
	}
	return spread
}
