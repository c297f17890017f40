package monitor

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"

	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/splitroute/splitroute/examples"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/wire"
)

// endpoint turns one file into another. Its error is about the caller's input,
// and reaches the caller as plain text.
type endpoint func(query url.Values, body []byte) ([]byte, error)

func (convert endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		http.Error(w, fmt.Sprintf("the file is larger than the limit of %d bytes", tooLarge.Limit), http.StatusRequestEntityTooLarge)
		return
	}
	if err == nil {
		body, err = convert(r.URL.Query(), body)
	}
	if err != nil {
		http.Error(w, source.Word(err, asField), http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	_, _ = w.Write(body) // A reader that has left needs no answer.
}

// asField words a setting for the page.
func asField(s source.Setting) string {
	return strings.TrimSpace("--" + string(s.Option) + " " + s.Value)
}

type files struct{ limits *pb.Limits }

// example returns the built-in file that the query names.
func example(query url.Values, _ []byte) ([]byte, error) {
	if query.Get("name") == "day" {
		return examples.Day, nil
	}
	return examples.Instance, nil
}

// readInstance reads a file of any supported format. The query holds its name,
// and options under the names of their flags.
func (f files) readInstance(query url.Values, body []byte) ([]byte, error) {
	flags := map[string]string{}
	for name := range query {
		flags[name] = query.Get(name)
	}
	delete(flags, "name")
	options, err := format.ParseOptions(flags)
	if err != nil {
		return nil, err
	}
	options.Limits = f.limits
	source, err := format.Read(format.File{Name: cmp.Or(query.Get("name"), "the file"), Data: body}, options)
	if err != nil {
		return nil, err
	}
	// CreateJob would find these faults too, but cannot lead back to their rows.
	if _, err := wire.ReadInstance(source.Instance, f.limits); err != nil {
		return nil, errors.New(format.Explain(source, status.Convert(err), nil, asField))
	}
	instance, err := protojson.Marshal(source.Instance)
	if err != nil {
		return nil, err
	}
	var notes []string
	for _, note := range source.Notes {
		notes = append(notes, note.In(asField))
	}
	return json.Marshal(map[string]any{"instance": json.RawMessage(instance), "notes": notes})
}

// writePlan writes the result of a GetJobResponse, which holds the instance
// without its matrices, in the query's format.
func (f files) writePlan(query url.Values, body []byte) ([]byte, error) {
	// A value takes far more room decoded than as text.
	const fieldsPerObject = 5
	if bytes.Count(body, []byte(",")) > fieldsPerObject*wire.MaxObjects(f.limits) {
		return nil, errors.New("the plan is larger than the server's limits allow")
	}
	var job pb.GetJobResponse
	if err := protojson.Unmarshal(body, &job); err != nil {
		return nil, err
	}
	if job.GetInstance() == nil || job.GetResult().GetSolution() == nil {
		return nil, errors.New("the request needs an instance and a result with a plan")
	}
	var file bytes.Buffer
	err := render.Write(&file, query.Get("format"), job.GetInstance(), job.GetResult())
	return file.Bytes(), err
}
