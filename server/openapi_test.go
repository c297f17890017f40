package server

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/reflect/protoreflect"
)

// described is a server with the description that it serves.
type described struct {
	*testServer
	document *openapi3.T
	called   map[string]bool
}

func startDescribed(t *testing.T) described {
	s := start(t, Config{Tokens: map[string]string{"0123456789abcdef": "ann"}})
	_, text := send(t, &http.Transport{}, http.MethodGet, "http://"+s.address+"/openapi.json", "")
	document, err := openapi3.NewLoader().LoadFromData([]byte(text))
	if err == nil {
		err = document.Validate(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	// The description allows for later fields, but today's must all be in it.
	for _, schema := range document.Components.Schemas {
		schema.Value.WithoutAdditionalProperties()
	}
	return described{s, document, map[string]bool{}}
}

func fits(content openapi3.Content, text string) error {
	var value any
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		return err
	}
	return content.Get("application/json").Schema.Value.VisitJSON(value)
}

// call returns an answer that has the given code. Both it and the request must fit
// the description.
func (d described) call(t *testing.T, method, request string, wantCode int) string {
	t.Helper()
	d.called[apiPrefix+method] = true
	operation := d.document.Paths.Value(apiPrefix + method).Post
	if err := fits(operation.RequestBody.Value.Content, request); err != nil {
		t.Errorf("the request of %s: %.500v", method, err)
	}
	code, answer := d.post(t, apiPrefix+method, request, "Authorization", "Bearer 0123456789abcdef")
	if code != wantCode || answer == "" {
		t.Fatalf("%s answered %d: %.500s", method, code, answer)
	}
	response := operation.Responses.Status(code)
	if response == nil {
		response = operation.Responses.Default()
	}
	for line := range strings.Lines(answer) {
		if err := fits(response.Value.Content, line); err != nil {
			t.Errorf("the answer of %s: %.500v", method, err)
		}
	}
	return answer
}

func TestRealCallsFitTheOpenAPIDescription(t *testing.T) {
	d := startDescribed(t)
	day, err := os.ReadFile("../examples/day.json")
	if err != nil {
		t.Fatal(err)
	}
	const oneWay = `{"depots": [{"id": "d", "window": {"end": "Infinity"}}], "customers": [{"id": "a", "demand": 25}, {"id": "b", "demand": 1}],
		"vehicleTypes": [{"capacity": 10}], "costs": {"values": [0, 1, 2, 1, 0, "Infinity", 2, 1, 0]}}`
	for instance, options := range map[string]string{
		string(day): `{"iterationLimit": 200, "seed": "18446744073709551615"}`,
		oneWay:      `{"iterationLimit": "200", "timeLimit": "60.5s", "split": {"rule": "SPLIT_RULE_LOSSLESS"}}`,
	} {
		request := fmt.Sprintf(`{"instance": %s, "options": %s}`, instance, options)
		d.call(t, "Solve", request, 200)
		var created struct{ Job struct{ ID string } }
		_ = json.Unmarshal([]byte(d.call(t, "CreateJob", request, 200)), &created)
		id := fmt.Sprintf(`{"id": %q}`, created.Job.ID)
		d.call(t, "WatchJob", id, 200)
		var got struct {
			Result struct{ Solution json.RawMessage }
		}
		all := strings.Replace(id, "}", `, "includePlan": true, "includeRequest": true, "includeSplit": true, "includeHistory": true}`, 1)
		_ = json.Unmarshal([]byte(d.call(t, "GetJob", all, 200)), &got)
		d.call(t, "Check", fmt.Sprintf(`{"instance": %s, "solution": %s}`, instance, got.Result.Solution), 200)
		d.call(t, "ListJobs", `{"states": ["JOB_STATE_DONE"], "pageSize": 1}`, 200)
		d.call(t, "CancelJob", id, 200)
		d.call(t, "DeleteJob", id, 200)
		d.call(t, "WatchJob", id, 404)
	}
	d.call(t, "Split", `{"instance": `+oneWay+`}`, 200)
	d.call(t, "Check", `{"instance": `+oneWay+`, "solution": {}}`, 200)
	d.call(t, "GetServerInfo", `{}`, 200)
	d.call(t, "Solve", `{"instance": {}}`, 400)
	d.call(t, "Solve", `{"instance": `+strings.Replace(oneWay, `"capacity": 10`, `"capacity": 10, "count": 1`, 1)+`}`, 400)

	// With shortest paths to find, a large instance is found infeasible once its stream has begun.
	late := scattered(300, 1)
	late.Instance.ShortestPaths, late.Instance.VehicleTypes[0].Count = true, new(int32(1))
	if answer := d.call(t, "Solve", protojson.Format(late), 200); !strings.Contains(answer, `{"error":`) {
		t.Errorf("the stream did not fail: %.300s", answer)
	}
	if paths := d.document.Paths.Map(); len(d.called) != len(paths) {
		t.Errorf("called %v of %v", d.called, slices.Collect(maps.Keys(paths)))
	}
}

func TestWhatTheDescriptionRulesOutIsRefused(t *testing.T) {
	d := startDescribed(t)
	for _, customer := range []string{`"demand": null`, `"demand": "Infinity"`, `"demand": true`, `"weight": 1`, `"maxVisits": 1.5`} {
		request := `{"instance": {"depots": [{"id": "d", "point": {}}], "vehicleTypes": [{"capacity": 1}], "customers": [{"id": "a", "point": {}, ` + customer + `}]}}`
		code, _ := d.post(t, "/v1/Split", request, "Authorization", "Bearer 0123456789abcdef")
		if err := fits(d.document.Paths.Value("/v1/Split").Post.RequestBody.Value.Content, request); err == nil || code != 400 {
			t.Errorf("%s: the server answers %d, and the description says %v", customer, code, err)
		}
	}
}

func TestTheDescriptionHasEveryMethodFieldAndValue(t *testing.T) {
	d := startDescribed(t)
	schemas, seen := d.document.Components.Schemas, map[protoreflect.Name]bool{}
	var visit func(protoreflect.MessageDescriptor)
	visit = func(message protoreflect.MessageDescriptor) {
		if seen[message.Name()] || message.IsMapEntry() || message.ParentFile().Package() == "google.protobuf" {
			return
		}
		seen[message.Name()] = true
		for i := range message.Fields().Len() {
			field := message.Fields().Get(i)
			schema := schemas[string(message.Name())]
			if schema == nil || schema.Value.Properties[field.JSONName()] == nil {
				t.Fatalf("%s is missing: run make generate", field.FullName())
			}
			if enum := field.Enum(); enum != nil && len(schemas[string(enum.Name())].Value.Enum) != enum.Values().Len() {
				t.Errorf("%s is stale: run make generate", enum.FullName())
			} else if field.Message() != nil {
				visit(field.Message())
			}
		}
	}
	for path, method := range d.newGateway().methods {
		if d.document.Paths.Value(path) == nil {
			t.Errorf("%s is missing: run make generate", path)
		}
		visit(method.Input())
		visit(method.Output())
	}
}
