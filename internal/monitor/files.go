package monitor

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net/http"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/splitroute/splitroute/examples"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/format/sheet"
	"github.com/splitroute/splitroute/internal/format/source"
	"github.com/splitroute/splitroute/internal/wire"
)

// endpoint answers with a file. Its error is about the caller's input, and reaches
// the caller as plain text.
type endpoint func(*http.Request) ([]byte, error)

func (answer endpoint) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := answer(r)
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		http.Error(w, fmt.Sprintf("the files are larger than the limit of %d bytes", tooLarge.Limit), http.StatusRequestEntityTooLarge)
		return
	}
	if err != nil {
		http.Error(w, source.Word(err, onPage), http.StatusBadRequest)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	_, _ = w.Write(body) // A reader that has left needs no answer.
}

type files struct{ limits *pb.Limits }

// example returns the built-in file that the query names.
func example(r *http.Request) ([]byte, error) {
	switch r.URL.Query().Get("name") {
	case "template":
		return sheet.Template()
	case "day":
		return examples.Day, nil
	default:
		return examples.Flour, nil
	}
}

// writePlan writes the result of a GetJobResponse, which holds the instance
// without its matrices, in the query's format.
func (f files) writePlan(r *http.Request) ([]byte, error) {
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, err
	}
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
	err = render.Write(&file, r.URL.Query().Get("format"), job.GetInstance(), job.GetResult())
	return file.Bytes(), err
}
