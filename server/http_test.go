package server

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// post sends a body with headers, given as names and values in turn.
func (s *testServer) post(t *testing.T, path, body string, headers ...string) (code int, answer string) {
	t.Helper()
	return send(t, &http.Transport{}, http.MethodPost, "http://"+s.address+path, body, headers...)
}

func send(t *testing.T, transport *http.Transport, method, url, body string, headers ...string) (code int, answer string) {
	t.Helper()
	defer transport.CloseIdleConnections()
	request, _ := http.NewRequestWithContext(t.Context(), method, url, strings.NewReader(body))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := transport.RoundTrip(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, _ := io.ReadAll(response.Body)
	return response.StatusCode, string(text)
}

func TestHTTPStreamsTheSamePlan(t *testing.T) {
	s, request := start(t, Config{}), scattered(20, 200)
	code, body := s.post(t, "/v1/Solve", protojson.Format(request), "Content-Type", "application/x-www-form-urlencoded")
	last := &pb.SolveResponse{}
	for line := range strings.Lines(body) {
		var chunk struct{ Result json.RawMessage }
		if err := json.Unmarshal([]byte(line), &chunk); err != nil || protojson.Unmarshal(chunk.Result, last) != nil {
			t.Fatalf("%d: bad line %s", code, line)
		}
	}
	want, err := s.dial(t).Best(t.Context(), request)
	if err != nil || !proto.Equal(last.GetUpdate().GetResult().GetSolution(), want.GetSolution()) {
		t.Errorf("got %v, want %v, %v", last, want, err)
	}
}

func TestAStreamIsRefusedLikeAnyCall(t *testing.T) {
	s := start(t, Config{})
	streamCode, stream := s.post(t, "/v1/Solve", "{}")
	unaryCode, unary := s.post(t, "/v1/CreateJob", "{}")
	if streamCode != http.StatusBadRequest || streamCode != unaryCode || stream != unary {
		t.Errorf("Solve gave %d %s, and CreateJob %d %s", streamCode, stream, unaryCode, unary)
	}
}

func zipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

func TestHTTPAnswers(t *testing.T) {
	s := start(t, Config{Version: "v9", Hosts: []string{"plans.example"}, Limits: &pb.Limits{MaxMessageBytes: 1000}})
	const info = "/v1/GetServerInfo"
	padded := "{}" + strings.Repeat(" ", 1000)
	for _, c := range []struct {
		path, body string
		headers    []string
		code       int
		says       string
	}{
		{info, "", nil, 200, "v9"},
		{info, "\ufeff{}", nil, 200, "v9"},
		{info, zipped("{}"), []string{"Content-Encoding", "gzip"}, 200, "v9"},
		{info, "{}", []string{"Content-Encoding", "br"}, 400, "only gzip"},
		{info, padded, nil, 413, "1000 bytes"},
		{info, zipped(padded), []string{"Content-Encoding", "gzip"}, 413, "1000 bytes"},
		{"/v1/Split", `{"instance": {"maxWeight": 3}}`, nil, 400, "maxWeight"},
		{"/v1/Split", "{\"\xff", nil, 400, "not the JSON"},
		{"/v1/Solve", `{"instance": {"customers": [{"demand": null}]}}`, nil, 400, "instance.customers[0].demand: must be a number, not null"},
		{"/v1/Split", `{}`, nil, 400, "fieldViolations"},
		{"/v1/Solve", `{}`, nil, 400, "fieldViolations"},
		{"/v1/Fly", `{}`, nil, 404, "no method"},
		{info, "", []string{"Host", "LOCALHOST:1"}, 200, "v9"},
		{info, "", []string{"Host", "[::1]:1"}, 200, "v9"},
		{info, "", []string{"Host", "plans.example", "Origin", "https://plans.example"}, 200, "v9"},
		{info, "", []string{"Host", "other.example", "Origin", "http://other.example"}, 403, "other.example"},
		{info, "", []string{"Host", "localhost.other.example"}, 403, "does not answer"},
		{"/", "", []string{"Host", "other.example"}, 403, "does not answer"},
		{info, "", []string{"Origin", "http://" + s.address}, 200, "v9"},
		{info, "", []string{"Origin", "http://127.0.0.1:1"}, 403, "other origins"},
		{info, "", []string{"Origin", "null"}, 403, "other origins"},
	} {
		if code, body := s.post(t, c.path, c.body, c.headers...); code != c.code || !strings.Contains(body, c.says) {
			t.Errorf("%s %.30q %q: got %d %s", c.path, c.body, c.headers, code, body)
		}
	}
}

func TestOnlyThePageAndTheProbeAreOpen(t *testing.T) {
	s := start(t, Config{
		Tokens: map[string]string{"s3cret": "ann"},
		Limits: &pb.Limits{MaxMessageBytes: 5},
		Page: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, err := io.ReadAll(r.Body)
			fmt.Fprint(w, "page ", err)
		}),
	})
	for _, c := range []struct {
		method, path, token, body string
		code                      int
		says                      string
	}{
		{"GET", "/", "", "", 200, "page"},
		{"GET", "/healthz", "", "", 200, "SERVING"},
		{"GET", "/metrics", "", "", 401, "token"},
		{"GET", "/metrics", "s3cret", "", 200, "splitroute_unauthenticated_calls_total 1"},
		{"GET", "/v1/Solve", "s3cret", "", 405, "POST"},
		{"POST", "/upload", "", "", 401, "token"},
		{"POST", "/upload", "s3cret", "", 200, "page <nil>"},
		{"POST", "/upload", "s3cret", "123456", 200, "too large"},
	} {
		code, body := send(t, &http.Transport{}, c.method, "http://"+s.address+c.path, c.body, "Authorization", "Bearer "+c.token)
		if code != c.code || !strings.Contains(body, c.says) {
			t.Errorf("%s %s: got %d %.200s", c.method, c.path, code, body)
		}
	}
}
