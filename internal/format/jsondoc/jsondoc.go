// Package jsondoc takes other programs' JSON apart, and keeps the line of each part.
package jsondoc

import (
	"encoding/json"
	"errors"
	"iter"
	"regexp"
	"strings"

	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// Value is a JSON value in a file.
type Value struct {
	source.Origin
	// Name is its key, or that of the list that holds it.
	Name string
	Line int
	text string
}

// IsObject reports whether a file starts like a JSON object, in any encoding and even
// after a comment or inside a fence of code.
func IsObject(file source.File) bool {
	const enough = 1024
	head := source.File{Data: file.Data[:min(len(file.Data), enough)]}
	content, err := source.NewBuilder(source.Options{}).Decode(head)
	return err == nil && opening.MatchString(content)
}

var opening = regexp.MustCompile("^(```.*)?(\\s*//.*\n)*\\s*\\{\\s*\"")

// ParseObject checks the syntax of a whole file, and returns its members.
func ParseObject(at source.Origin, content string) (map[string]Value, error) {
	var nothing skipped
	err := json.Unmarshal([]byte(content), &nothing)
	if syntax, bad := errors.AsType[*json.SyntaxError](err); bad {
		if strings.Contains(syntax.Error(), "unexpected end") {
			return nil, at.Errorf(source.Whole, "bad JSON: the file is cut off")
		}
		return nil, at.Errorf(source.LineAt(content, max(0, int(syntax.Offset)-1)), "bad JSON: %v", err)
	} else if err != nil {
		return nil, err
	}
	trimmed := strings.TrimLeft(content, space)
	return Value{at, "the file", source.LineAt(content, len(content)-len(trimmed)), strings.TrimRight(trimmed, space)}.Members()
}

const space = " \t\r\n"

type skipped struct{}

func (*skipped) UnmarshalJSON([]byte) error { return nil }

// Absent reports whether the value is null, or that of a key which an object lacks.
func (v Value) Absent() bool { return v.text == "" || v.text == "null" }

// IsList reports whether the value is an array.
func (v Value) IsList() bool { return strings.HasPrefix(v.text, "[") }

// Faultf returns an error at the value's first line.
func (v Value) Faultf(format string, args ...any) error { return v.Errorf(v.Line, format, args...) }

// parts yields what stands between the commas of an object or an array. It copes with
// any text, and is right for valid JSON.
func (v Value) parts(yield func(Value) bool) {
	start, depth, line, firstLine := 1, 0, v.Line, v.Line
	for i := 0; i < len(v.text); i++ {
		switch c := v.text[i]; c {
		case '\n':
			line++
		case '"':
			i = closingQuote(v.text, i)
		case '{', '[':
			depth++
		case '}', ']', ',':
			if depth == 1 {
				part := Value{v.Origin, v.Name, firstLine, v.text[start:i]}.from(0)
				if part.text != "" && !yield(part) || c != ',' {
					return
				}
				start, firstLine = i+1, line
			}
			if c != ',' {
				depth--
			}
		}
	}
}

// from returns the text from an offset on, without the space around it.
func (v Value) from(offset int) Value {
	rest := strings.TrimLeft(v.text[offset:], space)
	v.Line += strings.Count(v.text[:len(v.text)-len(rest)], "\n")
	v.text = strings.TrimRight(rest, space)
	return v
}

func closingQuote(content string, opening int) int {
	i := opening + 1
	for ; i < len(content) && content[i] != '"'; i++ {
		if content[i] == '\\' {
			i++
		}
	}
	return i
}

// Keys yields the keys of the object that a text starts with, even if it is cut off.
func Keys(content string) iter.Seq[string] {
	return func(yield func(string) bool) {
		depth, isKey := 0, false
		for i := 0; i < len(content); i++ {
			switch content[i] {
			case '"':
				start := i + 1
				if i = closingQuote(content, i); depth == 1 && isKey && i < len(content) && !yield(content[start:i]) {
					return
				}
				isKey = false
			case '{', '[':
				depth, isKey = depth+1, true
			case '}', ']':
				depth--
			case ',':
				isKey = true
			}
		}
	}
}

// Members returns an object's values by key. An absent value has none.
func (v Value) Members() (map[string]Value, error) {
	members := map[string]Value{}
	if !v.Absent() && !strings.HasPrefix(v.text, "{") {
		return nil, v.Faultf("%s must be an object", v.Name)
	}
	for part := range v.parts {
		end := closingQuote(part.text, 0) + 1
		if err := json.Unmarshal([]byte(part.text[:end]), &part.Name); err != nil {
			return nil, part.Faultf("bad JSON: %v", err)
		}
		if _, repeated := members[part.Name]; repeated {
			return nil, part.Faultf("%s is given twice", text.Quote(part.Name))
		}
		members[part.Name] = part.from(end + strings.IndexByte(part.text[end:], ':') + 1)
	}
	return members, nil
}

// Member is quicker than [Value.Members] for one plain key of each of millions of objects.
func (v Value) Member(key string) (_ Value, found bool) {
	if !strings.HasPrefix(v.text, "{") {
		return Value{}, false
	}
	for part := range v.parts {
		if end := closingQuote(part.text, 0); part.text[1:end] == key {
			part.Name = key
			return part.from(end + strings.IndexByte(part.text[end:], ':') + 1), true
		}
	}
	return Value{}, false
}

// Elements returns an array's values, but no more than one past the most. An absent
// value has none.
func (v Value) Elements(most int) (elements []Value, _ error) {
	if !v.Absent() && !v.IsList() {
		return nil, v.Faultf("%s must be a list", v.Name)
	}
	for part := range v.parts {
		if elements = append(elements, part); len(elements) > most {
			break
		}
	}
	return elements, nil
}
