package server

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding/gzip"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func TestABudgetAdmitsOneRequestBeyondItsLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const limit = 4 * uncountedBytes
		ctx, b := t.Context(), newBudget(limit, nil)
		first, huge, late, small := b.newShare(), b.newShare(), b.newShare(), b.newShare()
		if err := errors.Join(first.add(ctx, limit-1), huge.add(ctx, 9*limit), huge.add(ctx, 1), small.add(ctx, uncountedBytes)); err != nil {
			t.Fatal(err)
		}
		if err := small.add(ctx, 1); !errors.Is(err, errBusy) {
			t.Errorf("a request that grew large got %v", err)
		}
		time.AfterFunc(budgetPatience/2, huge.release)
		if err := late.add(ctx, limit); err != nil || b.inFlight() != 2*limit-1 {
			t.Errorf("after a release: %v, with %d bytes in flight", err, b.inFlight())
		}
		huge.patient = true
		time.AfterFunc(10*budgetPatience, late.release)
		if err := huge.add(ctx, limit); err != nil {
			t.Errorf("a patient request got %v", err)
		}
	})
}

func TestEachChunkHasADeadline(t *testing.T) {
	var deadlines []time.Time
	_, _ = readAll(paced(strings.NewReader(strings.Repeat("x", 2*chunkBytes+1)), func(at time.Time) { deadlines = append(deadlines, at) }), 3*chunkBytes)
	if len(deadlines) != 4 || deadlines[2].IsZero() || !deadlines[3].IsZero() {
		t.Errorf("the deadlines were %v", deadlines)
	}
}

// withMatrix returns a request that counts towards the budget, unless it is compressed.
func withMatrix() *pb.SolveRequest {
	const locations = 200
	request := scattered(locations-1, 0)
	request.Instance.Costs = &pb.Matrix{Values: make([]float64, locations*locations)}
	return request
}

func TestABusyServerRefusesOnlyLargeRequests(t *testing.T) {
	s := start(t, Config{MaxBytesInFlight: 1, Page: http.NotFoundHandler()})
	s.budget.patience = 0
	large := &pb.CheckRequest{Instance: withMatrix().GetInstance(), Solution: &pb.Solution{}}
	compact, _ := protojson.Marshal(large)
	text := string(compact) + strings.Repeat(" ", uncountedBytes)
	plain, zipping := s.dial(t), s.dial(t, client.WithDialOptions(grpc.WithDefaultCallOptions(grpc.UseCompressor(gzip.Name))))
	overGRPC := func(c *client.Client) func() bool {
		return func() bool {
			_, err := c.Check(t.Context(), large)
			if err != nil && !errors.Is(err, errBusy) {
				t.Error(err)
			}
			return err != nil
		}
	}
	overHTTP := func(path string, body func() io.Reader, encoding string) func() bool {
		return func() bool {
			request, _ := http.NewRequest(http.MethodPost, "http://"+s.address+path, body())
			request.Header.Set("Content-Encoding", encoding)
			request.Close = true
			response, err := http.DefaultClient.Do(request)
			if err != nil {
				t.Fatal(err)
			}
			defer response.Body.Close()
			return response.StatusCode == http.StatusTooManyRequests && response.Header.Get("Retry-After") == "2"
		}
	}
	of := func(text string) func() io.Reader { return func() io.Reader { return strings.NewReader(text) } }
	for name, isRefused := range map[string]func() bool{
		"gRPC":                 overGRPC(plain),
		"gRPC, compressed":     overGRPC(zipping),
		"HTTP":                 overHTTP("/v1/Check", of(text), ""),
		"HTTP, compressed":     overHTTP("/v1/Check", of(zipped(text)), "gzip"),
		"HTTP, short numbers":  overHTTP("/v1/Check", of(string(compact)), ""),
		"HTTP, with no length": overHTTP("/v1/Check", func() io.Reader { return io.MultiReader(of(text)()) }, ""),
		"the page":             overHTTP("/upload", of(text), ""),
	} {
		other := s.budget.newShare()
		other.patient = true
		_ = other.add(t.Context(), uncountedBytes+1)
		if !isRefused() {
			t.Errorf("%s: a busy server took a large request", name)
		}
		if _, err := plain.Best(t.Context(), scattered(3, 1)); err != nil {
			t.Errorf("%s: a small request got %v", name, err)
		}
		if other.release(); isRefused() {
			t.Errorf("%s: an idle server refused a large request", name)
		}
	}
}

func TestARunningSolveHoldsNoShare(t *testing.T) {
	s := start(t, Config{})
	response, err := http.Post("http://"+s.address+"/v1/Solve", "", strings.NewReader(protojson.Format(withMatrix())))
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	for _, err := range s.dial(t).Solve(t.Context(), withMatrix()) {
		if err != nil || response.StatusCode != http.StatusOK || s.budget.inFlight() != 0 {
			t.Errorf("got %v and %s, with %d bytes in flight", err, response.Status, s.budget.inFlight())
		}
		break
	}
}
