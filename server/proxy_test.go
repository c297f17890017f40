package server

import (
	"bufio"
	"context"
	"encoding/json"
	"net"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

// wantRunning checks that a job goes on after its Solve call has ended.
func (s *testServer) wantRunning(t *testing.T, id string) {
	t.Helper()
	s.awaitLog(t, "grpc.method=Solve")
	progress := 0
	for update, err := range s.dial(t).WatchJob(t.Context(), &pb.WatchJobRequest{Id: id}) {
		if err != nil || update.GetResult() != nil {
			t.Fatalf("the job ended with %v, %v", update.GetResult().GetStopReason(), err)
		}
		if update.GetProgress() != nil {
			if progress++; progress == 2 {
				return
			}
		}
	}
}

func TestACancelledSolveStopsAndADroppedOneGoesOn(t *testing.T) {
	for _, cancels := range []bool{true, false} {
		s := start(t, Config{})
		dialled := make(chan net.Conn, 1)
		conn, _ := grpc.NewClient(s.address, grpc.WithTransportCredentials(insecure.NewCredentials()),
			grpc.WithContextDialer(func(_ context.Context, address string) (net.Conn, error) {
				raw, err := net.Dial("tcp", address)
				dialled <- raw
				return raw, err
			}))
		defer conn.Close()
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		stream, _ := pb.NewSolverServiceClient(conn).Solve(ctx, scattered(20, 0))
		first, err := stream.Recv()
		if err != nil {
			t.Fatal(err)
		}
		if cancels {
			cancel()
			s.awaitLog(t, "grpc.method=Solve", "grpc.code=Canceled")
			if result, err := s.dial(t).AwaitJob(t.Context(), first.GetUpdate().GetJobId()); result.GetStopReason() != pb.StopReason_STOP_REASON_CANCELLED {
				t.Errorf("the cancelled solve ended with %v, %v", result.GetStopReason(), err)
			}
		} else {
			_ = (<-dialled).Close()
			s.wantRunning(t, first.GetUpdate().GetJobId())
		}
	}
}

func TestAnHTTPStreamIsNotBufferedAndOutlivesItsConnection(t *testing.T) {
	s := start(t, Config{})
	response, err := http.Post("http://"+s.address+"/v1/Solve", "", strings.NewReader(protojson.Format(scattered(20, 0))))
	if err != nil {
		t.Fatal(err)
	}
	line, _ := bufio.NewReader(response.Body).ReadBytes('\n')
	_ = response.Body.Close()
	var first struct {
		Result struct{ Update struct{ JobID string } }
	}
	if err := json.Unmarshal(line, &first); err != nil || response.Header.Get("X-Accel-Buffering") != "no" {
		t.Fatalf("got %s with %v: %v", line, response.Header, err)
	}
	s.wantRunning(t, first.Result.Update.JobID)
}

func TestOnlyTrailersAreCut(t *testing.T) {
	s, request := start(t, Config{}), scattered(90, 1)
	for _, customer := range request.GetInstance().GetCustomers() {
		customer.Demand = -1
	}
	const proxyBuffer = 4096
	conn, _ := grpc.NewClient(s.address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithMaxHeaderListSize(proxyBuffer))
	defer conn.Close()
	remote := pb.NewSolverServiceClient(conn)
	_, unaryErr := remote.Split(t.Context(), &pb.SplitRequest{Instance: request.GetInstance()})
	stream, _ := remote.Solve(t.Context(), request)
	_, streamErr := stream.Recv()
	for _, err := range []error{unaryErr, streamErr} {
		details := status.Convert(err).Details()
		if len(details) != 2 || details[1].(*errdetails.ErrorInfo).GetMetadata()["unlisted"] == "" {
			t.Errorf("got %v with %v", err, details)
		}
	}
	if _, body := s.post(t, "/v1/Solve", protojson.Format(request)); !strings.Contains(body, "customers[89].demand") {
		t.Errorf("over HTTP: %s", body)
	}
}
