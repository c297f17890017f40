package monitor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/source"
)

// inspected sends a form of names and values in turn. A name with a dot is a file's.
func inspected(t *testing.T, parts ...string) (p preview) {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	for part := range slices.Chunk(parts, 2) {
		create := form.CreateFormField
		if strings.Contains(part[0], ".") {
			create = func(name string) (io.Writer, error) { return form.CreateFormFile("file", name) }
		}
		w, _ := create(part[0]) // A buffer never fails.
		fmt.Fprint(w, part[1])
	}
	form.Close()
	request, response := httptest.NewRequest(http.MethodPost, "/files/instance", &body), httptest.NewRecorder()
	request.Header.Set("Content-Type", form.FormDataContentType())
	Handler(Config{Limits: &pb.Limits{MaxCustomers: 2}}).ServeHTTP(response, request)
	if err := json.Unmarshal(response.Body.Bytes(), &p); err != nil {
		t.Fatalf("%v: %s", err, response.Body)
	}
	return p
}

func TestQuestionsNameThePagesOwnFields(t *testing.T) {
	const (
		stops   = "id,x,y,demand\ndepot,0,0,\nP,3,4,25\n"
		onEarth = "id,lat,lon,demand,window\ndepot,52,5,,\nP,52.1,5,25,08:00-09:00\n"
	)
	for want, parts := range map[string][]string{
		`a value in the field "Capacity", or a fleet file`: {"a.csv", stops},
		`"many" is no value for the field "Capacity"`:      {"a.csv", stops, "capacity", "many"},
		`a click on the map or the field "Depot at"`:       {"a.csv", "id,lat,lon,demand\nP,52,5,1\n", "capacity", "9"},
		`a value in the field "Speed"`:                     {"a.csv", onEarth, "capacity", "9"},
		`give "Max height" the role "Not used"`:            {"a.csv", "id,x,y,demand,Max height\ndepot,0,0,,\nP,3,4,25,3\n", "capacity", "9"},
		`the list beside its name`:                         {"a.csv", stops, "b.csv", "what,ever\nso,so\n", "capacity", "9"},
		"limit":                                            {"a.csv", stops + "Q,1,1,1\nR,1,1,1\n", "capacity", "9"},
		"a.json, line 2":                                   {"a.json", "{\"depots\": [{\"id\": \"d\", \"point\": {}}], \"vehicleTypes\": [{\"capacity\": 1}],\n\"customers\": 3}"},
		"capacity":                                         {"a.json", `{"depots": [{"id": "d", "point": {}}], "vehicleTypes": [{}]}`},
		". A role from the preview":                        {"a.csv", "Aa,Bb\n1,2\n"},
		"holds orders":                                     {"a.csv", stops, "table", "fleet=a.csv"},
		"no file holds orders":                             nil,
	} {
		got := fmt.Sprint(inspected(t, parts...).Questions)
		if !strings.Contains(got, want) || strings.Contains(got, "--") || strings.Contains(got, "the option") {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	onRoads := inspected(t, "a.csv", onEarth, "capacity", "9", "roads", "van")
	if in := string(onRoads.Instance); len(onRoads.Questions) > 0 || !strings.Contains(in, `"profile":"van"`) || strings.Contains(in, "speed") {
		t.Errorf("got %s, with the questions %v", in, onRoads.Questions)
	}
}

func TestALaterChoiceReplacesAnEarlierOne(t *testing.T) {
	p := inspected(t, "a.csv", "id,x,y,Stuff\ndepot,0,0,\nP,3,4,25\n", "capacity", "9", "column", "ignore=Stuff", "column", "orders.demand=Stuff")
	if len(p.Questions) > 0 || len(p.Choices) != 1 || p.Choices[0].Caption != `"Stuff" → Demand` || p.Totals[0].Ordered != 25 {
		t.Errorf("got the choices %v and the questions %v", p.Choices, p.Questions)
	}
}

func TestATableWithNoKnownHeaderCanBeCorrected(t *testing.T) {
	parts := []string{"a.csv", "Wer,Quer,Hoch,Zorgs\ndepot,0,0,\nP,3,4,25\n", "capacity", "9"}
	for i, role := range []string{"id", "x", "y", "demand"} {
		columns := inspected(t, parts...).Tables[0].Columns
		if len(columns) != 4 {
			t.Fatalf("after %q the columns are %v", parts[4:], columns)
		}
		entries := columns[i].Roles
		parts = append(parts, "column", entries[slices.IndexFunc(entries, func(e listEntry) bool { return e.Name == role })].Value)
	}
	if p := inspected(t, parts...); len(p.Questions) > 0 || p.Totals[0].Ordered != 25 {
		t.Errorf("got the totals %v and the questions %v", p.Totals, p.Questions)
	}
}

func TestEachFieldIsAnOptionAndHasItsLabel(t *testing.T) {
	markup, err := fs.ReadFile(embedded, "page/index.html")
	if err != nil {
		t.Fatal(err)
	}
	fields := regexp.MustCompile(`<label[^>]*>([^<]+) <\w+ [^>]*name="([^"]+)"`).FindAllStringSubmatch(string(markup), -1)
	if len(fields) != len(fieldLabels) {
		t.Errorf("the page has %d fields, and there are %d labels", len(fields), len(fieldLabels))
	}
	for _, field := range fields {
		label, option := field[1], source.Option(field[2])
		if err := format.Set(&format.Options{}, option, "1"); fieldLabels[option] != label || strings.Contains(fmt.Sprint(err), "no such option") {
			t.Errorf("the field %q for %s is called %q in messages: %v", label, option, fieldLabels[option], err)
		}
	}
}

func TestRoadsKeepTheFilesRules(t *testing.T) {
	const day = `{"roads": {"profile": "car", "maxSnapDistance": 0.05}, "vehicleTypes": [{"capacity": 9}],
		"depots": [{"id": "d", "latLng": {"latitude": 52, "longitude": 5}, "loadingTimePerAmount": 1}],
		"customers": [{"id": "P", "latLng": {"latitude": 52.1, "longitude": 5}, "demand": 5}]}`
	p := inspected(t, "a.json", day, "roads", "van")
	if in := string(p.Instance); len(p.Questions) > 0 || !strings.Contains(in, `"van"`) || !strings.Contains(in, "0.05") {
		t.Errorf("got %s, with the questions %v", in, p.Questions)
	}
	if p = inspected(t, "a.json", day, "max-visits", "min"); len(p.Questions) != 1 || !strings.Contains(p.Questions[0].Text, "depend on road times") {
		t.Errorf("the fewest visits raise the questions %v", p.Questions)
	}
}
