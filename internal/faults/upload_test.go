//go:build faults && linux

package faults

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// upload sends a request once. It returns the job's id, or else how long it was told to wait.
type upload func(context.Context) (id string, wait time.Duration, err error)

func overHTTP(server *process, request *pb.CreateJobRequest) (_ upload, bytesSent int) {
	var body bytes.Buffer
	must(0, json.Compact(&body, must(protojson.Marshal(request))))
	return func(context.Context) (string, time.Duration, error) {
		response, err := http.Post("http://"+server.address+"/v1/CreateJob", "application/json", bytes.NewReader(body.Bytes()))
		if err != nil {
			return "", 0, err
		}
		defer response.Body.Close()
		if seconds, err := strconv.Atoi(response.Header.Get("Retry-After")); err == nil && response.StatusCode == http.StatusTooManyRequests {
			return "", time.Duration(seconds) * time.Second, nil
		}
		answer, _ := io.ReadAll(response.Body)
		var created pb.CreateJobResponse
		if protojson.Unmarshal(answer, &created) != nil {
			return "", 0, fmt.Errorf("%s: %s", response.Status, answer)
		}
		return created.GetJob().GetId(), 0, nil
	}, body.Len()
}

// overGRPC calls Solve, which stays open while its job waits.
func overGRPC(server *process, request *pb.CreateJobRequest) (_ upload, bytesSent int) {
	return func(ctx context.Context) (string, time.Duration, error) {
		stream, err := pb.NewSolverServiceClient(server.bare()).Solve(ctx, &pb.SolveRequest{Instance: request.GetInstance(), Options: request.GetOptions()})
		var id string
		for err == nil {
			var response *pb.SolveResponse
			if response, err = stream.Recv(); err == nil {
				id = response.GetUpdate().GetJobId()
			}
		}
		for _, detail := range status.Convert(err).Details() {
			if retry, ok := detail.(*errdetails.RetryInfo); ok && status.Code(err) == codes.ResourceExhausted {
				return "", retry.GetRetryDelay().AsDuration(), nil
			}
		}
		if errors.Is(err, io.EOF) {
			err = nil
		}
		return id, 0, err
	}, proto.Size(request)
}

func TestTwelveLargeUploadsAtOnce(t *testing.T) {
	for name, test := range map[string]struct {
		prepare   func(*process, *pb.CreateJobRequest) (upload, int)
		locations int
	}{"HTTP": {overHTTP, size(3060, 400)}, "gRPC": {overGRPC, size(2150, 400)}} {
		t.Run(name, func(t *testing.T) {
			server := splitroute(t, append([]string{"serve", "--cores=2", "--data", t.TempDir()}, size(nil, []string{"--max-bytes-in-flight=2000000"})...)...)
			c := server.dial()
			send, bytesSent := test.prepare(server, withMatrix(test.locations, 100))
			var refusals, unfinished atomic.Int64
			var callers sync.WaitGroup
			for range 12 {
				unfinished.Add(1)
				callers.Go(func() {
					defer unfinished.Add(-1)
					id, wait, err := send(t.Context())
					for ; wait > 0; id, wait, err = send(t.Context()) {
						refusals.Add(1)
						time.Sleep(wait)
					}
					if err != nil {
						t.Error(err)
					} else if result, err := c.AwaitJob(t.Context(), id); result.GetSolution() == nil {
						t.Errorf("job %q ended with %v, %v", id, result, err)
					}
				})
			}
			var slowest time.Duration
			for small := (&pb.SplitRequest{Instance: scattered(10, 0, 0).GetInstance()}); unfinished.Load() > 0; time.Sleep(100 * time.Millisecond) {
				began := time.Now()
				must(c.Split(t.Context(), small))
				slowest = max(slowest, time.Since(began))
			}
			callers.Wait()
			peak := server.peakMegabytes()
			figure(t, peak <= 2000 && slowest < 5*time.Second, "%.1f MB each: all solved, after %d refusals; at most %d MB; the slowest small call took %v",
				float64(bytesSent)/1e6, refusals.Load(), peak, slowest.Round(time.Millisecond))
		})
	}
}
