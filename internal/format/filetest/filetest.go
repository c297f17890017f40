// Package filetest has the samples and assertions that the tests of the readers share.
package filetest

import (
	"bytes"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/apijson"
	"github.com/splitroute/splitroute/internal/format/plan"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/limits"
	"github.com/splitroute/splitroute/internal/wire"
)

// File returns a file named f.
func File(text string) format.File { return format.File{Name: "f", Data: []byte(text)} }

// Options reads options written as "name=value name=value".
func Options(t testing.TB, text string) format.Options {
	t.Helper()
	values := map[string]string{}
	for flag := range strings.FieldsSeq(text) {
		name, value, _ := strings.Cut(flag, "=")
		values[name] = value
	}
	options, err := format.ParseOptions(values)
	if err != nil {
		t.Fatal(err)
	}
	return options
}

// MustRead reads an instance, or ends the test.
func MustRead(t testing.TB, text string, options format.Options) *format.Source {
	t.Helper()
	source, err := format.Read(File(text), options)
	if err != nil {
		t.Fatalf("%v, reading:\n%s", err, text)
	}
	return source
}

// FromJSON fills a message from its JSON.
func FromJSON[M proto.Message](t testing.TB, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatal(err)
	}
	return message
}

// WantEqual fails unless two messages are equal.
func WantEqual(t testing.TB, got, want proto.Message) {
	t.Helper()
	if !proto.Equal(got, want) {
		var both bytes.Buffer
		_, _ = apijson.WriteLine(&both, got), apijson.WriteLine(&both, want)
		t.Errorf("got, then want:\n%s", &both)
	}
}

// WantInstance fails unless the instance is the one given as JSON.
func WantInstance(t testing.TB, got *format.Source, want string) {
	t.Helper()
	WantEqual(t, got.Instance, FromJSON(t, &pb.Instance{}, want))
}

// WantError fails unless the error, as the command line words it, has a part.
func WantError(t testing.TB, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(source.Word(err, asFlag), part) {
		t.Errorf("got error %v, want one with %q", err, part)
	}
}

// WantNote fails unless a note has a part.
func WantNote(t testing.TB, source *format.Source, part string) {
	t.Helper()
	if !strings.Contains(Notes(source), part) {
		t.Errorf("got notes %q, want one with %q", Notes(source), part)
	}
}

// asFlag names a setting as the command line does.
func asFlag(s source.Setting) string {
	return strings.TrimSpace("--" + string(s.Option) + " " + s.Value)
}

// Notes returns the notes, a line each.
func Notes(read *format.Source) string {
	var notes []string
	for _, note := range read.Notes {
		notes = append(notes, note.In(asFlag))
	}
	return strings.Join(notes, "\n")
}

// MustReadPlan reads a plan, or ends the test.
func MustReadPlan(t testing.TB, text string, in *pb.Instance) *plan.Plan {
	t.Helper()
	plan, err := plan.Read(File(text), in, format.Options{})
	if err != nil {
		t.Fatalf("%v, reading:\n%s", err, text)
	}
	return plan
}

// Written returns a plan in an output format.
func Written(t testing.TB, output string, in *pb.Instance, solution *pb.Solution) string {
	t.Helper()
	var out bytes.Buffer
	if err := render.Write(&out, output, in, &pb.Result{Solution: solution}); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// TwoDepots is a VRPLIB file that lists its vehicles one by one.
const TwoDepots = `DIMENSION: 3
VEHICLES: 3
EDGE_WEIGHT_TYPE: EXACT_2D
VEHICLES_MAX_DURATION: 50
NODE_COORD_SECTION
1 0 0
2 0 0
3 0 0
DEMAND_SECTION
1 0
2 0
3 4
CAPACITY_SECTION
1 5
2 5
3 9
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
DEPOT_SECTION
1
2
EOF`

// FuzzLimits keep each run of a fuzz test short.
var FuzzLimits = limits.WithDefaults(&pb.Limits{MaxCustomers: 100, MaxMatrixLocations: 50, MaxMessageBytes: 1 << 20})

// SurvivesJSON holds any valid instance to this: its JSON reads back the same.
func SurvivesJSON(t *testing.T, source *format.Source, err error) {
	if err != nil {
		return
	}
	if _, err := wire.ReadInstance(source.Instance, FuzzLimits); err != nil {
		return
	}
	var text bytes.Buffer
	if err := apijson.Write(&text, source.Instance); err != nil {
		t.Fatal(err)
	}
	if back := MustRead(t, text.String(), format.Options{}); !proto.Equal(back.Instance, source.Instance) {
		t.Errorf("the instance changed on its way through:\n%s", &text)
	}
}

// Fuzz fuzzes the reading of an instance with the options, from the seeds.
func Fuzz(f *testing.F, options string, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	given := Options(f, options)
	given.Limits = FuzzLimits
	f.Fuzz(func(t *testing.T, data []byte) {
		source, err := format.Read(format.File{Name: "f", Data: data}, given)
		SurvivesJSON(t, source, err)
	})
}

// WantRefusal fails unless reading gives an error that has the cause.
func WantRefusal(t testing.TB, text string, options format.Options, cause string) {
	t.Helper()
	_, err := format.Read(File(text), options)
	WantError(t, err, cause)
}
