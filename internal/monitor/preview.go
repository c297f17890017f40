package monitor

import (
	"cmp"
	"encoding/json"
	"math"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/wire"
)

// preview shows the page how its files were read. The page's types.js has the same types.
type preview struct {
	// Instance is ready to solve if there are no questions, and otherwise what could be read.
	Instance  json.RawMessage `json:"instance"`
	Main      string          `json:"main"`
	Tables    []tablePreview  `json:"tables"`
	Totals    []total         `json:"totals"`
	Questions []remark        `json:"questions"`
	Notes     []remark        `json:"notes"`
	// Choices are those of the form's settings that have no field, and still hold.
	Choices []setting `json:"choices"`
}

type tablePreview struct {
	File    string          `json:"file"`
	Sheet   string          `json:"sheet"`
	Kind    sheet.Kind      `json:"kind"`
	Kinds   []listEntry     `json:"kinds"`
	Rows    int             `json:"rows"`
	Columns []columnPreview `json:"columns,omitempty"`
}

type columnPreview struct {
	Header string      `json:"header"`
	Role   string      `json:"role"`
	Roles  []listEntry `json:"roles"`
	Unit   string      `json:"unit"`
	Values []string    `json:"values,omitempty"`
	Unsure bool        `json:"unsure"`
}

// listEntry is a kind or a role, with the option's value that chooses it.
type listEntry struct {
	Name  string `json:"name"`
	Label string `json:"label"`
	Value string `json:"value"`
}

type total struct {
	Measure string  `json:"measure"`
	Ordered float64 `json:"ordered"`
	// Capacity is absent where there is no limit.
	Capacity *float64 `json:"capacity,omitempty"`
}

// remark is a question or a note, with the settings that it advises.
type remark struct {
	Text    string    `json:"text"`
	Advised []setting `json:"advised,omitempty"`
}

type setting struct {
	Option source.Option `json:"option"`
	// Value is "" if only the user knows it.
	Value   string `json:"value"`
	Caption string `json:"caption"`
	// Kind is that of the table whose column the setting is about, if it is about one.
	Kind sheet.Kind `json:"kind,omitempty"`
}

// inspect reads the files of a form as far as it can. What is wrong with them is no
// error, but a part of the answer.
func (f files) inspect(r *http.Request) ([]byte, error) {
	form, err := readForm(r)
	if err != nil {
		return nil, err
	}
	options, profile, questions := form.options()
	options.Limits = f.limits
	seen := format.Inspect(form.files, options)
	in := seen.Instance
	if profile != "" {
		in.Roads, in.Speed = cmp.Or(in.GetRoads(), &pb.Roads{}), nil
		in.Roads.Profile, in.Roads.Shapes = profile, true
	}
	if seen.VisitsAwaitRoads {
		questions = append(questions, source.ErrorsOf(source.Say(
			"loading or unloading takes time by the amount, so the fewest visits depend on road times that are not known yet: give a number for %s", source.MaxVisits))...)
	}
	// CreateJob would find these faults too, but cannot lead back to their rows.
	if questions = append(questions, seen.Questions...); len(questions) == 0 {
		if _, err := wire.ReadInstance(in, f.limits); err != nil {
			questions = format.Faults(seen.Source, status.Convert(err))
		}
	}
	if len(questions) > 0 {
		in.Costs, in.TravelTimes = nil, nil
	}
	instance, err := protojson.Marshal(in)
	if err != nil {
		return nil, err
	}
	return json.Marshal(preview{
		Instance: instance, Main: seen.Main, Tables: each(seen.Tables, previewOf), Totals: each(seen.Totals, totalOf),
		Questions: each(questions, func(q *source.Error) remark { return remarkOf(q.In(onPage), q.Cause) }),
		Notes:     each(seen.Notes, func(note source.Message) remark { return remarkOf(note.In(onPage), note) }),
		Choices:   each(slices.DeleteFunc(form.settings, func(s source.Setting) bool { return fieldLabels[s.Option] != "" }), settingOf),
	})
}

func previewOf(p sheet.Preview) tablePreview {
	t := tablePreview{File: p.File, Sheet: p.Sheet, Kind: p.Kind, Rows: p.Rows}
	t.Kinds = each(sheet.Kinds, func(kind sheet.Kind) listEntry { return listEntry{string(kind), kindLabels[kind], p.Use(kind).Value} })
	for i, c := range p.Columns {
		roles := each(sheet.Roles(p.Kind), func(r sheet.RoleLabel) listEntry {
			return listEntry{string(r.Role), r.Label, p.Assign(i, r.Role).Value}
		})
		t.Columns = append(t.Columns, columnPreview{c.Header, string(c.Role), roles, c.Unit, c.Values, c.Unsure})
	}
	return t
}

func totalOf(t format.Total) total {
	sum := total{Measure: t.Measure, Ordered: finiteOr(t.Ordered, 0)}
	if finiteOr(t.Capacity, 0) > 0 {
		sum.Capacity = &t.Capacity
	}
	return sum
}

// finiteOr keeps out of JSON what it cannot hold.
func finiteOr(value, other float64) float64 {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return other
	}
	return value
}

// sentenceStart matches where the page's words for a setting have come to open a sentence.
var sentenceStart = regexp.MustCompile(`\. (the field|the choice|a role|a value) `)

func remarkOf(words string, message source.Message) remark {
	r := remark{Text: sentenceStart.ReplaceAllStringFunc(words, func(start string) string {
		const opening = len(". t")
		return strings.ToUpper(start[:opening]) + start[opening:]
	})}
	for _, advised := range each(message.Settings(), settingOf) {
		if advised.Caption != "" && !slices.Contains(r.Advised, advised) {
			r.Advised = append(r.Advised, advised)
		}
	}
	return r
}

func settingOf(s source.Setting) setting {
	described := setting{Option: s.Option, Caption: captionOf(s)}
	if !s.Open && fileOptions[s.Option] == "" {
		described.Value = s.Value
	}
	if s.Option == source.Column {
		described.Kind = columnChoiceOf(s).kind
	}
	return described
}

// each never returns nil, which JSON would write as null.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
