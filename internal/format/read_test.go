package format_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/filetest"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/source"
)

func encode(t *testing.T, charset encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := charset.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestResavedFormsGiveTheSameInstance(t *testing.T) {
	for _, sample := range filetest.Samples {
		want := filetest.MustRead(t, sample, filetest.Options(t, filetest.SampleOptions)).Instance
		for name, text := range map[string]string{
			"mark":              "\ufeff" + sample,
			"CRLF":              strings.ReplaceAll(sample, "\n", "\r\n"),
			"CR":                strings.ReplaceAll(sample, "\n", "\r"),
			"no last break":     strings.TrimSpace(sample),
			"blank lines":       "\n" + strings.ReplaceAll(sample, "\n", " \n\n"),
			"pasted from chat":  "```text\n" + sample + "```\n",
			"UTF-16":            encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), sample),
			"UTF-16 BE no mark": encode(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), sample),
			"UTF-32":            encode(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), sample),
			"Windows-1252":      encode(t, charmap.Windows1252, sample),
		} {
			t.Run(name, func(t *testing.T) {
				filetest.WantEqual(t, filetest.MustRead(t, text, filetest.Options(t, filetest.SampleOptions)).Instance, want)
			})
		}
	}
}

func TestCodePageIsNeverGuessedSilently(t *testing.T) {
	text := encode(t, charmap.Windows1250, "id,x,y,demand\ndepot,0,0,0\nŁódź,1,1,1\n")
	filetest.WantNote(t, filetest.MustRead(t, text, filetest.Options(t, "capacity=1")), `f, line 3 is not UTF-8 and was read as Windows-1252. If "£ódŸ" is wrong`)
	if id := filetest.MustRead(t, text, filetest.Options(t, "capacity=1 encoding=windows-1250")).Instance.GetCustomers()[0].GetId(); id != "Łódź" {
		t.Errorf("got %q", id)
	}
}

// Where a format cannot show that it was cut, the user is at least told to look.
func TestCutOffFileIsNeverSilentlySmaller(t *testing.T) {
	for _, sample := range []string{filetest.Solomon, filetest.VRPLIB, filetest.JSON} {
		want := filetest.MustRead(t, sample, format.Options{}).Instance
		for end := range len(sample) {
			source, err := format.Read(filetest.File(sample[:end]), format.Options{})
			if err != nil || proto.Equal(source.Instance, want) {
				continue
			}
			if !strings.Contains(filetest.Notes(source), "missing") {
				t.Errorf("silently read:\n%s", sample[:end])
			}
		}
	}
	lastNumber := strings.LastIndexByte(filetest.DIMACS, ' ')
	for end := range lastNumber + 1 {
		if _, err := format.Read(filetest.File(filetest.DIMACS[:end]), format.Options{}); err == nil {
			t.Errorf("read %q", filetest.DIMACS[:end])
		}
	}
}

func TestBadFilesNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                                      "f: it is empty",
		"\xd0\xcf\x11\xe0":                         "old XLS workbook",
		"PK\x03\x04 no more":                       "cannot be read as an XLSX",
		"Dear Sir,\nplease deliver.\n":             "it is not JSON, VRPLIB",
		filetest.DIMACS + "9\n":                    `f, line 6: a DIMACS file of 2 customers ends after 10 numbers, but "9" follows`,
		"2 10\n7 NaN\n0 0 1 1 2 2\n":               `f, line 2: "NaN" is not a number`,
		"2 10\n7 2,5\n0 0 1 1 2 2\n":               "takes decimal points",
		filetest.Solomon + "4 1 1\n":               "f, line 14: expected 7 numbers",
		filetest.Solomon[:len(filetest.Solomon)-2]: "f, line 13: it is cut off",
		filetest.JSON[:50]:                         "cut off",
		"{\n\"depot\": []}":                        `f, line 2: bad JSON: unknown field "depot"`,
		"// mine\n{}":                              "f, line 1: bad JSON",
		`{"depots":[{"point":{"x":null}}]}`:        "x is null",
	} {
		_, err := format.Read(filetest.File(text), format.Options{})
		filetest.WantError(t, err, want)
	}
}

