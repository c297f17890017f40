package sheet_test

import (
	"strings"
	"testing"

	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

// sample is some files, and what must come of them.
type sample struct {
	// orders and the others are CSV files, with bars for line breaks.
	orders, fleet, depots, costs string
	// options are parted by spaces. A tilde stands for a space in a value.
	options string
	// has are parts of the instance's JSON, written without quotation marks, and lacks is none.
	has   []string
	lacks string
	note  string
	// asks is a part of the refusal.
	asks string
}

func csvFile(name, content string) *format.File {
	if content == "" {
		return nil
	}
	return &format.File{Name: name, Data: []byte(strings.ReplaceAll(content, "|", "\n") + "\n")}
}

func (s sample) read(t *testing.T, more ...source.Setting) (*format.Source, error) {
	t.Helper()
	options := format.Options{Fleet: csvFile("fleet", s.fleet), DepotFile: csvFile("depots", s.depots), Costs: csvFile("costs", s.costs)}
	var settings []source.Setting
	for option := range strings.FieldsSeq(s.options) {
		key, value, _ := strings.Cut(option, "=")
		settings = append(settings, source.Option(key).To(strings.ReplaceAll(value, "~", " ")))
	}
	for _, setting := range append(settings, more...) {
		if err := format.Set(&options, setting.Option, setting.Value); err != nil {
			t.Fatal(setting, err)
		}
	}
	return format.Read(*csvFile("orders", s.orders), options)
}

func run(t *testing.T, samples map[string]sample) {
	t.Helper()
	for name, s := range samples {
		t.Run(name, func(t *testing.T) {
			read, err := s.read(t)
			if s.asks != "" {
				filetest.WantError(t, err, s.asks)
				s.checkAdvice(t, err)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			s.check(t, read)
		})
	}
}

func (s sample) check(t *testing.T, read *format.Source) {
	t.Helper()
	if _, err := wire.ReadInstance(read.Instance, limits.WithDefaults(nil)); err != nil {
		t.Error(err)
	}
	var written strings.Builder
	if err := apijson.WriteLine(&written, read.Instance); err != nil {
		t.Fatal(err)
	}
	got := strings.ReplaceAll(written.String(), `"`, "")
	for _, part := range s.has {
		if !strings.Contains(got, part) {
			t.Errorf("want %s in\n%s", part, got)
		}
	}
	if s.lacks != "" && strings.Contains(got, s.lacks) {
		t.Errorf("want no %s in\n%s", s.lacks, got)
	}
	filetest.WantNote(t, read, s.note)
}

// checkAdvice holds each question to this: it spells no flag, and each answer that it offers settles it.
func (s sample) checkAdvice(t *testing.T, err error) {
	t.Helper()
	if err == nil {
		return
	}
	for _, question := range source.ErrorsOf(err) {
		if strings.Contains(question.Error(), "--") {
			t.Errorf("it spells a flag: %v", question)
		}
		for _, setting := range question.Cause.Settings() {
			if setting.Open || setting.Value == "" {
				continue
			}
			if _, still := s.read(t, setting); still != nil && strings.Contains(still.Error(), question.Error()) {
				t.Errorf("%v does not settle %v", setting, question)
			}
		}
	}
}

// oneOrder has further columns for an order of 4 at (3,4), and leaves them empty for the depot.
func oneOrder(headers, cells string) string {
	return "Name,X,Y,Qty," + headers + "|Depot,0,0,,|Inn,3,4,4," + cells
}

// onEarth is oneOrder with latitudes.
func onEarth(headers, cells string) string {
	return strings.Replace(oneOrder(headers, cells), "X,Y", "Lat,Lon", 1)
}

const (
	plainOrder = "Name,X,Y,Qty|Depot,0,0,|Inn,3,4,4"
	timed      = "capacity=9 speed=60"
)

func has(parts ...string) []string { return parts }
