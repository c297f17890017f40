package monitor

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"path"
	"regexp"
	"strings"
	"testing"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func request(method, target, body string) *httptest.ResponseRecorder {
	response := httptest.NewRecorder()
	handler := http.MaxBytesHandler(Handler(Config{Limits: &pb.Limits{MaxCustomers: 2}}), 1000)
	handler.ServeHTTP(response, httptest.NewRequest(method, target, strings.NewReader(body)))
	return response
}

func TestThePageLoadsOnlyItsOwnFiles(t *testing.T) {
	link := regexp.MustCompile(`(?:href=|src=|from )"([^"#]+)"`)
	reached := map[string]bool{}
	var visit func(name string)
	visit = func(name string) {
		if reached[name] {
			return
		}
		reached[name] = true
		response := request(http.MethodGet, name, "")
		if header := response.Header(); response.Code != http.StatusOK || header.Get("Content-Type") == "" ||
			!strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none';") {
			t.Errorf("%s: status %d, header %v", name, response.Code, header)
		}
		for _, match := range link.FindAllStringSubmatch(response.Body.String(), -1) {
			visit(path.Join(path.Dir(name), match[1]))
		}
	}
	visit("/")
	visit("/index.html")
	err := fs.WalkDir(embedded, "page", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && !reached[strings.TrimPrefix(name, "page")] {
			t.Errorf("nothing loads %s", name)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestFiles(t *testing.T) {
	const plan = `{"instance": {"customers": [{"id": "=P"}]}, "result": {"solution": {"routes": [{"visits": [{"customerId": "=P", "quantity": 7}]}]}}}`
	for _, c := range []struct {
		method, target, body string
		status               int
		want                 string
	}{
		{"POST", "/files/example", "", 200, "Flour"},
		{"POST", "/files/example?name=day", "", 200, "maxTrips"},
		{"POST", "/files/example?name=template", "", 200, "xl/workbook.xml"},
		{"POST", "/files/instance", "id,x,y", 400, "multipart"},
		{"POST", "/files/plan?format=csv", plan, 200, "'=P"},
		{"POST", "/files/plan?format=pdf", plan, 400, "pdf"},
		{"POST", "/files/plan?format=csv", "{}", 400, "needs an instance"},
		{"POST", "/files/plan", strings.Repeat("x", 1001), 413, "limit of 1000 bytes"},
		// The server does not authenticate GET.
		{"GET", "/files/settings", "", 404, ""},
		{"GET", "/js/", "", 404, ""},
	} {
		if response := request(c.method, c.target, c.body); response.Code != c.status || !strings.Contains(response.Body.String(), c.want) {
			t.Errorf("%s %s: got %d %.200s, want %d %s", c.method, c.target, response.Code, response.Body, c.status, c.want)
		}
	}
}

func TestTilesAreTheOnlyThingFromElsewhere(t *testing.T) {
	if policy := request(http.MethodGet, "/", "").Header().Get("Content-Security-Policy"); strings.Contains(policy, "http") {
		t.Errorf("the default policy is %s", policy)
	}
	tiles, err := NewTiles("https://tiles.example.com:8443/{z}/{x}/{y}.png?key=secret", "© Someone")
	if err != nil {
		t.Fatal(err)
	}
	if policy := (Config{Tiles: tiles}).policy(); !strings.Contains(policy, "img-src 'self' https://tiles.example.com:8443;") {
		t.Errorf("the policy is %s", policy)
	}
	for address, want := range map[string]string{
		"https://example.com/{z}/{x}.png":          "needs {z}, {x} and {y}",
		"https://{s}.example.com/{z}/{x}/{y}":      "write the rest of the URL out",
		"https://{z}.example.com/{x}/{y}":          "a host name",
		"https://example.com;script-src/{z}{x}{y}": "a host name",
		"example.com/{z}/{x}/{y}":                  "must start with https://",
		"https://a:secret@example.com/{z}/{x}/{y}": "user or password",
		"https://example.com/{z}/{x}/{y}":          "attribution",
	} {
		if _, err := NewTiles(address, " "); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s: got %v, want %s", address, err, want)
		}
	}
}