func TestLimitsAreRefusedBeforeReadingOn(t *testing.T) {
	limits := format.Options{Limits: &pb.Limits{MaxCustomers: 2, MaxMatrixLocations: 2}, Capacity: new(1.0)}
	for text, want := range map[string]string{
		"2000000000 10 1":                                    "more customers than the limit of 2",
		filetest.Solomon:                                     "more customers than the limit of 2",
		filetest.CSV + "c,1,1,1\n":                           "more customers than the limit of 2",
		`{"customers":[{},{},{},`:                            "more customers than the limit of 2",
		`{"costs":{"values":[1,1,1,1,1,`:                     "more locations than the limit of 2",
		"TYPE: TSP\nDIMENSION: 2000000000\nEOF":              "more customers than the limit of 2",
		strings.Replace(filetest.VRPLIB, "EUC_2D", "ATT", 1): "more locations than the limit of 2",
	} {
		_, err := format.Read(filetest.File(text), limits)
		filetest.WantError(t, err, want)
	}
	path := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(path, []byte("123456"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := source.Open(path, 5)
	filetest.WantError(t, err, "larger than the limit of 5 bytes")
}

func TestLocate(t *testing.T) {
	for _, test := range []struct{ text, field, want string }{
		{filetest.DIMACS, "instance.customers[1].demand", "f, line 2"},
		{filetest.DIMACS, "instance.customers[1].point.x", "f, line 5"},
		{filetest.Solomon, "instance.vehicle_types[0].capacity", "f, line 5"},
		{filetest.VRPLIB, "instance.customers[1].window.end", "f, line 21"},
		{filetest.JSON, "customers[1].demand", "f, line 5"},
		{filetest.CSV, "instance.depots[0].id", "f, line 2"},
		{filetest.CSV, "instance.customers[9].id", ""},
	} {
		if got := filetest.MustRead(t, test.text, filetest.Options(t, filetest.SampleOptions)).Locate(test.field); got != test.want {
			t.Errorf("%s is at %q, want %q", test.field, got, test.want)
		}
	}
}

func TestOptions(t *testing.T) {
	const matrix = `{"depots": [{"id": "d"}], "customers": [{"id": "a", "demand": 0.3}, {"id": "b", "demand": 5}],
		"vehicleTypes": [{"capacity": 9, "count": 7}], "unit": 0.1, "costs": {"values": [0,1,2, 3,0,4, 5,6,0]}}`
	filetest.WantInstance(t, filetest.MustRead(t, matrix, filetest.Options(t, "customers=1 capacity=0.1 vehicles=min max-visits=min shortest-paths=yes")), `{
		"depots": [{"id": "d"}], "customers": [{"id": "a", "demand": 0.3, "maxVisits": 3}],
		"vehicleTypes": [{"capacity": 0.1, "count": 3}], "unit": 0.1, "costs": {"values": [0,1, 3,0]}, "shortestPaths": true}`)

	const mixed = `{"vehicleTypes": [{"id": "a", "count": 1}, {"id": "b", "count": 2}]}`
	filetest.WantInstance(t, filetest.MustRead(t, mixed, filetest.Options(t, "vehicles=unlimited")), `{"vehicleTypes": [{"id": "a"}, {"id": "b"}]}`)
	for option, want := range map[string]string{
		"vehicles=3": "each of the 2 types", "capacity=3": "which of the 2", "customers=1": "only 0", "max-duration=8h": "plain number",
		"depot=a": "only to spreadsheets",
	} {
		_, err := format.Read(filetest.File(mixed), filetest.Options(t, option))
		filetest.WantError(t, err, want)
	}
	_, err := format.ParseOptions(map[string]string{"fleet": "vans.csv"})
	filetest.WantError(t, err, "fleet")
}

func TestDecimalDemandsGetAUnit(t *testing.T) {
	source := filetest.MustRead(t, "2 1\n0.25 0.5\n0 0 1 1 2 2\n", format.Options{})
	if source.Instance.GetUnit() != 0.01 {
		t.Errorf("got unit %v", source.Instance.GetUnit())
	}
	filetest.WantNote(t, source, "steps of 0.01")
	_, err := format.Read(filetest.File("1 1\n0.33333333\n0 0 1 1\n"), format.Options{})
	filetest.WantError(t, err, "round it")
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{5_000, 50_000} {
		rows := slices.Repeat([]string{"stop,52.1234,5.4321,17,08:00,12:30,10"}, n)
		text := filetest.CSV + strings.Join(rows[2:], "\n")
		options := filetest.Options(b, filetest.SampleOptions)
		b.Run(fmt.Sprint(n, " rows"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				filetest.MustRead(b, text, options)
			}
		})
	}
}

func TestTheWrongKindOfFileIsCalledSo(t *testing.T) {
	filetest.WantRefusal(t, `{"instance": {}}`, format.Options{}, "it is a request")
	filetest.MustRead(t, "Route 1: 12 stops\nname,x,y,qty\ndepot,0,0,\n", filetest.Options(t, "capacity=9"))
	in := filetest.MustRead(t, filetest.DIMACS, format.Options{}).Instance
	plan := &pb.Result{Solution: &pb.Solution{Routes: []*pb.Route{{Visits: []*pb.Visit{{CustomerId: "1", Quantity: 1}}}}}}
	for _, output := range []string{"json", "csv", "sol"} {
		var text strings.Builder
		if err := render.Write(&text, output, in, plan); err != nil {
			t.Fatal(err)
		}
		filetest.WantRefusal(t, text.String(), format.Options{}, "it is a plan")
	}
}
