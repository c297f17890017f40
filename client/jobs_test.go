package client_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strconv"
	"sync"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/splitroute/splitroute/client"
	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
)

func ExampleClient_CreateJob() {
	solver, err := client.Dial(address)
	if err != nil {
		log.Fatal(err)
	}
	defer solver.Close()

	ctx := context.Background()
	request := &pb.CreateJobRequest{Instance: instance, Options: &pb.SolveOptions{IterationLimit: 100}, RequestId: "monday"}
	job, err := solver.CreateJob(ctx, request)
	if err != nil {
		log.Print(err)
	}
	// Later, from any process:
	result, err := solver.AwaitJob(ctx, job.GetId())
	fmt.Println(result.GetSolution().GetCost(), err)
	// Output: 30 <nil>
}

var errDown = status.Error(codes.Unavailable, "down")

// flaky fails two creations in three, and every stream after one update.
type flaky struct {
	pb.UnimplementedJobServiceServer
	mu         sync.Mutex
	requestIDs []string
}

func (s *flaky) CreateJob(_ context.Context, request *pb.CreateJobRequest) (*pb.CreateJobResponse, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.requestIDs = append(s.requestIDs, request.GetRequestId()); len(s.requestIDs)%3 != 0 {
		return nil, errDown
	}
	return &pb.CreateJobResponse{Job: &pb.Job{RequestId: strconv.Itoa(len(slices.Compact(slices.Clone(s.requestIDs))))}}, nil
}

func (*flaky) WatchJob(request *pb.WatchJobRequest, stream grpc.ServerStreamingServer[pb.WatchJobResponse]) error {
	if request.GetAfterSequence() == 30 {
		return status.Error(codes.Aborted, "the job's own error")
	}
	_ = stream.Send(&pb.WatchJobResponse{Update: &pb.Update{JobId: request.GetId(), Sequence: request.GetAfterSequence() + 10}})
	return errDown
}

func (*flaky) ListJobs(_ context.Context, request *pb.ListJobsRequest) (*pb.ListJobsResponse, error) {
	token := request.GetPageToken()
	return &pb.ListJobsResponse{Jobs: []*pb.Job{{Id: "after" + token}}, NextPageToken: map[string]string{"": "1", "1": "2"}[token]}, nil
}

func dialFlaky(t *testing.T, options ...client.Option) *client.Client {
	return dialStub(t, &pb.JobService_ServiceDesc, &flaky{}, options...)
}

func TestCreateJobRepeatsUnderOneRequestID(t *testing.T) {
	c, request := dialFlaky(t), &pb.CreateJobRequest{}
	for _, distinctIDs := range []string{"1", "2"} {
		if job, err := c.CreateJob(t.Context(), request); job.GetRequestId() != distinctIDs {
			t.Errorf("got %v, %v; want %s distinct ids", job, err, distinctIDs)
		}
	}
	if _, err := dialFlaky(t, client.WithPatience(0)).CreateJob(t.Context(), request); status.Code(err) != codes.Unavailable {
		t.Errorf("without patience: %v", err)
	}
}

func TestWatchJobResumesWhereItBroke(t *testing.T) {
	var got []string
	for update, err := range dialFlaky(t).WatchJob(t.Context(), &pb.WatchJobRequest{Id: "job"}) {
		got = append(got, fmt.Sprint(update.GetSequence(), status.Code(err)))
	}
	if want := []string{"10 OK", "20 OK", "30 OK", "0 Aborted"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestListJobsTurnsThePages(t *testing.T) {
	var got []string
	for job, err := range dialFlaky(t).ListJobs(t.Context()) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, job.GetId())
	}
	if want := []string{"after", "after1", "after2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
