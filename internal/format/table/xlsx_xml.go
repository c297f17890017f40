package table

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/splitroute/splitroute/internal/format/text"
)

// element is an opening tag, without the prefixes of its namespaces.
type element struct {
	name       string
	attributes []xml.Attr
}

func (e element) attribute(name string) string {
	for _, attribute := range e.attributes {
		if attribute.Name.Local == name && attribute.Name.Space != "xmlns" {
			return attribute.Value
		}
	}
	return ""
}

func (e element) isOn(name string) bool {
	return e.attribute(name) == "1" || e.attribute(name) == "true"
}

// visitor is told of the tags and the text of a part. Only open is required.
type visitor struct {
	open  func(element) error
	text  func([]byte)
	close func(name string) error
}

var errCutOff = errors.New("it is cut off")

// walk reads a part to its end, and fails unless it is whole and well formed.
func (w *Workbook) walk(part string, visit visitor) error {
	const deepest, longestToken = 100, 1 << 20
	if w.parts[part] == nil {
		return fmt.Errorf("its part %s is missing", text.Quote(part))
	}
	content, err := w.parts[part].Open()
	if err != nil {
		return err
	}
	defer content.Close()
	// The decoder holds a whole tag or text in memory.
	bounded := &io.LimitedReader{R: content}
	decoder := xml.NewDecoder(bounded)
	var within []string
	for isWhole := false; ; {
		bounded.N = longestToken
		token, err := decoder.RawToken()
		if bounded.N == 0 {
			return errors.New("its XML has a tag or a text that is too long")
		}
		switch token := token.(type) {
		case xml.StartElement:
			if within, isWhole = append(within, token.Name.Local), false; len(within) > deepest {
				return errors.New("its XML is nested too deeply")
			}
			err = visit.open(element{token.Name.Local, token.Attr})
		case xml.EndElement:
			last := len(within) - 1
			if last < 0 || within[last] != token.Name.Local {
				return fmt.Errorf("its XML closes %s, which is not open", text.Quote(token.Name.Local))
			}
			if within, isWhole = within[:last], last == 0; visit.close != nil {
				err = visit.close(token.Name.Local)
			}
		case xml.CharData:
			if visit.text != nil {
				visit.text(token)
			}
		}
		switch {
		case errors.Is(err, io.EOF) && isWhole:
			return nil
		case errors.Is(err, io.EOF):
			return errCutOff
		case err != nil:
			return err
		}
	}
}

// richText collects the text of a cell from its runs, without their phonetic guides.
type richText struct {
	content         []byte
	inText, inGuide bool
}

func (r *richText) open(name string) {
	r.inText, r.inGuide = name == "t" || name == "v", r.inGuide || name == "rPh"
}

func (r *richText) close(name string) { r.inText, r.inGuide = false, r.inGuide && name != "rPh" }

func (r *richText) add(content []byte) {
	if r.inText && !r.inGuide {
		r.content = append(r.content, content...)
	}
}

// escaped is how a workbook writes a character that XML cannot hold.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// take returns the text, and starts anew.
func (r *richText) take() string {
	content := string(r.content)
	r.content = r.content[:0]
	if !strings.Contains(content, "_x") {
		return content
	}
	return escaped.ReplaceAllStringFunc(content, func(escape string) string {
		code, _ := strconv.ParseUint(strings.Trim(escape, "_x"), 16, 16) // The pattern has four digits.
		return string(rune(code))
	})
}
