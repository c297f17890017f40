package format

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
)

func TestDIMACS(t *testing.T) {
	wantInstance(t, mustRead(t, dimacsSample, Options{}), `{
		"depots": [{"id": "0", "point": {}}],
		"customers": [{"id": "1", "point": {"x": 3, "y": 4}, "demand": 7}, {"id": "2", "point": {"x": -1.5, "y": 20}, "demand": 25}],
		"vehicleTypes": [{"capacity": 10}], "rounding": "ROUNDING_NEAREST"}`)
}

func TestSolomon(t *testing.T) {
	const want = `{"name": "T1",
		"depots": [{"id": "0", "point": {"x": 5, "y": 5}, "window": {"end": 900}}],
		"customers": [{"id": "1", "point": {"x": 8, "y": 9}, "demand": 12, "window": {"start": 100, "end": 200}, "serviceTime": 15}],
		"vehicleTypes": [{"capacity": 30, "count": 4}]}`
	beside := strings.Replace(solomonSample, "VEHICLE\nNUMBER     CAPACITY\n   4         30", "VEHICLE NUMBER 4\nCAPACITY 30", 1)
	for _, text := range []string{solomonSample, beside} {
		wantInstance(t, mustRead(t, text, flags(t, "customers=1")), want)
	}
}

func encode(t *testing.T, charset encoding.Encoding, text string) string {
	t.Helper()
	encoded, err := charset.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return encoded
}

func TestResavedFormsGiveTheSameInstance(t *testing.T) {
	for _, sample := range samples {
		want := mustRead(t, sample, flags(t, sampleOptions)).Instance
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
			t.Run(name, func(t *testing.T) { wantEqual(t, mustRead(t, text, flags(t, sampleOptions)).Instance, want) })
		}
	}
}

func TestCodePageIsNeverGuessedSilently(t *testing.T) {
	text := encode(t, charmap.Windows1250, "id,x,y,demand\ndepot,0,0,0\nŁódź,1,1,1\n")
	wantNote(t, mustRead(t, text, flags(t, "capacity=1")), `f, line 3 is not UTF-8 and was read as Windows-1252. If "£ódŸ" is wrong`)
	if id := mustRead(t, text, flags(t, "capacity=1 encoding=windows-1250")).Instance.GetCustomers()[0].GetId(); id != "Łódź" {
		t.Errorf("got %q", id)
	}
}

// Where a format cannot show that it was cut, the user is at least told to look.
func TestCutOffFileIsNeverSilentlySmaller(t *testing.T) {
	for _, sample := range []string{solomonSample, vrplibSample, jsonSample} {
		want := mustRead(t, sample, Options{}).Instance
		for end := range len(sample) {
			source, err := Read(file(sample[:end]), Options{})
			if err != nil || proto.Equal(source.Instance, want) {
				continue
			}
			if !strings.Contains(strings.Join(source.Notes, ""), "missing") {
				t.Errorf("silently read:\n%s", sample[:end])
			}
		}
	}
	lastNumber := strings.LastIndexByte(dimacsSample, ' ')
	for end := range lastNumber + 1 {
		if _, err := Read(file(dimacsSample[:end]), Options{}); err == nil {
			t.Errorf("read %q", dimacsSample[:end])
		}
	}
}

func TestBadFilesNameTheLineAndTheCause(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                                "f: it is empty",
		"\xd0\xcf\x11\xe0":                   "old XLS workbook",
		"PK\x03\x04 no more":                 "cannot be read as an XLSX",
		"Dear Sir,\nplease deliver.\n":       "it is not JSON, VRPLIB",
		dimacsSample + "9\n":                 `f, line 6: a DIMACS file of 2 customers ends after 10 numbers, but "9" follows`,
		"2 10\n7 NaN\n0 0 1 1 2 2\n":         `f, line 2: "NaN" is not a number`,
		"2 10\n7 2,5\n0 0 1 1 2 2\n":         "takes decimal points",
		solomonSample + "4 1 1\n":            "f, line 14: expected 7 numbers",
		solomonSample[:len(solomonSample)-2]: "f, line 13: it is cut off",
		jsonSample[:50]:                      "cut off",
		"{\n\"depot\": []}":                  `f, line 2: bad JSON: unknown field "depot"`,
		"// mine\n{}":                        "f, line 1: bad JSON",
		`{"depots":[{"point":{"x":null}}]}`:  "x is null",
	} {
		_, err := Read(file(text), Options{})
		wantError(t, err, want)
	}
}

