package monitor

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/format/text"
)

// The most parts of a form.
const mostFiles, mostSettings = 10, 500

// form is what the page sends to have files read.
type form struct {
	files []format.File
	// settings are the fields that are filled in, and the choices made in the preview.
	settings []source.Setting
}

// readForm reads multipart form data. It keeps the order of the parts, since a later
// choice overrides an earlier one, and puts nothing on disk.
func readForm(r *http.Request) (f form, _ error) {
	parts, err := r.MultipartReader()
	if err != nil {
		return f, err
	}
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return f, nil
		} else if err != nil {
			return f, err
		}
		content, err := io.ReadAll(part)
		if err != nil {
			return f, err
		}
		if part.FileName() != "" {
			f.files = append(f.files, format.File{Name: part.FileName(), Data: content})
		} else {
			f.set(source.Option(part.FormName()).To(strings.TrimSpace(string(content))))
		}
		if len(f.files) > mostFiles || len(f.settings) > mostSettings {
			return f, fmt.Errorf("at most %d files and %d choices are read together", mostFiles, mostSettings)
		}
	}
}

// set adds a setting in place of any that is about the same thing.
func (f *form) set(s source.Setting) {
	if s.Value != "" {
		f.settings = append(slices.DeleteFunc(f.settings, func(earlier source.Setting) bool { return subjectOf(earlier) == subjectOf(s) }), s)
	}
}

// options also returns the road profile that was chosen, and a question for each value
// that is none.
func (f form) options() (options format.Options, profile string, questions source.Errors) {
	for _, s := range f.settings {
		if s.Option == source.Roads {
			options.Roads, profile = true, s.Value
			continue
		}
		// A setter that fails may have left half a value.
		tried := options
		if err := format.Set(&tried, s.Option, s.Value); err != nil {
			questions = append(questions, source.ErrorsOf(source.Say("%s is no value for %s: %v", text.Quote(s.Value), s.Option, err))...)
			continue
		}
		options = tried
	}
	return options, profile, questions
}