func TestLimitsAreRefusedBeforeReadingOn(t *testing.T) {
	limits := Options{Limits: &pb.Limits{MaxCustomers: 2, MaxMatrixLocations: 2}, Capacity: new(1.0)}
	for text, want := range map[string]string{
		"2000000000 10 1":                                 "more customers than the limit of 2",
		solomonSample:                                     "more customers than the limit of 2",
		csvSample + "c,1,1,1\n":                           "more customers than the limit of 2",
		`{"customers":[{},{},{},`:                         "more customers than the limit of 2",
		`{"costs":{"values":[1,1,1,1,1,`:                  "more locations than the limit of 2",
		"TYPE: TSP\nDIMENSION: 2000000000\nEOF":           "more customers than the limit of 2",
		strings.Replace(vrplibSample, "EUC_2D", "ATT", 1): "more locations than the limit of 2",
	} {
		_, err := Read(file(text), limits)
		wantError(t, err, want)
	}
	path := filepath.Join(t.TempDir(), "large")
	if err := os.WriteFile(path, []byte("123456"), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Open(path, 5)
	wantError(t, err, "larger than the limit of 5 bytes")
}

func TestLocate(t *testing.T) {
	for _, test := range []struct{ text, field, want string }{
		{dimacsSample, "instance.customers[1].demand", "f, line 2"},
		{dimacsSample, "instance.customers[1].point.x", "f, line 5"},
		{solomonSample, "instance.vehicle_types[0].capacity", "f, line 5"},
		{vrplibSample, "instance.customers[1].window.end", "f, line 21"},
		{jsonSample, "customers[1].demand", "f, line 5"},
		{csvSample, "instance.depots[0].id", "f, line 2"},
		{csvSample, "instance.customers[9].id", ""},
	} {
		if got := mustRead(t, test.text, flags(t, sampleOptions)).locate(test.field); got != test.want {
			t.Errorf("%s is at %q, want %q", test.field, got, test.want)
		}
	}
}

func TestOptions(t *testing.T) {
	const matrix = `{"depots": [{"id": "d"}], "customers": [{"id": "a", "demand": 0.3}, {"id": "b", "demand": 5}],
		"vehicleTypes": [{"capacity": 9, "count": 7}], "unit": 0.1, "costs": {"values": [0,1,2, 3,0,4, 5,6,0]}}`
	wantInstance(t, mustRead(t, matrix, flags(t, "customers=1 capacity=0.1 vehicles=min max-visits=min shortest-paths=yes")), `{
		"depots": [{"id": "d"}], "customers": [{"id": "a", "demand": 0.3, "maxVisits": 3}],
		"vehicleTypes": [{"capacity": 0.1, "count": 3}], "unit": 0.1, "costs": {"values": [0,1, 3,0]}, "shortestPaths": true}`)

	const mixed = `{"vehicleTypes": [{"id": "a", "count": 1}, {"id": "b", "count": 2}]}`
	wantInstance(t, mustRead(t, mixed, flags(t, "vehicles=unlimited")), `{"vehicleTypes": [{"id": "a"}, {"id": "b"}]}`)
	for option, want := range map[string]string{
		"vehicles=3": "each of the 2 types", "capacity=3": "which of the 2", "customers=1": "only 0", "max-duration=8h": "plain number",
		"depot=a": "only to spreadsheets",
	} {
		_, err := Read(file(mixed), flags(t, option))
		wantError(t, err, want)
	}
	_, err := ParseOptions(map[string]string{"fleet": "vans.csv"})
	wantError(t, err, "fleet")
}

func TestDecimalDemandsGetAUnit(t *testing.T) {
	source := mustRead(t, "2 1\n0.25 0.5\n0 0 1 1 2 2\n", Options{})
	if source.Instance.GetUnit() != 0.01 {
		t.Errorf("got unit %v", source.Instance.GetUnit())
	}
	wantNote(t, source, "steps of 0.01")
	_, err := Read(file("1 1\n0.33333333\n0 0 1 1\n"), Options{})
	wantError(t, err, "round it")
}

func BenchmarkRead(b *testing.B) {
	for _, n := range []int{5_000, 50_000} {
		rows := slices.Repeat([]string{"stop,52.1234,5.4321,17,08:00,12:30,10"}, n)
		text := csvSample + strings.Join(rows[2:], "\n")
		options := flags(b, sampleOptions)
		b.Run(fmt.Sprint(n, " rows"), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, text, options)
			}
		})
	}
}
